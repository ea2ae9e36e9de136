// `Pattern`, an entry of a list that has rules of its own.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>

#include <dowse/options.hpp>

namespace dowse {

namespace detail {

/// A `std::string` to which a `std::string_view` converts too. Either may then initialise `Pattern::text`,
/// and no temporary is left dangling.
struct OwnedText : std::string {
  using std::string::string;
  OwnedText() = default;
  template <std::convertible_to<std::string_view> Text>
  OwnedText(const Text& text) : std::string(std::string_view(text)) {}
};

}  // namespace detail

/// A pattern for `Finder::any_of`. A field that is not set follows the finder's `Options`. A pattern's own
/// rules are decided before the mode is, so an occurrence that fails them never hides one that passes.
struct Pattern {
  detail::OwnedText text;
  std::optional<Case> ignore_case{};
  std::optional<bool> whole_words{};
  std::optional<Words> words{};
};

}  // namespace dowse
