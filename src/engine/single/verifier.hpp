// Decides whether a candidate is an occurrence of one pattern. Plain comparison is quickest, but "aaa...ab"
// in a text of a's would make it quadratic. So it compares plainly only while the budget lasts
// (core/budget.hpp), and then takes the steps of Crochemore and Perrin's Two-Way, which needs two numbers and
// no table. Unlike the textbook's loop, it takes one step for each call, so the prefilter still skips to the
// next candidate.
//
// Invariant: no occurrence begins within a verdict's shift. Two-Way's shifts keep any byte of the text from
// being compared more than twice, provided that a position whose prefix is known to match is not skipped: see
// `remembers`. O(text + pattern) in all.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include <dowse/classic/detail/critical_factorization.hpp>

#include "engine/core/budget.hpp"
#include "simd/compare.hpp"

namespace dowse::detail {

class Verifier {
 public:
  struct Verdict {
    bool found;
    std::size_t mismatch;  ///< If not found: an offset at which the pattern differs.
    std::size_t shift;     ///< The next position worth trying is this far on.
  };

  Verifier(std::string_view pattern, bool overlapping)
      : pattern_(pattern), overlapping_(overlapping), budget_(allowance, pattern.size()) {}

  /// `position` is at least the last verdict's shift past the last one, unless `start` was called.
  Verdict verify(const simd::Byte* text, std::size_t position) {
    if (two_way_) return step_two_way(text, position);
    const std::size_t agreed = agree(text + position, 0, pattern_.size());
    if (budget_.exhausted()) [[unlikely]] {
      use_two_way();
    }
    const bool found = agreed == pattern_.size();
    return {found, agreed, found && !overlapping_ ? pattern_.size() : 1};
  }

  /// Whether the next position must be tried even if the prefilter rejects it: skipping it would forget how
  /// much of it is known to match, and with that the linear bound.
  [[nodiscard]] bool remembers(std::size_t position) const { return known_ > 0 && position == known_at_; }

  void start() { known_ = 0; }
  void earn(std::size_t bytes) { budget_.earn(bytes); }

  void use_two_way() {
    cut_ = classic::detail::critical_factorization(pattern_);
    two_way_ = true;
  }

  [[nodiscard]] bool uses_two_way() const { return two_way_; }
  [[nodiscard]] std::uint64_t work() const { return budget_.spent(); }

 private:
  // The work that a byte of text earns. Two-Way is as quick as plain verification, so the allowance is small.
  static constexpr std::int64_t allowance = 2;

  // The first offset in [from, to) at which the candidate differs, or `to`.
  std::size_t agree(const simd::Byte* candidate, std::size_t from, std::size_t to) {
    const std::size_t agreed =
        simd::common_prefix(candidate + from, simd::bytes_of(pattern_) + from, to - from);
    budget_.spend(agreed);
    return from + agreed;
  }

  Verdict step_two_way(const simd::Byte* text, std::size_t position) {
    const std::size_t size = pattern_.size();
    const std::size_t known = remembers(position) ? known_ : 0;
    known_ = 0;
    const std::size_t right = agree(text + position, std::max(cut_.position, known), size);
    if (right < size) return {false, right, right - cut_.position + 1};
    const std::size_t left =
        known < cut_.position ? agree(text + position, known, cut_.position) : cut_.position;
    const bool found = left == cut_.position;
    if (found && !overlapping_) return {true, 0, size};
    if (cut_.periodic) {
      known_ = size - cut_.period;
      known_at_ = position + cut_.period;
    }
    return {found, left, cut_.period};
  }

  std::string_view pattern_;
  bool overlapping_;
  bool two_way_ = false;
  Budget budget_;
  classic::detail::Factorization cut_{};
  std::size_t known_ = 0;  // the bytes that are known to match at `known_at_`
  std::size_t known_at_ = 0;
};

}  // namespace dowse::detail
