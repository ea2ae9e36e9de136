// Where a match may begin and end in a normalised text, which that text alone does not show.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "text/boundary_rule.hpp"

namespace dowse::detail {

/// What the word rule says of one position, on the caller's characters. "Acme™" becomes "AcmeTM", and a word
/// still ends after "Acme".
struct WordVerdict {
  std::size_t position : 62;
  bool can_begin : 1;
  bool can_end : 1;
};

class NormalizedEdges {
 public:
  /// For a text that is not normalised.
  NormalizedEdges() = default;
  /// `joined` is null, or has a bit for each position, the text's end included. `verdicts` are in order.
  NormalizedEdges(const std::uint64_t* joined, std::span<const WordVerdict> verdicts)
      : joined_(joined), verdicts_(verdicts) {}

  /// No match begins or ends at a joined position: before a letter's marks, or between the characters that
  /// one of the caller's became, such as the "f" and "i" of a ligature.
  [[nodiscard]] bool has_joined() const { return joined_ != nullptr; }
  [[nodiscard]] bool is_joined(std::size_t position) const {
    return has_joined() && (joined_[position / 64] >> position % 64 & 1) != 0;
  }

  /// Whether the normalised characters could mislead the word rule: anywhere, or in [from, to).
  [[nodiscard]] bool has_verdicts() const { return !verdicts_.empty(); }
  [[nodiscard]] bool has_verdict_in(std::size_t from, std::size_t to) const {
    return has_verdicts() && first_verdict_in(from, to) != nullptr;
  }

  /// As in `BoundaryRule`, with all of this heeded.
  [[nodiscard]] bool can_begin(const BoundaryRule& rule, std::string_view text, std::size_t at) const {
    if (is_joined(at)) return false;
    const WordVerdict* verdict = has_verdicts() ? first_verdict_in(at, at + 1) : nullptr;
    return verdict != nullptr ? verdict->can_begin : !rule.any() || rule.can_begin(text, at);
  }
  [[nodiscard]] bool can_end(const BoundaryRule& rule, std::string_view text, std::size_t at) const {
    if (is_joined(at)) return false;
    const WordVerdict* verdict = has_verdicts() ? first_verdict_in(at, at + 1) : nullptr;
    return verdict != nullptr ? verdict->can_end : !rule.any() || rule.can_end(text, at);
  }
  [[nodiscard]] bool allow(const BoundaryRule& rule, std::string_view text, std::size_t begin,
                           std::size_t end) const {
    return can_begin(rule, text, begin) && can_end(rule, text, end);
  }

 private:
  [[nodiscard, gnu::noinline]] const WordVerdict* first_verdict_in(std::size_t from, std::size_t to) const {
    const auto first =
        std::partition_point(verdicts_.begin(), verdicts_.end(),
                             [from](const WordVerdict& verdict) { return verdict.position < from; });
    return first != verdicts_.end() && first->position < to ? &*first : nullptr;
  }

  const std::uint64_t* joined_ = nullptr;
  std::span<const WordVerdict> verdicts_;
};

}  // namespace dowse::detail
