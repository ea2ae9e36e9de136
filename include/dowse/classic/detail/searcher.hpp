// The interface that all the textbook algorithms share. Each algorithm supplies only its tables and
//
//     void run(first, last, report, observer) const;
//
// which calls `report` with each occurrence until that returns false.
//
// A searcher owns a copy of its patterns and never changes, so threads may share one. A text or a pattern is
// any range of letters, or a C string. Occurrences may overlap, and an empty pattern occurs at every
// position, the end included.
#pragma once

#include <cstddef>
#include <cstdint>
#include <dowse/classic/detail/letters.hpp>
#include <dowse/classic/detail/watch.hpp>
#include <dowse/detail/listed.hpp>
#include <dowse/find.hpp>
#include <dowse/match.hpp>
#include <initializer_list>
#include <iterator>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace dowse::classic::detail {

/// The functions that are the same for one pattern, whose `Occurrence` is an offset, and for many, where it
/// is a `Match`.
template <class Algorithm, class Occurrence>
class Searcher {
 public:
  /// Calls `on_match` with each occurrence in turn. If it returns a value, false stops the search.
  template <std::input_iterator Iterator, std::sentinel_for<Iterator> End, std::invocable<Occurrence> OnMatch,
            Observer Watcher = NoObserver>
  void scan(Iterator first, End last, OnMatch&& on_match, Watcher&& observer = {}) const {
    const auto report = [&on_match](Occurrence found) {
      if constexpr (std::is_void_v<std::invoke_result_t<OnMatch&, Occurrence&>>) {
        on_match(found);
        return true;
      } else {
        return static_cast<bool>(on_match(found));
      }
    };
    const auto& algorithm = static_cast<const Algorithm&>(*this);
    if constexpr (std::same_as<Occurrence, std::size_t>) {
      if (algorithm.pattern().empty()) {
        for (std::size_t at = 0; report(at) && first != last; ++first) ++at;
        return;
      }
    }
    algorithm.run(std::move(first), last, report, observer);
  }

  template <Sequence Text, std::invocable<Occurrence> OnMatch, Observer Watcher = NoObserver>
  void scan(Text&& text, OnMatch&& on_match, Watcher&& observer = {}) const {
    auto&& letters = letters_of(text);
    scan(std::ranges::begin(letters), std::ranges::end(letters), on_match, observer);
  }

  /// Every occurrence, in the order of `scan`.
  template <Sequence Text, Observer Watcher = NoObserver>
  [[nodiscard]] std::vector<Occurrence> find_all(Text&& text, Watcher&& observer = {}) const {
    std::vector<Occurrence> all;
    const auto keep = [&all](Occurrence found) { all.push_back(found); };
    scan(text, keep, observer);
    return all;
  }

 protected:
  /// An `on_match` that keeps the first occurrence and stops.
  static auto keep_first(auto& result) {
    return [&result](Occurrence found) {
      result = found;
      return false;
    };
  }

  template <class Iterator>
  static std::pair<Iterator, Iterator> iterators(Iterator first, std::uint64_t begin, std::uint64_t end) {
    using Distance = std::iter_difference_t<Iterator>;
    std::ranges::advance(first, static_cast<Distance>(begin));
    return {first, std::ranges::next(first, static_cast<Distance>(end - begin))};
  }
};

/// Copies a pattern. A `std::string` takes bytes of any type.
template <class Pattern, class Iterator, class End>
Pattern copy_pattern(Iterator first, End last) {
  Pattern copy;
  for (; first != last; ++first) {
    if constexpr (std::same_as<Pattern, std::string>) {
      copy.push_back(static_cast<char>(to_byte(*first)));
    } else {
      copy.push_back(*first);
    }
  }
  return copy;
}

template <class Pattern, Sequence Text>
Pattern copy_pattern(Text& pattern) {
  auto&& letters = letters_of(pattern);
  return copy_pattern<Pattern>(std::ranges::begin(letters), std::ranges::end(letters));
}

/// An algorithm for one pattern. Occurrences are offsets, and come from left to right.
template <class Algorithm, class Letter = char>
class PatternSearcher : public Searcher<Algorithm, std::size_t> {
 public:
  using Pattern = std::conditional_t<std::same_as<Letter, char>, std::string, std::vector<Letter>>;

  template <Sequence Text>
  explicit PatternSearcher(Text&& pattern)  // NOLINT(bugprone-forwarding-reference-overload): it is no range
      : pattern_(copy_pattern<Pattern>(pattern)) {}

  template <std::input_iterator Iterator, std::sentinel_for<Iterator> End>
  PatternSearcher(Iterator first, End last) : pattern_(copy_pattern<Pattern>(std::move(first), last)) {}

  [[nodiscard]] const Pattern& pattern() const noexcept { return pattern_; }

  /// The offset of the first occurrence, or `dowse::npos`.
  template <Sequence Text, Observer Watcher = NoObserver>
  [[nodiscard]] std::size_t find(Text&& text, Watcher&& observer = {}) const {
    std::size_t at = npos;
    this->scan(text, this->keep_first(at), observer);
    return at;
  }

  /// For `std::search`: the first occurrence, or {last, last}.
  template <std::forward_iterator Iterator>
  std::pair<Iterator, Iterator> operator()(Iterator first, Iterator last) const {
    std::size_t at = npos;
    this->scan(first, last, this->keep_first(at));
    return at == npos ? std::pair(last, last) : this->iterators(first, at, at + pattern_.size());
  }

 private:
  Pattern pattern_;
};

/// An algorithm for a list of patterns. Occurrences come in order of `end`, then `begin`. Equal patterns are
/// reported once, under the first one's index.
template <class Algorithm>
class SetSearcher : public Searcher<Algorithm, Match> {
 public:
  SetSearcher(std::initializer_list<dowse::detail::Listed> patterns)
      : patterns_(patterns.begin(), patterns.end()) {}

  template <Sequence List>
  requires Sequence<LetterOf<List>>
  explicit SetSearcher(List&& patterns) {  // NOLINT(bugprone-forwarding-reference-overload): it is no range
    for (auto&& pattern : patterns) patterns_.push_back(copy_pattern<std::string>(pattern));
  }

  [[nodiscard]] const std::vector<std::string>& patterns() const noexcept { return patterns_; }

  /// The occurrence that ends first; of several, the longest.
  template <Sequence Text, Observer Watcher = NoObserver>
  [[nodiscard]] std::optional<Match> find(Text&& text, Watcher&& observer = {}) const {
    std::optional<Match> match;
    this->scan(text, this->keep_first(match), observer);
    return match;
  }

  /// For `std::search`: the same occurrence as `find`, or {last, last}.
  template <std::forward_iterator Iterator>
  std::pair<Iterator, Iterator> operator()(Iterator first, Iterator last) const {
    std::optional<Match> match;
    this->scan(first, last, this->keep_first(match));
    return match ? this->iterators(first, match->begin, match->end) : std::pair(last, last);
  }

 private:
  std::vector<std::string> patterns_;
};

}  // namespace dowse::classic::detail
