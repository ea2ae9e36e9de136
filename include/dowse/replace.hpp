// Replacing the matches of a `Finder`, in a whole text or in one that arrives in chunks.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>

#include <dowse/detail/listed.hpp>
#include <dowse/detail/pattern_list.hpp>
#include <dowse/finder.hpp>

namespace dowse {

namespace detail {
class ReplaceState;
class Substitutes;

template <class Range>
concept RangeOfText = std::ranges::input_range<Range> &&
    std::convertible_to<std::ranges::range_reference_t<Range>, std::string_view>;
}  // namespace detail

/// What to put in the place of matches, as plain text. The object owns its strings and never changes, so
/// threads may share one, and copies are cheap. Strings and lists convert to it, but each conversion copies
/// them, so keep one that is used often.
class Replacements {
 public:
  /// One replacement for every pattern.
  template <std::convertible_to<std::string_view> Text>
  Replacements(const Text& replacement) : for_all_(true) {
    adopt(std::initializer_list<std::string_view>{replacement});
  }

  /// A replacement for each pattern, in the order of the finder's list. The limits are those of `any_of`.
  template <detail::RangeOfText Range>
  Replacements(Range&& replacements) {  // NOLINT(bugprone-forwarding-reference-overload): it is constrained
    adopt(std::forward<Range>(replacements));
  }
  Replacements(std::initializer_list<detail::Listed> replacements) { adopt(replacements); }

 private:
  friend detail::Substitutes;

  template <class Range>
  void adopt(Range&& replacements) {
    auto list = std::make_shared<detail::PatternList>();
    for (auto&& replacement : replacements) list->add(std::forward<decltype(replacement)>(replacement));
    list_ = std::move(list);
  }

  std::shared_ptr<const detail::PatternList> list_;
  bool for_all_ = false;
};

/// `text` with every match replaced, in one pass: what is put in is not searched again. O(text + result)
/// time. Throws `std::invalid_argument` if the finder's mode is `Mode::overlapping`, or if a list of
/// replacements is not as long as that of the patterns.
[[nodiscard]] std::string replace_all(std::string_view text, const Finder& finder,
                                      const Replacements& replacements);

/// `replace_all` for a text that arrives in chunks: what it writes adds up to the same result, however the
/// text is cut. Memory is bounded by the longest pattern, not by the text, a chunk or the result.
class ReplaceStream {
 public:
  /// Throws as `replace_all` does.
  ReplaceStream(const Finder& finder, const Replacements& replacements);
  ReplaceStream(ReplaceStream&& other) noexcept;
  ReplaceStream& operator=(ReplaceStream&& other) noexcept;
  ~ReplaceStream();

  /// Adds `chunk` to the text, and calls `write(std::string_view)` with the pieces of the result that later
  /// bytes cannot change. A piece is never empty, and is valid only during the call. Returns the number of
  /// replacements in those pieces. If `write` throws, the stream starts afresh, as after `finish`.
  template <std::invocable<std::string_view> Write>
  std::uint64_t feed(std::string_view chunk, Write&& write) {
    return advance(chunk, false, std::ref(write));
  }

  /// Ends the text and writes the rest, as `feed` does. The stream is then ready for a new text.
  template <std::invocable<std::string_view> Write>
  std::uint64_t finish(Write&& write) {
    return advance({}, true, std::ref(write));
  }

 private:
  std::uint64_t advance(std::string_view chunk, bool end, const std::function<void(std::string_view)>& write);

  std::unique_ptr<detail::ReplaceState> state_;
};

}  // namespace dowse
