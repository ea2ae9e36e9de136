// The steps through which the algorithms compare letters and move the pattern. Each step reports its event to
// the observer.
#pragma once

#include <concepts>
#include <cstddef>
#include <dowse/classic/detail/letters.hpp>
#include <dowse/classic/events.hpp>

namespace dowse::classic::detail {

struct NoObserver {};

template <class T, class... Events>
concept AcceptsAny = (std::invocable<T&, const Events&> || ...);

/// A callable that accepts no event at all is a mistake, and is refused rather than ignored.
template <class T>
concept Observer =
    OneOf<T, NoObserver> || AcceptsAny<T, Comparison, Shift, WindowHash, SpuriousHit, Transition>;

template <class Watcher, class Event>
constexpr void notify([[maybe_unused]] Watcher& observer, [[maybe_unused]] const Event& event) {
  if constexpr (std::invocable<Watcher&, const Event&>) observer(event);
}

/// Compares the text's letter at `i` with the pattern's at `j`, and tells the observer.
constexpr bool compare(auto& observer, const auto& text_letter, std::size_t i, const auto& pattern_letter,
                       std::size_t j, std::size_t which_pattern = 0) {
  const bool equal = same_letter(text_letter, pattern_letter);
  notify(observer, Comparison{i, j, equal, which_pattern});
  return equal;
}

/// Compares the pattern, placed at `at`, from `j` up to its end. Returns the index of the mismatch, or m.
constexpr std::size_t match_rightwards(auto& observer, const auto& text, std::size_t at,
                                       std::string_view pattern, std::size_t j,
                                       std::size_t which_pattern = 0) {
  while (j < pattern.size() && compare(observer, text[at + j], at + j, pattern[j], j, which_pattern)) ++j;
  return j;
}

/// Compares the pattern, placed at `at`, from `end - 1` down to `known`. Returns how many letters are left
/// unmatched: the index of the mismatch plus one, or at most `known` if there was none.
constexpr std::size_t match_leftwards(auto& observer, const auto& text, std::size_t at,
                                      std::string_view pattern, std::size_t end, std::size_t known = 0) {
  while (end > known && compare(observer, text[at + end - 1], at + end - 1, pattern[end - 1], end - 1)) --end;
  return end;
}

/// Tells the observer of a shift, and returns the pattern's new place.
constexpr std::size_t move_pattern(auto& observer, const Shift& shift) {
  notify(observer, shift);
  return shift.to;
}

}  // namespace dowse::classic::detail
