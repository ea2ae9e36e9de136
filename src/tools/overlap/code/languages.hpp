// What the lexer knows of each programming language. To add one, add a row to the table in languages.cpp.
#pragma once

#include <span>
#include <string_view>

#include "tools/overlap/lists.hpp"

namespace dowse::overlap::code {

/// The forms of text that set a language apart. All have "strings" with backslash escapes, and numbers.
enum Syntax : unsigned {
  slash_comments = 1U << 0,      ///< `// ...` and `/* ... */`
  nested_comments = 1U << 1,     ///< `/* /* */ */`
  hash_comments = 1U << 2,       ///< `# ...`; and a notebook's `%magic` and `!command` lines
  directives = 1U << 3,          ///< `#include`, `#define`
  line_statements = 1U << 4,     ///< A line's end ends a statement, except within brackets.
  braces_are_data = 1U << 5,     ///< Braces hold no statements.
  triple_quotes = 1U << 6,       ///< `"""` and `'''`
  backticks = 1U << 7,           ///< Strings of several lines, with escapes.
  raw_backticks = 1U << 8,       ///< Without escapes.
  regex_literals = 1U << 9,      ///< `/a+/`
  lifetimes = 1U << 10,          ///< `'a` opens no literal, and a string may have several lines.
  hash_raw_strings = 1U << 11,   ///< `r#"..."#`
  paren_raw_strings = 1U << 12,  ///< `R"x(...)x"`
  verbatim_strings = 1U << 13,   ///< `@"..."`
  digit_quotes = 1U << 14,       ///< `1'000`
  raw_triple_quotes = 1U << 15,  ///< Three quotes or more, without escapes.
  spliced_lines = 1U << 16,      ///< A backslash at its end continues a `//` comment.
};

/// Each string is a list that is separated by spaces, unless its comment says otherwise.
struct Language {
  std::string_view names;  ///< The names that a notebook gives the language.
  std::string_view extensions;
  /// Text that shows the language of a file without an extension, separated by `|`.
  std::string_view markers;
  unsigned syntax;
  std::string_view string_prefixes{};
  /// The characters of a prefix, and the quotes, of strings that hold expressions in braces.
  std::string_view interpolating{};
  std::string_view imports;      ///< Keywords that begin an import.
  std::string_view types{};      ///< Keywords that may stand before the name of a new variable.
  std::string_view modifiers{};  ///< Keywords that may stand before its type.
  std::string_view definers{};   ///< Keywords that stand before the name of a new function.
  std::string_view keywords;     ///< All other keywords.
  /// Well-known names of the standard library. A copier cannot rename them, so they are not normalised.
  std::string_view library;

  [[nodiscard]] bool has(Syntax form) const { return (syntax & form) != 0; }
};

std::span<const Language> languages();

/// The language that a notebook names, or null if it is not known.
const Language* language_named(std::string_view name);

/// The language of a file, or null. The extension decides; a file with none but `.txt` is known by its
/// markers.
const Language* language_of(std::string_view file, std::string_view text);

}  // namespace dowse::overlap::code
