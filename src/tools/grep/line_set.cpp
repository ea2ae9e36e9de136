#include "tools/grep/line_set.hpp"

#include <algorithm>
#include <bit>
#include <chrono>

#include "simd/bytes.hpp"
#include "simd/select_lines.hpp"
#include "text/fold.hpp"

namespace dowse::grep {
namespace {

/// Lines are taken this many bytes at a time: enough of them for their cache misses to overlap.
constexpr std::size_t lookup_step = 8 << 10;

std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  const __uint128_t product = __uint128_t{a} * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

std::uint32_t tag_of(std::uint64_t hash) {
  return static_cast<std::uint32_t>(hash) | 1;
}

detail::PatternList folded(const detail::PatternList& patterns, Case ignore_case) {
  detail::PatternList list;
  detail::FoldedText pattern;
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    pattern.assign(patterns[index], ignore_case);
    list.add(pattern.text());
  }
  return list;
}

}  // namespace

class LineSet::Lookups final : public Scanner {
 public:
  explicit Lookups(const LineSet& set) : set_(set) {}

  void reset(std::string_view text, std::size_t from, std::size_t limit) override {
    text_ = text;
    at_ = from;
    limit_ = std::min(limit, text.size());
  }

  std::span<const Match> next() override {
    batch_.clear();
    while (batch_.empty() && at_ < limit_) {
      const std::size_t to = std::min(limit_, at_ + std::max(lookup_step, set_.reach()));
      look_up_lines(to);
      at_ = to;
    }
    return batch_;
  }

  [[nodiscard]] std::string engines() const override { return "line set"; }

 private:
  struct Candidate {
    std::size_t begin;
    std::size_t end;
    std::uint64_t hash;
  };

  /// Looks up the lines that begin in [at_, to).
  void look_up_lines(std::size_t to) {
    std::string_view piece = text_.substr(at_, to - at_ + set_.reach() + 2);
    const bool ends_text = at_ + piece.size() == text_.size();
    const bool folds = set_.ignore_case_ != Case::sensitive;
    if (folds) {
      folded_.assign(piece, set_.ignore_case_);
      piece = folded_.text();
    }
    gather(piece, folds ? folded_.to_folded(to - at_) : to - at_, ends_text);
    const auto original = [&](std::size_t at) { return at_ + (folds ? folded_.to_original(at) : at); };
    for (const auto [begin, end, hash] : candidates_) {
      const Slot slot = set_.slots_[set_.find(piece.substr(begin, end - begin), hash)];
      if (slot.tag == 0 || (!batch_.empty() && batch_.back().begin == original(begin))) continue;
      batch_.push_back({original(begin), original(end), slot.pattern});
    }
  }

  /// Lists the lines that begin before `limit` and have a pattern's length. One that ends in CRLF is listed
  /// with its CR, then without.
  void gather(std::string_view piece, std::size_t limit, bool ends_text) {
    const LineEnding& ending = set_.ending_;
    const auto consider = [&](std::size_t begin, std::size_t end) {
      if (!set_.has_length(end - begin)) return;
      const std::uint64_t hash = set_.hash(piece.substr(begin, end - begin));
      __builtin_prefetch(&set_.slots_[set_.home(hash)]);
      candidates_.push_back({begin, end, hash});
    };
    ends_.resize(piece.size() / 64 + 1);
    counts_.resize(ends_.size());
    simd::mark_line_ends(piece, simd::LineRule{ending.line_end, ending.nul_too, ends_text}, ends_.data(),
                         counts_.data());
    candidates_.clear();
    std::size_t begin = 0;
    bool whole = at_ == 0 || ending.is_end(text_[at_ - 1]);
    for (std::size_t word = 0; word < ends_.size(); ++word) {
      for (std::uint64_t bits = ends_[word]; bits != 0 && begin < limit; bits &= bits - 1) {
        const std::size_t end = word * 64 + std::countr_zero(bits);
        if (whole) consider(begin, end);
        if (whole && ending.crlf && begin < end && piece[end - 1] == '\r' && piece.substr(end, 1) == "\n")
          consider(begin, end - 1);
        whole = true;
        begin = end + 1;
      }
    }
  }

  const LineSet& set_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  detail::FoldedText folded_;
  std::vector<std::uint64_t> ends_;
  std::vector<std::uint32_t> counts_;
  std::vector<Candidate> candidates_;
  std::vector<Match> batch_;
};

LineSet::LineSet(detail::PatternList patterns, Case ignore_case, LineEnding ending)
    : patterns_(ignore_case == Case::sensitive ? std::move(patterns) : folded(patterns, ignore_case)),
      ignore_case_(ignore_case),
      ending_(ending),
      seed_(mix(std::chrono::steady_clock::now().time_since_epoch().count(), 0x9E3779B97F4A7C15)),
      slots_(2 * patterns_.size() + 1) {
  constexpr std::size_t ahead = 16;
  for (std::size_t index = 0; index < patterns_.size(); ++index) {
    if (index + ahead < patterns_.size()) __builtin_prefetch(&slots_[home(hash(patterns_[index + ahead]))]);
    const std::string_view pattern = patterns_[index];
    longest_ = std::max(longest_, pattern.size());
    if (pattern.size() < long_length) lengths_.set(pattern.size());
    const std::uint64_t value = hash(pattern);
    Slot& slot = slots_[find(pattern, value)];
    if (slot.tag == 0) slot = {tag_of(value), static_cast<std::uint32_t>(index)};
  }
}

std::size_t LineSet::reach() const {
  return longest_ * (ignore_case_ == Case::unicode ? detail::most_shrinkage : 1);
}

std::unique_ptr<Scanner> LineSet::scanner() const {
  return std::make_unique<Lookups>(*this);
}

std::uint64_t LineSet::hash(std::string_view line) const {
  using simd::load;
  const simd::Byte* bytes = simd::bytes_of(line);
  const std::size_t size = line.size();
  const std::uint64_t factor = std::rotl(seed_, 29) | 1;
  std::uint64_t state = mix(seed_ + size, factor);
  std::uint64_t last = 0;
  if (size >= 8) {
    for (std::size_t at = 0; at + 8 < size; at += 8)
      state = mix(state ^ load<std::uint64_t>(bytes + at), factor);
    last = load<std::uint64_t>(bytes + size - 8);
  } else if (size >= 4) {
    last = load<std::uint32_t>(bytes) | std::uint64_t{load<std::uint32_t>(bytes + size - 4)} << 32;
  } else if (size > 0) {
    last = bytes[0] | bytes[size / 2] << 8 | bytes[size - 1] << 16;
  }
  return mix(mix(state ^ last, factor), 0x9E3779B97F4A7C15);
}

std::size_t LineSet::find(std::string_view line, std::uint64_t hash) const {
  for (std::size_t index = home(hash);; index = index + 1 == slots_.size() ? 0 : index + 1) {
    const Slot slot = slots_[index];
    if (slot.tag == 0 || (slot.tag == tag_of(hash) && patterns_[slot.pattern] == line)) return index;
  }
}

}  // namespace dowse::grep
