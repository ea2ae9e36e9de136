// `Finder`, which prepares one pattern or a list of them once, and then searches any number of texts.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <ranges>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <dowse/detail/listed.hpp>
#include <dowse/detail/pattern_list.hpp>
#include <dowse/find.hpp>
#include <dowse/match.hpp>
#include <dowse/matches.hpp>
#include <dowse/options.hpp>
#include <dowse/pattern.hpp>

namespace dowse {

namespace detail {
class Plan;
}

/// Patterns prepared for searching. A finder owns its patterns and never changes, so threads may share
/// one; copies are cheap. Every search takes O(text + patterns + matches) time.
class Finder {
 public:
  /// A finder for one pattern. The empty pattern matches at every position, the end included.
  explicit Finder(std::string_view pattern, Options options = {});
  /// `{"cat", "dog"}` would be taken for the two ends of one pattern: use `any_of`.
  explicit Finder(const char* const (&patterns)[2], Options options = {}) = delete;

  /// Moving a finder copies it, so that no finder is ever empty.
  Finder(const Finder&) = default;
  Finder& operator=(const Finder&) = default;

  /// A finder for a list of patterns; an empty list matches nothing. Throws `std::length_error` past
  /// 2^30 patterns or 2^31 bytes of them, and `std::bad_alloc` when memory runs out.
  template <std::ranges::input_range Range>
  requires std::convertible_to<std::ranges::range_reference_t<Range>, std::string_view>
  [[nodiscard]] static Finder any_of(Range&& patterns, Options options = {}) {
    detail::PatternList list;
    if constexpr (std::ranges::contiguous_range<Range>) {
      std::size_t count = 0;
      std::size_t bytes = 0;
      for (auto&& pattern : patterns) {
        ++count;
        bytes += std::string_view(pattern).size();
      }
      list.reserve(count, bytes);
    }
    for (auto&& pattern : patterns) list.add(std::forward<decltype(pattern)>(pattern));
    return {std::move(list), options};
  }
  [[nodiscard]] static Finder any_of(std::initializer_list<detail::Listed> patterns, Options options = {}) {
    return any_of<std::initializer_list<detail::Listed>&>(patterns, options);
  }

  /// A finder for a list whose patterns have rules of their own.
  template <std::ranges::input_range Range>
  requires std::same_as<std::ranges::range_value_t<Range>, Pattern>
  [[nodiscard]] static Finder any_of(Range&& patterns, Options options = {}) {
    detail::PatternList list;
    for (const Pattern& each : patterns)
      list.add(each.text, {each.ignore_case, each.whole_words, each.words});
    return {std::move(list), options};
  }
  template <class = void>  // As a template, this yields to the list of strings for `any_of({})`.
  [[nodiscard]] static Finder any_of(std::initializer_list<Pattern> patterns, Options options = {}) {
    return any_of(std::span<const Pattern>(patterns.begin(), patterns.size()), options);
  }

  /// The first match that begins at or after `from`. The bytes before `from` still count for whole words.
  [[nodiscard]] std::optional<Match> find(std::string_view text, std::size_t from = 0) const;

  /// The match that begins exactly at `at`, by the finder's mode; in the overlapping mode, the longest. The
  /// call reads only as far as the longest pattern can reach, and the rest of the text costs nothing.
  [[nodiscard]] std::optional<Match> match_at(std::string_view text, std::size_t at) const;

  /// The match of the first pattern that is the whole text, in any mode. The cost is that of `match_at`.
  [[nodiscard]] std::optional<Match> match_whole(std::string_view text) const;

  /// What `match_at` gives at the last position, up to `from`, where it gives anything. The time grows with
  /// the distance back to that position.
  [[nodiscard]] std::optional<Match> rfind(std::string_view text, std::size_t from = npos) const;

  /// The indices of all patterns that occur anywhere, ascending, whatever the mode and `Duplicates` hide.
  [[nodiscard]] std::vector<std::size_t> which(std::string_view text) const;

  /// Whether there is any match. The search stops at the first occurrence that it meets.
  [[nodiscard]] bool contains(std::string_view text) const {
    if (text.empty()) return matching_bytes_[256];
    return matching_bytes_[static_cast<unsigned char>(text.front())] || contains_further(text);
  }

  /// Sets `found[i]` to `contains(texts[i])`, for many short texts at about the speed of one long one. Throws
  /// `std::invalid_argument` unless the two spans are equally long.
  void contains_each(std::span<const std::string_view> texts, std::span<std::uint8_t> found) const;
  void contains_each(std::span<const std::string_view> texts, std::span<bool> found) const {
    static_assert(sizeof(bool) == 1);
    contains_each(texts, std::span(reinterpret_cast<std::uint8_t*>(found.data()), found.size()));
  }

  /// The number of matches.
  [[nodiscard]] std::size_t count(std::string_view text) const;

  /// All matches, found as the range is read. `text` must outlive the range.
  [[nodiscard]] Matches matches(std::string_view text) const { return {*this, text}; }

  /// The length of the caller's list, equal patterns included.
  [[nodiscard]] std::size_t pattern_count() const noexcept;

  /// The bytes that the finder holds, which its copies share. A search may add tables on first need.
  [[nodiscard]] std::size_t memory_usage() const noexcept;

 private:
  friend detail::Plan;
  Finder(detail::PatternList patterns, Options options);
  explicit Finder(std::shared_ptr<const detail::Plan> plan);
  [[nodiscard]] bool contains_further(std::string_view text) const;

  std::shared_ptr<const detail::Plan> plan_;
  const bool* matching_bytes_;  // see `Plan::matching_bytes`
};

}  // namespace dowse
