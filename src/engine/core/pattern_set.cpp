#include "engine/core/pattern_set.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "containers/string_set.hpp"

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
  // The sum could wrap round for a size that a C caller has got wrong.
  check_limits(size() + 1, std::max(pattern.size(), bytes() + pattern.size()));
  bytes_.append(pattern);
  bounds_.push_back(static_cast<std::uint32_t>(bytes_.size()));
}

void PatternList::add(std::string_view pattern, const OwnRules& rules) {
  add(pattern);
  if (rules != OwnRules{}) {
    rules_.resize(size());
    rules_.back() = rules;
  }
}

void PatternList::seal() {
  bytes_.append(padding, '\0');
  trim(bytes_);
  trim(bounds_);
}

Rule Rule::of(std::string_view pattern, const OwnRules& own, const Options& options) {
  Rule rule{own.ignore_case.value_or(options.ignore_case)};
  const Words words = own.words.value_or(options.words);
  const bool is_host = words == Words::host || options.words == Words::host;
  if (!own.whole_words.value_or(options.whole_words || is_host)) return rule;
  // An invisible character does not make a name of an address.
  const bool is_spaced_host = words == Words::host && options.ignore_spacing;
  const std::string collapsed = is_spaced_host ? fold(pattern, {.spacing = Spacing::any_length}) : "";
  rule.boundaries = {
      .whole_words = true,
      .words = rule.ignore_case == Case::unicode && words == Words::ascii ? Words::unicode : words,
      .host = words == Words::host ? host_kind(is_spaced_host ? collapsed : pattern) : Host::name};
  return rule;
}

PatternSet::PatternSet(PatternList patterns, Options options, const Rule& rule, const Overrides& overrides,
                       Spacing spacing)
    : folding_{rule.ignore_case, options.normalize, options.ignore_spacing ? spacing : Spacing::exact},
      patterns_(fold(std::move(patterns), folding_)),
      options_(options),
      overrides_(overrides),
      boundaries_(rule.boundaries) {
  patterns_.seal();
  options_.ignore_case = rule.ignore_case;
  boundaries_.whole_letters = normalizes();
  wait_ = rule.wait(options);
  const bool by_characters =
      rule.ignore_case == Case::unicode || normalizes() || boundaries_.words == Words::spaced;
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
  const std::size_t characters_after = boundaries_.whole_hosts() ? 2 : has_rules() ? 1 : 0;
  lookahead_ = folding_.max_shrinkage() * longest_ + characters_after * BoundaryRule::context;
  // A last run ends only with the next character, and the bytes of one that is cut each count as a step.
  lookahead_ = std::max<std::size_t>(1, lookahead_ + (ignores_spacing() ? 2 * longest_character : 0));
  for (char byte = 0; byte < ' ' && !unused_control_character_; ++byte) {
    if (patterns_.joined().find(byte) == npos &&
        !(ignores_spacing() && look_at({&byte, 1}, 0) == Look::white))
      unused_control_character_ = byte;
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

std::size_t PatternSet::max_at_a_position() const {
  // Patterns that begin at one position differ in length, so k of them have at least k * k / 2 bytes in all.
  const auto by_bytes = static_cast<std::size_t>(std::sqrt(2.0 * static_cast<double>(patterns_.bytes()))) + 1;
  return std::min({longest_, patterns_.size(), by_bytes});
}

std::vector<std::uint32_t> link_equal_patterns(const PatternList& patterns) {
  std::vector<std::uint32_t> next;
  std::vector<std::uint32_t> last;  // for the first of some equal patterns, the latest so far
  const StringSet distinct(patterns, [&](std::size_t first, std::size_t later) {
    next.resize(patterns.size());
    last.resize(patterns.size());
    next[last[first] != 0 ? last[first] : first] = static_cast<std::uint32_t>(later);
    last[first] = static_cast<std::uint32_t>(later);
  });
  return next;
}

}  // namespace dowse::detail
