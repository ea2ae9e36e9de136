// Cuts a program into tokens, and leaves out its comments and layout. The lexer takes any text: a program
// that does not compile must still be compared.
#pragma once

#include <utf8proc.h>

#include <new>
#include <string>
#include <utility>

#include <dowse/find.hpp>

#include "text/utf8.hpp"
#include "tools/overlap/code/languages.hpp"
#include "tools/overlap/words/words.hpp"

namespace dowse::overlap::code {

/// A token's code is one of these three, or an operator's one or two characters.
inline constexpr Word name_code = 1;
inline constexpr Word number_code = 2;
inline constexpr Word string_code = 3;

constexpr Word operator_code(char first, char second) {
  return static_cast<Word>(first) << 8 | static_cast<Word>(second);
}
/// The codes from this one on are above those of all operators, and are given to keywords.
inline constexpr Word first_free_code = 1 << 16;

struct Token {
  Word code;
  Range bytes;
};

// C++ allows 16 characters, and Rust 255. With a bound, the search for a raw string's end is linear.
inline constexpr std::size_t max_raw_delimiter = 16;

inline bool is_line_end(char c) {
  return c == '\n' || c == '\r';
}
inline bool is_ascii_name_part(char c) {
  return is_ascii_letter(c) || is_digit(c) || c == '_' || c == '$';
}
// Code that was pasted from a web page or a word processor has these spaces.
inline bool is_non_ascii_space(char32_t c) {
  return utf8proc_category_string(static_cast<utf8proc_int32_t>(c))[0] == 'Z';
}
inline bool is_zero_width(char32_t c) {
  return (c >= 0x200B && c <= 0x200F) || c == 0x2060 || c == 0xFEFF;
}

// `>>` is left as two, since it also closes two lists of type arguments, with or without a space.
inline bool is_operator_pair(char first, char second) {
  if (second == '=') return std::string_view("=!<>+-*/%&|^:").find(first) != npos;
  if (second == '>') return first == '-' || first == '=';
  return first == second && std::string_view("+-&|<:").find(first) != npos;
}

class Lexer {
 public:
  Lexer(std::string_view text, const Language& language) : text_(text), language_(language) {}

  /// Returns the tokens of the text, in linear time. A line's end that ends a statement becomes a `;`, and
  /// the last token is a `;`. Throws `std::bad_alloc` if there are more than `max_tokens`.
  std::vector<Token> run(std::uint64_t max_tokens) {
    while (at_ < text_.size() && tokens_.size() <= max_tokens) {
      begin_ = at_;
      const char c = text_[at_];
      if (is_line_end(c)) {
        end_line();
      } else if (const std::size_t blank = blank_size()) {
        at_ += blank;
      } else if (is_digit(c) || (c == '.' && is_digit(peek(1)) && !follows('.'))) {
        read_number();
      } else if (name_part_size() > 0) {
        read_name();
      } else if (c == '@' && language_.has(verbatim_strings) && peek(1) != '"' && peek(1) != '$') {
        ++at_;  // C#'s `@class` is a name.
        read_name();
      } else if (!skip_comment() && !read_string({})) {
        read_operator();
      }
    }
    begin_ = at_;
    add(';');
    if (tokens_.size() > max_tokens) throw std::bad_alloc();
    return std::move(tokens_);
  }

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  [[nodiscard]] bool sees(std::string_view start) const { return text_.substr(at_).starts_with(start); }
  [[nodiscard]] bool follows(Word code) const { return !tokens_.empty() && tokens_.back().code == code; }
  [[nodiscard]] bool follows_operand() const {
    return follows(name_code) || follows(number_code) || follows(string_code) || follows(')') || follows(']');
  }

  void add(Word code) {
    tokens_.push_back({code, {static_cast<std::uint32_t>(begin_), static_cast<std::uint32_t>(at_)}});
  }
  void skip_line() { at_ = std::min(text_.size(), text_.find_first_of("\r\n", at_)); }
  void skip_past(std::string_view end) {
    const std::size_t found = text_.find(end, at_);
    at_ = found == npos ? text_.size() : found + end.size();
  }

  // The size of the blank that begins here, or 0. A backslash that joins its line to the next is a blank.
  [[nodiscard]] std::size_t blank_size() const {
    const auto byte = static_cast<unsigned char>(peek());
    if (byte <= ' ' || byte == 0x7F) return 1;
    if (byte == '\\' && is_line_end(peek(1))) return sees("\\\r\n") ? 3 : 2;
    if (byte < 0x80) return 0;
    const char32_t c = detail::decode_utf8(text_, at_).code;
    return is_non_ascii_space(c) || is_zero_width(c) ? detail::utf8_size(c) : 0;
  }
  [[nodiscard]] std::size_t name_part_size() const {
    if (static_cast<unsigned char>(peek()) < 0x80) return is_ascii_name_part(peek()) ? 1 : 0;
    return is_non_ascii_space(detail::decode_utf8(text_, at_).code) ? 0 : 1;
  }

  // Adds a `;` where the end of a line ends a statement or a macro.
  void end_line() {
    const bool in_block = brackets_.empty() || (brackets_.back() == '{' && !language_.has(braces_are_data));
    const bool is_whole = follows_operand() || follows('}') || follows(operator_code('+', '+')) ||
                          follows(operator_code('-', '-')) || follows('*') ||
                          ((follows(':') || follows('.')) && language_.has(braces_are_data));
    if (in_directive_ || (language_.has(line_statements) && in_block && is_whole)) add(';');
    in_directive_ = false;
    ++at_;
  }

  void skip_block_comment() {
    at_ += 2;
    if (!language_.has(nested_comments)) return skip_past("*/");
    for (std::size_t depth = 1; depth > 0 && at_ < text_.size(); ++at_) {
      if (!sees("/*") && !sees("*/")) continue;
      depth = text_[at_++] == '/' ? depth + 1 : depth - 1;
    }
  }

  std::string_view take_word() {
    while (peek() == ' ' || peek() == '\t') ++at_;
    const std::size_t first = at_;
    while (is_ascii_name_part(peek())) ++at_;
    return text_.substr(first, at_ - first);
  }

  // Skips from `#if 0` to its `#else` or `#endif`.
  void skip_disabled_lines() {
    for (std::size_t depth = 1; depth > 0 && at_ < text_.size();) {
      skip_line();
      at_ = std::min(text_.size(), text_.find_first_not_of(" \t\r\n", at_));
      if (peek() != '#') continue;
      ++at_;
      const std::string_view name = take_word();
      if (name.starts_with("if")) ++depth;
      if (name == "endif" || (depth == 1 && name.starts_with("el"))) --depth;
    }
  }

  // Skips a preprocessor directive, unless it defines a macro with a value. A macro without one is an include
  // guard or another switch.
  bool skip_directive() {
    ++at_;
    const std::string_view name = take_word();
    const std::string_view operand = take_word();
    const bool has_value = !take_word().empty() || (at_ < text_.size() && !is_line_end(peek()));
    if (in_directive_ || (name == "define" && has_value)) {
      in_directive_ = true;
      at_ = begin_;
      return false;
    }
    if (name == "if" && (operand == "0" || operand == "false") && !sees("|")) skip_disabled_lines();
    // A comment that begins here may go on in the next line.
    while (at_ < text_.size() && !is_line_end(peek()) && !sees("/*") && !sees("//")) ++at_;
    return true;
  }

  // In C, a backslash continues even a comment. After a byte that is not ASCII, it may be half a character.
  void skip_line_comment() {
    skip_line();
    while (language_.has(spliced_lines) && at_ < text_.size() && text_[at_ - 1] == '\\' &&
           static_cast<unsigned char>(text_[at_ - 2]) < 0x80) {
      at_ += sees("\r\n") ? 2 : 1;
      skip_line();
    }
  }

  bool skip_comment() {
    if (language_.has(slash_comments) && sees("/*")) {
      skip_block_comment();
      return true;
    }
    if (language_.has(directives) && peek() == '#') return skip_directive();
    const bool is_magic = (peek() == '%' || peek() == '!') && (tokens_.empty() || follows(';'));
    if (!(language_.has(hash_comments) ? peek() == '#' || is_magic
                                       : sees("//") || (at_ == 0 && sees("#!")))) {
      return false;
    }
    skip_line_comment();
    return true;
  }

  void read_number() {
    const bool hex = sees("0x") || sees("0X");
    for (++at_;; ++at_) {
      const char c = peek();
      const bool is_sign = (c == '+' || c == '-') && (text_[at_ - 1] | 0x20) == (hex ? 'p' : 'e');
      const bool is_point = c == '.' && peek(1) != '.';  // Not Rust's `0..n`.
      const bool is_quote = c == '\'' && language_.has(digit_quotes) && is_ascii_name_part(peek(1));
      if (!is_ascii_name_part(c) && !is_sign && !is_point && !is_quote) break;
    }
    add(number_code);
  }

  void read_name() {
    while (name_part_size() > 0) ++at_;
    const std::string_view name = text_.substr(begin_, at_ - begin_);
    const bool may_open = peek() == '"' || peek() == '\'' || peek() == '#' || peek() == '@';
    if (may_open && list_has(language_.string_prefixes, name) && read_string(name)) return;
    // Rust's `r#type` is a name.
    if (name == "r" && peek() == '#' && language_.has(hash_raw_strings)) {
      ++at_;
      take_word();
    }
    add(name_code);
  }

  // In JavaScript, a slash opens a regular expression where an operand is due. `</` and `/>` belong to JSX.
  [[nodiscard]] bool sees_regex() const {
    if (!language_.has(regex_literals) || peek() != '/' || follows('<') || peek(1) == '>') return false;
    if (!follows(name_code)) return !follows_operand() && !follows(operator_code('+', '+'));
    return list_has("await case else in of return typeof void yield",
                    text_.substr(tokens_.back().bytes.begin, tokens_.back().bytes.size()));
  }
  void skip_regex() {
    bool in_class = false;
    for (++at_; at_ < text_.size() && !is_line_end(peek()) && (in_class || peek() != '/'); ++at_) {
      if (peek() == '[' || peek() == ']') in_class = peek() == '[';
      if (peek() == '\\' && at_ + 1 < text_.size()) ++at_;
    }
    if (peek() == '/') ++at_;
    while (is_ascii_name_part(peek())) ++at_;
  }

  [[nodiscard]] bool sees_lifetime() const {
    return language_.has(lifetimes) && peek() == '\'' && is_ascii_name_part(peek(1)) && peek(2) != '\'';
  }

  [[nodiscard]] bool goes_on(bool has_lines) const {
    return at_ < text_.size() && (has_lines || (peek() != '\n' && peek() != '\r'));
  }
  void skip_character() { at_ = std::min(text_.size(), at_ + (peek() != '\\' ? 1 : sees("\\\r\n") ? 3 : 2)); }

  // Skips from after the opening quote of a string with expressions in it. Strings and expressions may nest
  // in each other to any depth.
  void skip_interpolated(char quote, std::string_view opener, bool has_lines) {
    for (std::string open(1, quote); !open.empty() && goes_on(has_lines); skip_character()) {
      const char c = peek();
      if (open.back() == '{') {
        if (c == '}') open.pop_back();
        if (c == '{' || c == quote) open.push_back(c);
        // Another kind of string may hold a brace.
        if (c != quote && (c == '"' || c == '\'') && (peek(1) == '{' || peek(1) == '}') && peek(2) == c)
          at_ += 2;
      } else if (c == quote) {
        open.pop_back();
      } else if (opener == "{" && sees("{{")) {
        ++at_;
      } else if (sees(opener)) {
        at_ += opener.size() - 1;
        open.push_back('{');
      }
    }
  }

  // Skips a literal without escapes, and returns false if none opens here.
  bool skip_raw(std::string_view prefix) {
    const std::string_view head = text_.substr(at_, max_raw_delimiter + 2);
    if (language_.has(hash_raw_strings) && prefix.ends_with('r')) {
      const std::size_t hashes = head.find_first_not_of('#');
      if (hashes == npos || head[hashes] != '"') return false;
      at_ += hashes + 1;
      skip_past(std::string(1, '"').append(hashes, '#'));
    } else if (language_.has(paren_raw_strings) && prefix.ends_with('R') && peek() == '"' &&
               head.find('(') != npos) {
      skip_past(std::string(1, ')').append(head.substr(1, head.find('(') - 1)).append(1, '"'));
    } else if (language_.has(raw_triple_quotes) && sees(R"(""")")) {
      // C# closes with as many quotes as it opens with; in Kotlin, the others are text.
      const std::string_view quotes =
          head.substr(0, language_.has(verbatim_strings) ? head.find_first_not_of('"') : 3);
      at_ += quotes.size();
      skip_past(quotes);
      while (peek() == '"') ++at_;
    } else if (language_.has(verbatim_strings) && (sees("@\"") || sees("@$\""))) {
      skip_past("\"");
      skip_past("\"");
      while (peek() == '"') {
        ++at_;
        skip_past("\"");
      }
    } else if (language_.has(raw_backticks) && peek() == '`') {
      ++at_;
      skip_past("`");
    } else {
      return false;
    }
    return true;
  }

  // Skips the string or character literal that opens here, if one does. `prefix` is the name before it, as in
  // `f"..."`. A literal of one line that is not closed ends with its line, and so hides little.
  void skip_string(std::string_view prefix) {
    const char c = peek();
    if (skip_raw(prefix) || (c != '"' && c != '\'' && (c != '`' || !language_.has(backticks)))) return;
    const bool is_triple = language_.has(triple_quotes) && c != '`' && peek(1) == c && peek(2) == c;
    const std::string_view quote = text_.substr(at_, is_triple ? 3 : 1);
    const bool has_lines = is_triple || c == '`' || (c == '"' && language_.has(lifetimes));
    // The quotes within an expression need care only where they could close the string.
    const bool after_prefix = prefix.find_first_of(language_.interpolating) != npos;
    const bool interpolates = !is_triple && (after_prefix || language_.interpolating.find(c) != npos);
    at_ += quote.size();
    if (interpolates) {
      skip_interpolated(c, after_prefix ? "{" : "${", has_lines);
    } else {
      while (goes_on(has_lines) && !sees(quote)) skip_character();
      if (sees(quote)) at_ += quote.size();
    }
  }

  // Adds a token for a string or a regular expression, and returns false if none opens here.
  bool read_string(std::string_view prefix) {
    if (std::string_view("\"'`/#@").find(peek()) == npos) return false;
    const std::size_t opening = at_;
    if (sees_regex()) {
      skip_regex();
    } else if (!sees_lifetime()) {
      skip_string(prefix);
    }
    if (at_ == opening) return false;
    // Adjacent strings are one.
    if (follows(string_code)) {
      begin_ = tokens_.back().bytes.begin;
      tokens_.pop_back();
    }
    add(string_code);
    return true;
  }

  void read_operator() {
    const char c = text_[at_++];
    if (is_operator_pair(c, peek())) {
      const Word code = operator_code(c, text_[at_++]);
      if ((code == operator_code('=', '=') || code == operator_code('!', '=')) && peek() == '=') ++at_;
      return add(code == operator_code(':', '=') ? '=' : code);
    }
    if (c == '(' || c == '[' || c == '{') brackets_.push_back(c);
    if ((c == ')' || c == ']' || c == '}') && !brackets_.empty()) brackets_.pop_back();
    add(static_cast<Word>(c));
  }

  std::string_view text_;
  const Language& language_;
  std::vector<Token> tokens_;
  std::size_t begin_ = 0;  // Where the current token begins.
  std::size_t at_ = 0;
  std::string brackets_;  // The brackets that are open.
  bool in_directive_ = false;
};

}  // namespace dowse::overlap::code
