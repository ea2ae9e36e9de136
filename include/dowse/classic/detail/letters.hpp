// How callers' texts and patterns are read: as sequences of letters, with every kind of byte alike.
#pragma once

#include <concepts>
#include <cstddef>
#include <iterator>
#include <string_view>
#include <type_traits>

namespace dowse::classic::detail {

inline constexpr std::size_t byte_values = 256;

template <class T, class... Choices>
concept OneOf = (std::same_as<std::remove_cvref_t<T>, Choices> || ...);

template <class T>
concept Byte = OneOf<T, char, signed char, unsigned char, char8_t, std::byte>;

/// An array of characters, or a pointer to them. Such a string ends before its first NUL, or with the array.
template <class T>
concept CString = std::is_pointer_v<std::decay_t<T>> && OneOf < std::remove_pointer_t<std::decay_t<T>>,
char, wchar_t, char8_t, char16_t, char32_t > ;

template <class T>
concept Sequence = CString<T> || requires(T& range) {
  std::ranges::begin(range);
  std::ranges::end(range);
};

template <Sequence Text>
constexpr decltype(auto) letters_of(Text& text) {
  if constexpr (CString<Text> && std::is_bounded_array_v<Text>) {
    const std::basic_string_view whole(text, std::extent_v<Text>);
    return whole.substr(0, whole.find(std::remove_cv_t<std::remove_extent_t<Text>>{}));
  } else if constexpr (CString<Text>) {
    return std::basic_string_view(text);
  } else {
    return text;
  }
}

template <class Text>
using LetterOf = std::iter_value_t<decltype(std::ranges::begin(
    std::declval<decltype(letters_of(std::declval<Text&>()))&>()))>;

/// Whether `char` is signed or not, the bytes from 0x80 come out as 128 to 255.
template <Byte Letter>
constexpr unsigned char to_byte(Letter letter) noexcept {
  return static_cast<unsigned char>(letter);
}

template <class A, class B>
constexpr bool same_letter(const A& a, const B& b) {
  if constexpr (Byte<A> && Byte<B>) {
    return to_byte(a) == to_byte(b);
  } else {
    return a == b;
  }
}

/// A text that can be indexed, for the algorithms that jump about in it.
template <std::random_access_iterator Iterator>
requires Byte<std::iter_value_t<Iterator>>
class IndexedBytes {
 public:
  template <std::sentinel_for<Iterator> End>
  IndexedBytes(Iterator first, End last)
      : first_(first), size_(static_cast<std::size_t>(std::ranges::distance(first, last))) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  unsigned char operator[](std::size_t index) const {
    return to_byte(first_[static_cast<std::iter_difference_t<Iterator>>(index)]);
  }

 private:
  Iterator first_;
  std::size_t size_;
};

}  // namespace dowse::classic::detail
