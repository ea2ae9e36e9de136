// The critical factorisation of Crochemore and Perrin (1991): a cut of the pattern at which the shortest
// repetition that straddles the cut is as long as the period of the whole pattern. The later of the
// greatest suffixes under a letter order and under its reverse begins at such a cut.
#pragma once

#include <cstddef>
#include <string_view>

namespace dowse::classic::detail {

struct Factorization {
  /// The length of the left part.
  std::size_t position;
  /// The pattern's period if `periodic`; otherwise the safe shift max(position, m - position) + 1.
  std::size_t period;
  /// Whether the right part's period is also the whole pattern's.
  bool periodic;
};

struct Suffix {
  std::size_t begin;
  std::size_t period;
};

/// The suffix that sorts last, in byte order or in the reverse of it.
constexpr Suffix greatest_suffix(std::string_view pattern, bool reversed) noexcept {
  Suffix best{0, 1};
  std::size_t rival = 1;  // where the suffix that is being compared with the best begins
  std::size_t equal = 0;  // in how many letters the two are known to agree
  while (rival + equal < pattern.size()) {
    const auto ours = static_cast<unsigned char>(pattern[best.begin + equal]);
    const auto theirs = static_cast<unsigned char>(pattern[rival + equal]);
    if (ours == theirs) {
      if (++equal == best.period) {
        rival += equal;
        equal = 0;
      }
    } else if ((theirs < ours) != reversed) {
      rival += equal + 1;
      equal = 0;
      best.period = rival - best.begin;
    } else {
      best = {rival++, 1};
      equal = 0;
    }
  }
  return best;
}

/// O(pattern) time and no heap. The empty pattern counts as periodic, with period 1.
constexpr Factorization critical_factorization(std::string_view pattern) noexcept {
  const Suffix forward = greatest_suffix(pattern, false);
  const Suffix backward = greatest_suffix(pattern, true);
  const auto [left, period] = forward.begin >= backward.begin ? forward : backward;
  if (left == 0 || pattern.substr(0, left) == pattern.substr(period, left)) return {left, period, true};
  const std::size_t right = pattern.size() - left;
  return {left, (left > right ? left : right) + 1, false};
}

}  // namespace dowse::classic::detail
