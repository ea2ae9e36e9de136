// Cuts a program into tokens, and leaves out its comments and layout. The lexer takes any text: a program
// that does not compile must still be compared.
#pragma once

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

/// Returns the tokens of `text`, in linear time. A line's end that ends a statement becomes a `;`, and the
/// last token is a `;`. Throws `std::bad_alloc` if there are more than `max_tokens`.
std::vector<Token> lex(std::string_view text, const Language& language, std::uint64_t max_tokens);

}  // namespace dowse::overlap::code
