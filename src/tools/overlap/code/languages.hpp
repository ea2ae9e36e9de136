// What the lexer knows of each programming language. To add one, add a row to `languages`.
#pragma once

#include <array>
#include <string>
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

/// C and C++ share a row, since a header may be either, and a copy of a C program may be saved as C++.
inline constexpr std::array languages{
    Language{
        .names = "c c++",
        .extensions = "c h cc cpp cxx c++ hh hpp hxx ino cu",
        .markers = "#include <|#include<|#include \"|int main(",
        .syntax = slash_comments | directives | paren_raw_strings | digit_quotes | spliced_lines,
        .string_prefixes = "L u U u8 R LR uR UR u8R",
        .imports = "using",
        .types = "auto bool char double float int long short signed unsigned void size_t",
        .modifiers = "const constexpr extern inline register static struct volatile",
        .keywords = "break case catch class continue default delete do else enum false for friend goto if "
                    "namespace new NULL nullptr operator override private protected public return sizeof "
                    "static_cast switch template this throw true try typedef typename union virtual while",
        .library =
            "abs assert at atoi back begin calloc cerr cin clear cout empty end endl erase exit fabs "
            "fclose fgets find fopen fprintf free front fscanf getchar getline insert length malloc map "
            "max memcpy memset min pop pop_back pow printf push push_back putchar puts rand realloc "
            "scanf set size sort sprintf sqrt strcat strcmp strcpy string strlen substr swap top vector",
    },
    Language{
        .names = "c# csharp",
        .extensions = "cs",
        .markers = "using System|Console.Write",
        .syntax = slash_comments | directives | raw_triple_quotes | verbatim_strings,
        .string_prefixes = "$ $$ $$$",
        .interpolating = "$",
        .imports = "using",
        .types = "bool byte char decimal double float int long object short string uint ulong var void",
        .modifiers = "const internal private protected public readonly static",
        .keywords =
            "abstract as async await base break case catch class continue default do else enum false "
            "finally for foreach if in interface is namespace new null out override ref return struct "
            "switch this throw true try typeof virtual while yield",
        .library =
            "Abs Add Append Array Console Contains ContainsKey Convert Count Dictionary Format IndexOf "
            "Join Length List Math Max Min Next OrderBy Parse Pow Random ReadLine Remove Round Select Sort "
            "Split Sqrt StringBuilder Substring Sum ToArray ToDouble ToInt32 ToList ToString Trim "
            "TryParse Where Write WriteLine",
    },
    Language{
        .names = "java",
        .extensions = "java pde",
        .markers = "import java|System.out.print|public static |public class ",
        .syntax = slash_comments | triple_quotes,
        .imports = "import package",
        .types = "boolean byte char double float int long short var void",
        .modifiers = "final private protected public static volatile",
        .keywords =
            "abstract assert break case catch class continue default do else enum extends false finally "
            "for if implements instanceof interface new null return super switch synchronized this "
            "throw throws true try while",
        .library =
            "ArrayList Arrays BufferedReader Character Collections Double Exception Float HashMap HashSet "
            "InputStreamReader Integer LinkedList List Long Map Math PI Random Scanner Set String "
            "StringBuffer StringBuilder System abs add append charAt close contains containsKey equals "
            "err floor format get hasNext in indexOf isEmpty length max min next nextDouble nextFloat "
            "nextInt nextLine nextLong out parseDouble parseInt pow print printf println put random "
            "readLine remove reverse round size sort split sqrt substring toCharArray toLowerCase "
            "toString toUpperCase trim valueOf",
    },
    Language{
        .names = "go",
        .extensions = "go",
        .markers = "package main|func main(",
        .syntax = slash_comments | line_statements | raw_backticks,
        .imports = "import package",
        .types = "const var",
        .definers = "func",
        .keywords =
            "bool break byte case chan continue default defer else error false float32 float64 for go "
            "goto if int int32 int64 interface map nil range return rune select string struct switch "
            "true type uint uint32 uint64",
        .library =
            "Atoi Contains Errorf Fields Itoa Join Print Printf Println Scan Scanf Scanln Split Sprintf "
            "Sqrt append bufio cap close copy delete fmt len make math new os panic sort strconv strings",
    },
    Language{
        .names = "rust",
        .extensions = "rs",
        .markers = "fn main(|let mut ",
        .syntax = slash_comments | nested_comments | lifetimes | hash_raw_strings,
        .string_prefixes = "b c r br cr",
        .imports = "use",
        .types = "let mut",
        .modifiers = "const pub static",
        .definers = "fn",
        .keywords =
            "as async await bool break char continue dyn else enum f32 f64 false for i8 i16 i32 i64 if "
            "impl in isize loop match mod move ref return self Self str struct trait true type u8 u16 "
            "u32 u64 unsafe usize where while",
        .library =
            "Box Err HashMap None Ok Option Result Some String Vec assert assert_eq chars clone collect "
            "contains enumerate expect filter format from get insert into_iter is_empty iter len map max "
            "min new panic parse pop print println push sort split sum to_string trim unwrap vec",
    },
    Language{
        .names = "kotlin",
        .extensions = "kt kts",
        .markers = "fun main(",
        .syntax = slash_comments | nested_comments | line_statements | raw_triple_quotes,
        .interpolating = "\"",
        .imports = "import package",
        .types = "val var",
        .modifiers = "const internal lateinit override private protected public",
        .definers = "fun",
        .keywords =
            "as break catch class continue do downTo else enum false finally for if in interface is null "
            "object return super this throw true try until when while",
        .library = "Array Boolean Char Double Int List Long Map String add arrayOf contains filter forEach "
                   "isEmpty joinToString length listOf map mapOf mutableListOf print println readLine readln "
                   "size sorted split sum toDouble toInt toString",
    },
    Language{
        .names = "javascript typescript",
        .extensions = "js mjs cjs jsx ts mts tsx",
        .markers = "console.log(|bin/env node|function (|function(",
        .syntax = slash_comments | line_statements | backticks | regex_literals,
        .interpolating = "`",
        .imports = "import",
        .types = "const let var",
        .modifiers = "export",
        .definers = "function",
        .keywords =
            "async await break case catch class continue default delete do else extends false finally "
            "for if in instanceof interface new null of return static super switch this throw true try "
            "typeof undefined while yield",
        .library =
            "Array Date Error JSON Map Math Number Object Promise Set String abs addEventListener concat "
            "console document filter find floor forEach getElementById has includes indexOf join keys "
            "length log map max min parseFloat parseInt pop push querySelector random reduce replace "
            "reverse round shift slice sort splice split sqrt then toLowerCase toString trim",
    },
    Language{
        .names = "python python2 python3 ipython",
        .extensions = "py pyw",
        .markers = "bin/env python|bin/python|\ndef |\nprint(|if __name__",
        .syntax = hash_comments | line_statements | braces_are_data | triple_quotes,
        .string_prefixes = "b B f F r R u U t br Br bR BR rb rB Rb RB fr Fr fR FR rf rF Rf RF",
        .interpolating = "fFt",
        .imports = "from import",
        .definers = "class def",
        .keywords =
            "False None True and as assert async await break continue del elif else except finally for "
            "global if in is lambda nonlocal not or raise return try while with yield",
        .library =
            "abs all any append array bool dict enumerate extend filter float format get groupby head "
            "input insert int isinstance items join keys len list lower map max mean min open plot pop "
            "print randint range read read_csv remove replace reversed round set show sort sorted split "
            "sqrt str strip sum super tuple upper values write zip",
    },
};

/// The language that has `item` in one of its lists, such as `&Language::names`, or else null.
inline const Language* language_with(std::string_view Language::*list, std::string_view item) {
  for (const Language& language : languages) {
    if (list_has(language.*list, item)) return &language;
  }
  return nullptr;
}

/// The language of a file, or null. The extension decides; a file with none but `.txt` is known by its
/// markers.
inline const Language* language_of(std::string_view file, std::string_view text) {
  constexpr std::size_t marked_head = 4096;  // How much of the text is searched for a marker.
  // The file may have been decompressed, or saved as text by an editor or for an upload form.
  while (list_has("txt gz zst xz bz2 lz4 lzma", extension_of(file))) file = file.substr(0, file.rfind('.'));
  if (!extension_of(file).empty()) return language_with(&Language::extensions, extension_of(file));
  const std::string head = std::string(1, '\n').append(text.substr(0, marked_head));
  for (const Language& language : languages) {
    for (std::string_view markers = language.markers; !markers.empty();) {
      if (head.find(take_item(markers, '|')) != std::string::npos) return &language;
    }
  }
  return nullptr;
}

}  // namespace dowse::overlap::code
