// The one writer of JSON, for every program's --json and for the data in the pages.
//
//   std::string text;
//   cli::JsonWriter json(text);
//   json.begin_object().member("file", name).member("lines", numbers);   // any range is an array
//   json.key("matches").array(matches, [&](const Match& match) {
//     json.begin_object().member("begin", match.begin).member("end", match.end).end_object();
//   });
//   json.end_object();      // {"file":"a.txt","lines":[1,5],"matches":[{"begin":0,"end":3}]}
//
// The writer builds no tree, since a report may have millions of values. It appends each value at once, and
// remembers only whether a comma is due. So the caller may print and clear the string between any two calls,
// and it is the caller who must balance the brackets.
#pragma once

#include <algorithm>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace dowse::cli {

/// Appends `bytes` as a JSON string, quotes included. A byte that is not UTF-8 becomes the lone surrogate
/// U+DC00 plus its value, so that no byte is lost: Python's "surrogateescape" turns it back.
void append_json_string(std::string& json, std::string_view bytes);

/// Returns what `append_json_string` appends.
std::string json_string(std::string_view bytes);

/// Returns the same JSON, written so that it cannot end the <script> element that holds it.
std::string json_for_script(std::string_view json);

class JsonWriter {
 public:
  /// Appends to `text`. `follows_value` is for a writer that continues an array or object in which another
  /// writer has put a value already, as when several threads each write a part of one array.
  explicit JsonWriter(std::string& text, bool follows_value = false)
      : text_(text), comma_is_due_(follows_value) {}

  JsonWriter& begin_object() { return open('{'); }
  JsonWriter& end_object() { return close('}'); }
  JsonWriter& begin_array() { return open('['); }
  JsonWriter& end_array() { return close(']'); }

  /// Writes the name of a member, whose value must come next.
  JsonWriter& key(std::string_view name) { return value(name).separator(':'); }

  /// Writes a boolean, a finite number, a string, `nullptr`, a `std::optional` (null if it is empty), or a
  /// range of any of these. A `double` gets the fewest digits that read back as the same value.
  template <class T>
  JsonWriter& value(const T& item) {
    if constexpr (std::is_null_pointer_v<T>) {
      return raw("null");
    } else if constexpr (std::same_as<T, bool>) {
      return raw(item ? "true" : "false");
    } else if constexpr (std::is_arithmetic_v<T>) {
      char digits[longest_number];
      return raw(std::string_view(digits, std::to_chars(digits, digits + longest_number, item).ptr - digits));
    } else if constexpr (std::convertible_to<const T&, std::string_view>) {
      put_comma();
      append_json_string(text_, item);
      return *this;
    } else if constexpr (requires { item.has_value(); }) {
      return item.has_value() ? value(*item) : value(nullptr);
    } else {
      return array(item, [this](const auto& element) { this->value(element); });
    }
  }

  /// Writes a key and its value. The name is a literal that needs no escapes, so the comma, the name and a
  /// number are put together on the stack, and the string grows only once.
  template <std::size_t size, class T>
  JsonWriter& member(const char (&name)[size], const T& item) {
    char piece[size + sizeof(R"(,"":)") + longest_number];
    char* end = std::copy_n(R"(":)", 2, std::copy_n(name, size - 1, std::copy_n(R"(,")", 2, piece)));
    constexpr bool is_number = std::is_arithmetic_v<T> && !std::same_as<T, bool>;
    if constexpr (is_number) end = std::to_chars(end, end + longest_number, item).ptr;
    const char* const begin = std::exchange(comma_is_due_, is_number) ? piece : piece + 1;
    text_.append(begin, end - begin);
    if constexpr (!is_number) value(item);
    return *this;
  }

  /// Writes an array, and calls `write(element)` to write the value for each of `elements`.
  JsonWriter& array(const auto& elements, auto write) {
    begin_array();
    for (const auto& element : elements) write(element);
    return end_array();
  }

  /// Writes a value that is JSON already, such as a name that `json_string` escaped once for many uses.
  JsonWriter& raw(std::string_view json) {
    put_comma();
    text_ += json;
    return *this;
  }

  /// Starts a new line for the next element or member, after its comma. That element must follow.
  JsonWriter& new_line() { return open('\n'); }

  /// Ends a record of JSON Lines, or a whole document. The next value gets no comma.
  JsonWriter& end_line() { return separator('\n'); }

 private:
  /// The longest integer has 20 characters, and the longest `double` 24.
  static constexpr std::size_t longest_number = 24;

  void put_comma() {
    if (std::exchange(comma_is_due_, true)) text_ += ',';
  }

  JsonWriter& open(char bracket) {
    put_comma();
    return separator(bracket);
  }

  JsonWriter& close(char bracket) {
    text_ += bracket;
    comma_is_due_ = true;
    return *this;
  }

  /// Appends a character that no comma may follow.
  JsonWriter& separator(char character) {
    text_ += character;
    comma_is_due_ = false;
    return *this;
  }

  std::string& text_;
  bool comma_is_due_;
};

}  // namespace dowse::cli
