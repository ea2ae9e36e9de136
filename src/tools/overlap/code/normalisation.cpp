#include "tools/overlap/code/normalisation.hpp"

#include <span>
#include <unordered_map>
#include <utility>

#include "containers/string_set.hpp"
#include "tools/overlap/code/lexer.hpp"

namespace dowse::overlap::code {
namespace {

// The first step tells a program's keywords and library names, which are kept, from its own names, which all
// become one.

// What a token is; the lists of `Language` say more.
enum class Kind : std::uint8_t { other, own_name, library, import, type, modifier, definer, keyword };

struct Symbol {
  Kind kind = Kind::other;
  std::uint32_t spelling = 0;  // Equal names of one file have one number, below the count of its tokens.

  [[nodiscard]] bool is_name() const { return kind == Kind::own_name || kind == Kind::library; }
};

constexpr bool is_member_access(Word code) {
  return code == '.' || code == operator_code(':', ':') || code == operator_code('-', '>');
}

struct Meaning {
  Kind kind = Kind::own_name;
  Word code = name_code;
};
using Dictionary = std::unordered_map<std::string_view, Meaning>;

// Makes a dictionary for each language. One spelling has one code in all of them.
std::vector<Dictionary> make_dictionaries() {
  std::unordered_map<std::string_view, Word> codes;
  std::vector<Dictionary> dictionaries;
  for (const Language& language : languages) {
    Dictionary& dictionary = dictionaries.emplace_back();
    for (auto [list, kind] :
         {std::pair(language.imports, Kind::import), std::pair(language.types, Kind::type),
          std::pair(language.modifiers, Kind::modifier), std::pair(language.definers, Kind::definer),
          std::pair(language.keywords, Kind::keyword), std::pair(language.library, Kind::library)}) {
      while (!list.empty()) {
        const std::string_view name = take_item(list, ' ');
        const auto fresh = static_cast<Word>(first_free_code + codes.size());
        dictionary[name] = {kind, codes.try_emplace(name, fresh).first->second};
      }
    }
  }
  return dictionaries;
}

// One of a file's different names.
struct Spelling {
  std::string_view text;
  Meaning meaning;
  bool is_own_function = false;
  bool is_own_variable = false;
};

// Numbers the different names of a file, and notes the number and the kind of each name in `symbols`.
std::vector<Spelling> number_spellings(std::string_view text, const Language& language,
                                       std::span<const Token> tokens, std::span<Symbol> symbols) {
  static const std::vector<Dictionary> dictionaries = make_dictionaries();
  const Dictionary& dictionary = dictionaries[&language - languages.data()];
  std::vector<Spelling> spellings;
  StringSet known;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].code != name_code) continue;
    const std::string_view name = text.substr(tokens[i].bytes.begin, tokens[i].bytes.size());
    const std::uint32_t number = known.add(name);
    if (number == spellings.size()) {
      const auto found = dictionary.find(name);
      spellings.push_back({name, found == dictionary.end() ? Meaning() : found->second});
    }
    symbols[i] = {spellings[number].meaning.kind, number};
  }
  return spellings;
}

// Whether a name that the library has means the library's here. That is so for a method, and for a name that
// is used as only a type, a function or a stream can be.
bool is_library_use(const Spelling& name, Word before, Word after) {
  if (name.is_own_function) return false;
  if (is_member_access(before)) return after == '(' || !name.is_own_variable;
  const bool is_capitalised = name.text[0] <= 'Z';
  return !name.is_own_variable &&
         (is_capitalised || after == '(' || after == '.' || after == '!' || after == '<' || after == '>' ||
          after == operator_code('<', '<') || before == operator_code('<', '<'));
}

// Gives keywords and library names codes of their own, the same in every language. Returns a symbol for each
// token. A library's name that the program itself declares, such as a function `max`, is the program's own.
std::vector<Symbol> classify_names(std::string_view text, const Language& language, std::span<Token> tokens) {
  std::vector<Symbol> symbols(tokens.size());
  std::vector<Spelling> spellings = number_spellings(text, language, tokens, symbols);
  // The last token is a `;`, so every name has one after it.
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (symbols[i].kind != Kind::library) continue;
    const Symbol before = i > 0 ? symbols[i - 1] : Symbol();
    const bool is_declared = before.is_name() || before.kind == Kind::type || before.kind == Kind::definer ||
                             (i > 0 && tokens[i - 1].code == ']');
    Spelling& name = spellings[symbols[i].spelling];
    if (is_declared && tokens[i + 1].code == '(') name.is_own_function = true;
    if (is_declared || tokens[i + 1].code == '=') name.is_own_variable = true;
  }
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (symbols[i].kind == Kind::other) continue;
    const Spelling& name = spellings[symbols[i].spelling];
    // `System.in` stays, even beside a variable called `in`.
    const bool is_of_library =
        i > 1 && is_member_access(tokens[i - 1].code) && symbols[i - 2].kind == Kind::library;
    if (symbols[i].kind == Kind::library && !is_of_library &&
        !is_library_use(name, i > 0 ? tokens[i - 1].code : gap, tokens[i + 1].code)) {
      symbols[i].kind = Kind::own_name;
    } else {
      tokens[i].code = name.meaning.code;
    }
  }
  return symbols;
}

// The second step reads the statements, and drops what a copier can change freely.

// Each statement looks no further ahead than this, which keeps the time linear on any text.
constexpr std::uint32_t max_lookahead = 256;

bool closes(Word code) {
  return code == ')' || code == ']' || code == '}';
}
// How a token changes the depth of brackets.
int nesting(Word code) {
  return code == '(' || code == '[' || code == '{' ? 1 : closes(code) ? -1 : 0;
}
bool stores(Word code) {
  return code == '=' || code == operator_code('+', '=') || code == operator_code('-', '=') ||
         code == operator_code('*', '=') || code == operator_code('+', '+') ||
         code == operator_code('-', '-');
}

// Marks the tokens that are left out. Ranges count tokens, of which the last is a `;`.
class Normaliser {
 public:
  Normaliser(std::string_view text, const Language& language, std::vector<Token>& tokens)
      : text_(text),
        language_(language),
        tokens_(tokens),
        symbols_(classify_names(text, language, tokens)),
        dropped_(tokens.size()) {}

  void append_to(Words& words) {
    for (Position at = 0; at < tokens_.size(); ++at) at = read_statement(at);
    shorten_lists();
    drop_dead_stores();
    for (Position at = 0; at < tokens_.size(); ++at) {
      if (is_kept(at)) words.push_back(code(at), tokens_[at].bytes);
    }
  }

 private:
  [[nodiscard]] Word code(Position at) const { return at < tokens_.size() ? tokens_[at].code : ';'; }
  [[nodiscard]] Symbol symbol(Position at) const { return at < tokens_.size() ? symbols_[at] : Symbol(); }
  [[nodiscard]] bool spells(Position at, std::string_view name) const {
    return text_.substr(tokens_[at].bytes.begin, tokens_[at].bytes.size()) == name;
  }
  [[nodiscard]] bool is_kept(Position at) const {
    if (dropped_[at] || code(at) == ';' || is_member_access(code(at))) return false;
    return code(at + 1) != operator_code(':', ':') || !spells(at, "std");
  }
  void drop(Range range) { std::fill_n(dropped_.begin() + range.begin, range.size(), true); }

  // Besides a keyword for imports, this knows `pub use`, `global using`, `extern crate`, `mod name;` and a
  // bare `require("name")`.
  [[nodiscard]] bool begins_import(Position first) const {
    if (symbol(first).kind == Kind::import) return true;
    if (code(first) == ';' || code(first + 1) == ';') return false;
    if (language_.has(lifetimes)) {
      if (spells(first, "pub")) ++first;
      return symbol(first).kind == Kind::import || (spells(first, "extern") && spells(first + 1, "crate")) ||
             (spells(first, "mod") && code(first + 2) == ';');
    }
    if (language_.has(regex_literals)) return spells(first, "require") && code(first + 4) == ';';
    return symbol(first + 1).kind == Kind::import && spells(first, "global");
  }

  // The `;` of the import that begins at `first`, or `first` if none does.
  [[nodiscard]] Position end_of_import(Position first) const {
    bool is_import = begins_import(first);
    const bool may_load = symbol(first).kind == Kind::type || symbol(first).kind == Kind::modifier;
    if (!is_import && !(language_.has(regex_literals) && may_load)) return first;
    int depth = 0;
    for (Position at = first; at < first + max_lookahead && depth >= 0; ++at) {
      if (code(at) == ';' && depth == 0) return is_import ? at : first;
      // C#'s `using (var file = ...)` is a statement.
      if (code(at) == '(' && !language_.has(line_statements)) break;
      if (code(at) == '(' && depth == 0 && code(at - 2) == '=' && spells(at - 1, "require")) is_import = true;
      if (code(at) == string_code && depth == 0 && spells(at - 1, "from")) is_import = true;
      depth += nesting(code(at));
    }
    return first;
  }

  // The token after a list of types `<...>` at `first`, or `first` if there is no such list.
  [[nodiscard]] Position after_type_arguments(Position first) const {
    int depth = 0;
    for (Position at = first; at < first + max_lookahead; ++at) {
      const Word each = code(at);
      depth += each == '<' ? 1 : each == '>' ? -1 : 0;
      if (depth == 0) return at == first ? first : at + 1;
      if (each == ';' || each == '(' || each == '{' || each == '}' || each == '=') break;
    }
    return first;
  }

  // The variable's name in a declaration such as `final Map<A, B>[] name = ...`, or else `first`.
  [[nodiscard]] Position declared_name(Position first) const {
    Position at = first;
    while (symbol(at).kind == Kind::modifier) ++at;
    if (symbol(at).kind == Kind::type) {
      while (symbol(at).kind == Kind::type) ++at;
    } else if (symbol(at).is_name() && !language_.has(line_statements)) {
      while (is_member_access(code(at + 1)) && symbol(at + 2).is_name()) at += 2;
      at = after_type_arguments(at + 1);
    } else {
      return first;
    }
    while (code(at) == '[' && code(at + 1) == ']') at += 2;
    while (code(at) == '*' || code(at) == '&') ++at;
    const Word next = code(at + 1);
    return symbol(at).is_name() && (next == '=' || next == ',' || next == ';' || next == '[' || next == ':')
               ? at
               : first;
  }

  // Notes a statement such as `name = value` that calls nothing, and so can be dropped if nothing reads the
  // name.
  void note_store(Range statement) {
    if (!symbol(statement.begin).is_name() || !stores(code(statement.begin + 1))) return;
    for (Position at = statement.begin + 2; at < statement.end; ++at) {
      if (code(at) == '(' && (symbol(at - 1).is_name() || code(at - 1) == '>')) return;
    }
    stores_.push_back(statement);
  }

  // `a, b = 1, c` becomes `b = 1`, as if each variable were declared elsewhere.
  void read_declarators(Range list) {
    int depth = 0;
    Position begin = list.begin;
    for (Position at = list.begin; at <= list.end; ++at) {
      if (at < list.end && (depth > 0 || code(at) != ',')) {
        depth += nesting(code(at));
        continue;
      }
      if (at - begin == 1) drop({begin, at});
      if (at < list.end) drop({at, at + 1});
      if (code(list.end) == ';') note_store({begin, at});
      begin = at + 1;
    }
  }

  [[nodiscard]] std::size_t column(Position at) const {
    const std::string_view before = text_.substr(0, tokens_[at].bytes.begin);
    const std::string_view near =
        before.substr(before.size() - std::min<std::size_t>(before.size(), max_lookahead));
    return near.size() - (near.find_last_of("\r\n") + 1);
  }

  // The last token of a short `if (false) ...` or `while False: ...` at `first`, or else `first`.
  [[nodiscard]] Position end_of_dead_branch(Position first) const {
    if (symbol(first).kind != Kind::keyword || !(spells(first, "if") || spells(first, "while"))) return first;
    const bool in_brackets = code(first + 1) == '(';
    const Position condition = first + (in_brackets ? 2 : 1);
    const Word next = code(condition + 1);
    if ((in_brackets ? next != ')' : next != '{' && next != ':') ||
        !(spells(condition, "false") || spells(condition, "False") || spells(condition, "0")))
      return first;
    int depth = 0;
    for (Position at = condition + (in_brackets ? 2 : 1); at < first + max_lookahead && at < tokens_.size();
         ++at) {
      depth += nesting(code(at));
      if (depth < 0) break;
      const bool ends = language_.has(braces_are_data)
                            ? code(at) == ';' && (code(at + 1) == ';' || column(at + 1) <= column(first))
                            : code(at) == ';' || code(at) == '}';
      if (ends && depth == 0) return at;
    }
    return first;
  }

  // Drops a Python type hint from its `:` or `->` on, and returns the token after it.
  Position drop_annotation(Range rest) {
    Position at = rest.begin + 1;
    for (int depth = 0; at < rest.end; ++at) {
      if (depth == 0 && (closes(code(at)) || code(at) == ',' || code(at) == '=' || code(at) == ':')) break;
      depth += nesting(code(at));
    }
    drop({rest.begin, at});
    return at;
  }

  // Drops the hints in `name: T = value` and in `def f(name: T) -> T:`.
  void drop_annotations(Range statement) {
    const Position first = statement.begin;
    if (symbol(first).is_name() && code(first + 1) == ':') drop_annotation({first + 1, statement.end});
    if (!spells(first, "def") && !(spells(first, "async") && spells(first + 1, "def"))) return;
    int depth = 0;
    for (Position at = first + 2; at < statement.end; ++at) {
      const bool after_parameter =
          depth == 1 && (code(at - 2) == '(' || code(at - 2) == ',' || code(at - 2) == '*');
      if ((code(at) == ':' && after_parameter) || code(at) == operator_code('-', '>'))
        at = drop_annotation({at, statement.end});
      if (code(at) == ':' && depth == 0) return;
      depth += nesting(code(at));
    }
  }

  // Normalises the statement that begins at `first`, and returns the `;` or brace that ends it.
  Position read_statement(Position first) {
    if (const Position end = end_of_import(first); end != first) {
      drop({first, end});
      return end;
    }
    if (const Position end = end_of_dead_branch(first); end != first) {
      drop({first, end + 1});
      return end;
    }
    Position end = first;
    while (code(end) != ';' && (language_.has(braces_are_data) || (code(end) != '{' && code(end) != '}')))
      ++end;
    if (end == first) return end;
    if (language_.has(braces_are_data)) drop_annotations({first, end});
    if (const Position name = declared_name(first); name != first && name < end) {
      drop({first, name});
      read_declarators({name, end});
    } else if (code(first + 1) == '(' && spells(first, "for")) {
      drop({first + 2, std::clamp(declared_name(first + 2), first + 2, end)});
    } else if (end == first + 1 && code(end) == ';' &&
               (code(first) == string_code || (language_.has(braces_are_data) && spells(first, "pass")))) {
      drop({first, end});  // A docstring is a comment.
    } else if (code(end) == ';') {
      note_store({first, end});
    }
    return end;
  }

  // A list of literals keeps its first two. Any long table of data would otherwise match any other.
  void shorten_lists() {
    for (Position at = 4; at < tokens_.size(); ++at) {
      if (code(at) != number_code && code(at) != string_code) continue;
      const auto repeats = [&](Position item) { return code(item) == code(at) && code(item + 1) == ','; };
      if (repeats(at - 2) && repeats(at - 4) && (code(at + 1) == ',' || closes(code(at + 1))))
        drop({at - 1, at + 1});
    }
  }

  // A variable is dead if it stands only in stores to itself. The stores are visited backwards, which also
  // finds the variables that only dead ones read.
  void drop_dead_stores() {
    std::vector<std::uint32_t> reads(tokens_.size());
    std::size_t kept = 0;
    for (Position at = 0; at < tokens_.size(); ++at) {
      if (!is_kept(at)) continue;
      ++kept;
      if (symbols_[at].is_name()) ++reads[symbols_[at].spelling];
    }
    const auto forget_reads = [&](Range store, bool of_target) {
      for (Position at = store.begin; at < store.end; ++at) {
        const bool is_target = symbols_[at].spelling == symbols_[store.begin].spelling;
        if (is_kept(at) && symbols_[at].is_name() && is_target == of_target) --reads[symbols_[at].spelling];
      }
    };
    for (const Range store : stores_) forget_reads(store, true);
    std::vector<Range> dead;
    std::size_t dead_tokens = 0;
    for (std::size_t i = stores_.size(); i-- > 0;) {
      if (reads[symbols_[stores_[i].begin].spelling] > 0) continue;
      forget_reads(stores_[i], false);
      dead.push_back(stores_[i]);
      dead_tokens += stores_[i].size();
    }
    // A file that is mostly such stores holds settings, or results that another file reads.
    if (2 * dead_tokens > kept) return;
    for (const Range store : dead) drop(store);
  }

  std::string_view text_;
  const Language& language_;
  const std::vector<Token>& tokens_;
  std::vector<Symbol> symbols_;
  std::vector<bool> dropped_;
  std::vector<Range> stores_;
};

}  // namespace

WordCounts split_program(std::string_view text, const Language& language, Words& words,
                         std::uint64_t max_words) {
  std::vector<Token> tokens = Lexer(text, language).run(max_words);
  const Position before = words.size();
  Normaliser(text, language, tokens).append_to(words);
  return {.words = words.size() - before};
}

}  // namespace dowse::overlap::code
