#include "engine/core/pattern_set.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "text/fold.hpp"
#include "text/normalize.hpp"

namespace dowse::detail {
namespace {

void check_limits(std::size_t patterns, std::size_t bytes) {
  if (patterns > PatternList::max_patterns)
    throw std::length_error("too many patterns: the limit is 1,073,741,824");
  if (bytes > PatternList::max_bytes)
    throw std::length_error("the patterns are too long: the limit is 2 GiB in all");
}

// Frees a container's spare capacity, unless there is too little of it to be worth a copy.
template <class Container>
void trim(Container& container) {
  if (container.capacity() - container.size() > container.size() / 8 + 4096) container.shrink_to_fit();
}

}  // namespace

void PatternList::reserve(std::size_t patterns, std::size_t bytes) {
  check_limits(patterns, bytes);
  bytes_.reserve(bytes + padding);
  bounds_.reserve(patterns + 1);
}

void PatternList::add(std::string_view pattern) {
  check_limits(size() + 1, bytes() + pattern.size());
  bytes_.append(pattern);
  bounds_.push_back(static_cast<std::uint32_t>(bytes_.size()));
}

void PatternList::seal() {
  bytes_.append(padding, '\0');
  trim(bytes_);
  trim(bounds_);
}

PatternSet::PatternSet(PatternList patterns, Options options, const Overrides& overrides)
    : patterns_(normalize_and_fold(std::move(patterns), options.normalize, options.ignore_case)),
      options_(options),
      overrides_(overrides),
      boundaries_{.whole_words = options.whole_words, .words = options.words, .whole_letters = normalizes()} {
  patterns_.seal();
  if (options.ignore_case == Case::unicode && options.words == Words::ascii)
    boundaries_.words = Words::unicode;
  const bool by_characters = options.ignore_case == Case::unicode || normalizes() ||
                             (options.whole_words && options.words == Words::spaced);
  bool several = false;
  for (std::size_t id = 0; id < patterns_.size(); ++id) {
    const std::string_view pattern = patterns_[id];
    longest_ = std::max(longest_, pattern.size());
    if (!pattern.empty()) shortest_ = std::min(shortest_, pattern.size());
    // A valid pattern cannot begin or end inside a character, so only the others need the test.
    boundaries_.whole_characters |= by_characters && !is_utf8(pattern);
    if (pattern.empty()) {
      empty_ = empty_.value_or(id);
    } else if (!only_) {
      only_ = id;
    } else {
      several = several || pattern != patterns_[*only_];
    }
  }
  if (several) only_.reset();
  plain_ = only_ && !empty_ && !boundaries_.any() && searches_bytes();
  const std::string_view bytes =
      longest_ == 0 ? "" : std::string_view(patterns_[0].data(), patterns_.bytes());
  for (char byte = 0; byte < ' ' && !unused_control_character_; ++byte) {
    if (bytes.find(byte) == npos) unused_control_character_ = byte;
  }
}

simd::StartRule PatternSet::start_rule() const {
  // In a normalised text, the caller's characters decide where a word starts.
  simd::StartRule rule{.run = std::min(shortest_, simd::StartRule::longest_run),
                       .word_starts = boundaries_.never_after_ascii_word() && !normalizes()};
  std::array<bool, 256> first{};
  std::array<bool, 256> inner{};
  for (std::size_t id = 0; id < patterns_.size(); ++id) {
    if (patterns_[id].empty()) continue;
    const simd::Byte* const bytes = simd::bytes_of(patterns_[id]);
    first[bytes[0]] = true;
    for (std::size_t at = 1; at < rule.run; ++at) inner[bytes[at]] = true;
  }
  rule.first = simd::ByteSet::of(first);
  rule.inner = simd::ByteSet::of(inner);
  return rule;
}

std::size_t PatternSet::max_lookahead() const {
  if (normalizes()) return max_normal_shrinkage(options_.normalize) * longest_ + BoundaryRule::context;
  const std::size_t match = options_.ignore_case == Case::unicode ? max_shrinkage * longest_ : longest_;
  return std::max<std::size_t>(1, match + (boundaries_.any() ? BoundaryRule::context : 0));
}

std::size_t PatternSet::max_at_a_position() const {
  // Patterns that begin at one position differ in length, so k of them have at least k * k / 2 bytes in all.
  const auto by_bytes = static_cast<std::size_t>(std::sqrt(2.0 * static_cast<double>(patterns_.bytes()))) + 1;
  return std::min({longest_, patterns_.size(), by_bytes});
}

}  // namespace dowse::detail
