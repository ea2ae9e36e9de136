#include "io/walk/glob.hpp"

#include <algorithm>
#include <cctype>
#include <functional>
#include <tuple>
#include <utility>

#include <dowse/find.hpp>

#include "containers/string_set.hpp"
#include "engine/planner/plan.hpp"
#include "text/fold.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::io {
namespace {

// A byte that is not a character gets a code from here on, above all of Unicode.
constexpr char32_t stray_byte = 0x110000;

char32_t take_character(std::string_view& text, GlobUnit unit) {
  detail::Character character = detail::decode_utf8(text, 0);
  if (character.size == 0 || (character.size > 1 && unit == GlobUnit::byte))
    character = {stray_byte + static_cast<unsigned char>(text[0]), 1};
  text.remove_prefix(character.size);
  return character.code;
}

// Whether the class, such as "digit", holds `code`. Returns nothing if there is no such class.
std::optional<bool> class_holds(std::string_view name, char32_t code) {
  // These functions know only ASCII, since the programs stay in the C locale.
  static constexpr std::pair<std::string_view, int (*)(int)> classes[] = {
      {"alnum", ::isalnum}, {"alpha", ::isalpha}, {"blank", ::isblank}, {"cntrl", ::iscntrl},
      {"digit", ::isdigit}, {"graph", ::isgraph}, {"lower", ::islower}, {"print", ::isprint},
      {"punct", ::ispunct}, {"space", ::isspace}, {"upper", ::isupper}, {"xdigit", ::isxdigit}};
  // Any other character is in the classes of an ASCII character of its kind.
  if (code >= 0x80 && code < stray_byte)
    code = detail::simple_fold(code) != code ? 'Z' : detail::is_word_character(code) ? 'z' : '.';
  for (const auto& [known, holds] : classes) {
    if (known == name) return code < stray_byte && holds(static_cast<int>(code)) != 0;
  }
  return std::nullopt;
}

// What reading a set in brackets has shown.
struct BracketSet {
  bool is_closed = false;
  bool holds = false;
  bool has_unknown_class = false;
  bool has_backward_range = false;
};

// Reads a set from just after its `[`, and tests whether it holds `code`. `glob` moves past the set if that
// is closed. Where case is ignored, `code` is in lower case, and as in git only ranges and classes also try
// its capital.
BracketSet take_set(std::string_view& glob, char32_t code = 0, GlobOptions options = {}) {
  const char32_t capital = options.ignore_case && code >= 'a' && code <= 'z' ? code - 'a' + 'A' : code;
  const bool negated = glob.starts_with('!') || glob.starts_with('^');
  std::string_view rest = glob.substr(negated ? 1 : 0);
  const auto take_member = [&] {
    if (rest.size() > 1 && rest[0] == '\\') rest.remove_prefix(1);
    return take_character(rest, options.unit);
  };
  BracketSet set;
  for (bool first = true; !rest.empty() && (first || rest[0] != ']'); first = false) {
    const std::size_t end = rest.starts_with("[:") ? rest.find(']') : npos;
    if (end != npos && end > 2 && rest[end - 1] == ':') {
      const std::string_view name = rest.substr(2, end - 3);
      set.holds |= class_holds(name, code) == true || class_holds(name, capital) == true;
      set.has_unknown_class |= !class_holds(name, code).has_value();
      rest.remove_prefix(end + 1);
    } else if (const char32_t low = take_member(); rest.size() > 1 && rest[0] == '-' && rest[1] != ']') {
      rest.remove_prefix(1);
      const char32_t high = take_member();
      set.holds |= (low <= code && code <= high) || (low <= capital && capital <= high);
      set.holds |= low == code && options.syntax == GlobSyntax::gitignore;  // In git, [z-a] matches z.
      set.has_backward_range |= low > high;
    } else {
      set.holds |= low == code;
    }
  }
  set.holds ^= negated;
  set.is_closed = !rest.empty();
  if (set.is_closed) glob = rest.substr(1);
  return set;
}

// The position of the `}` that ends the braces which `glob` begins inside, or under `at_comma` of the `,` or
// `}` that ends its first alternative. Returns `npos` if there is none.
std::size_t end_of_alternative(std::string_view glob, bool at_comma) {
  std::size_t depth = 0;
  for (std::string_view rest = glob; !rest.empty();) {
    const char item = rest[0];
    if (depth == 0 && (item == '}' || (at_comma && item == ','))) return glob.size() - rest.size();
    rest.remove_prefix(item == '\\' && rest.size() > 1 ? 2 : 1);
    if (item == '[') take_set(rest);
    depth += item == '{' ? 1 : item == '}' ? -1 : 0;
  }
  return npos;
}

// Matches without backtracking, as Thompson's simulation of an automaton does, but with the roles of pattern
// and text exchanged. For each item of the glob in turn, it keeps the set of positions in the name up to
// which the glob so far can match. For `a*b` and "abab", the sets are {0}, {1}, {1, 2, 3, 4} and {2, 4}. The
// glob matches if the last set holds the name's end.
class GlobMatcher {
 public:
  GlobMatcher(std::string_view glob, std::string_view name, GlobOptions options)
      : glob_(glob), name_(name), options_(options), paths_(options.syntax != GlobSyntax::fnmatch) {}

  [[nodiscard]] bool matches() const {
    Positions reached(name_.size() + 1, 0);
    reached[0] = 1;
    advance(glob_, reached, 0);
    return reached.back() != 0;
  }

 private:
  using Positions = std::string;         // A flag for each position.
  static constexpr int max_depth = 100;  // Braces that nest deeper are literal text.

  // NOLINTNEXTLINE(misc-no-recursion)
  void advance(std::string_view part, Positions& reached, int depth) const {
    while (!part.empty() && reached.find('\1') != npos) {
      const bool braces = part[0] == '{' && options_.syntax == GlobSyntax::ripgrep && depth < max_depth;
      const std::size_t close = braces ? end_of_alternative(part.substr(1), false) : npos;
      if (close == npos) {
        part[0] == '*' ? take_stars(part, reached) : take_one(part, reached);
        continue;
      }
      // Braces reach every position that one of their alternatives does.
      const Positions before = std::exchange(reached, Positions(reached.size(), 0));
      for (std::size_t begin = 1, size = 0; begin <= close + 1; begin += size + 1) {
        size = end_of_alternative(part.substr(begin), true);
        Positions own = before;
        advance(part.substr(begin, size), own, depth + 1);
        std::ranges::transform(reached, own, reached.begin(), std::bit_or<char>());
      }
      part.remove_prefix(close + 2);
    }
  }

  // Takes a run of stars. If it is a `**/` that stands for any number of folders, it takes the slash too.
  void take_stars(std::string_view& part, Positions& reached) const {
    const std::size_t offset = part.data() - glob_.data();
    const std::size_t stars = std::min(part.find_first_not_of('*'), part.size());
    part.remove_prefix(stars);
    const std::string_view openers = options_.syntax == GlobSyntax::ripgrep ? "/{," : "/";
    const bool after_slash = offset == 0 || openers.find(glob_[offset - 1]) != npos;
    const bool any_folders = paths_ && stars > 1 && after_slash && (part.empty() || part[0] == '/');
    if (any_folders && !part.empty()) {
      part.remove_prefix(1);
      for (std::size_t at = reached.find('\1'); (at = name_.find('/', at)) != npos;) reached[++at] = 1;
      return;
    }
    for (std::string_view rest = name_; !rest.empty();) {
      const bool is_reached = reached[name_.size() - rest.size()] != 0;
      const bool may_pass = take_character(rest, options_.unit) != '/' || !paths_ || any_folders;
      if (is_reached && may_pass) reached[name_.size() - rest.size()] = 1;
    }
  }

  // Takes an item that matches one character.
  void take_one(std::string_view& part, Positions& reached) const {
    const std::string_view item = part;
    for (std::size_t at = reached.size(); at-- > 0;) {
      if (std::exchange(reached[at], 0) == 0 || at == name_.size()) continue;
      std::string_view rest = name_.substr(at);
      part = item;
      if (accepts(part, folded(take_character(rest, options_.unit)))) reached[name_.size() - rest.size()] = 1;
    }
  }

  bool accepts(std::string_view& part, char32_t code) const {
    const char32_t item = take_character(part, options_.unit);
    if (item == '\\') return !part.empty() && take_character(part, options_.unit) == code;
    if (item != '?' && item != '[') return folded(item) == code;
    if (paths_ && code == '/') return false;
    if (item == '?') return true;
    const BracketSet set = take_set(part, code, options_);
    if (!set.is_closed) return !paths_ && code == '[';
    return set.holds && !(paths_ && set.has_unknown_class);
  }

  [[nodiscard]] char32_t folded(char32_t code) const {
    return options_.ignore_case && code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code;
  }

  std::string_view glob_;
  std::string_view name_;
  GlobOptions options_;
  bool paths_;  // Whether wildcards stop at slashes.
};

// Strings that occur in "/" + name + "\0" for every name that matches `glob`. The slash and the NUL mark the
// name's two ends.
std::vector<std::string> required_literals(std::string_view glob, GlobSyntax syntax) {
  std::vector<std::string> literals{"/"};
  while (!glob.empty()) {
    const char item = glob[0];
    glob.remove_prefix(1);
    if (item == '\\' && !glob.empty()) {
      literals.back() += glob[0];
      glob.remove_prefix(1);
    } else if (item == '*' || item == '?' || item == '[' || (item == '{' && syntax == GlobSyntax::ripgrep)) {
      if (item == '[') take_set(glob);
      if (item == '{') glob.remove_prefix(end_of_alternative(glob, false) + 1);  // `npos` + 1 is 0.
      if (item == '*' && glob.starts_with("*/")) glob.remove_prefix(2);  // `**/` may match nothing at all.
      literals.emplace_back();
    } else {
      literals.back() += item;
    }
  }
  literals.back() += '\0';
  std::erase(literals, "");
  return literals;
}

}  // namespace

bool glob_matches(std::string_view glob, std::string_view name, GlobOptions options) {
  return GlobMatcher(glob, name, options).matches();
}

std::string_view glob_fault(std::string_view glob) {
  if (glob.empty()) return "it is empty";
  std::size_t open_braces = 0;
  while (!glob.empty()) {
    const char item = glob[0];
    glob.remove_prefix(1);
    if (item == '\\') {
      if (glob.empty()) return "it ends in a backslash";
      glob.remove_prefix(1);
    } else if (item == '[') {
      const BracketSet set = take_set(glob);
      if (!set.is_closed) return "a '[' is never closed";
      if (set.has_backward_range) return "a set has a range that runs backwards";
      if (set.has_unknown_class) return "a set has an unknown class";
    } else if (item == '{') {
      ++open_braces;
    } else if (item == '}' && open_braces-- == 0) {
      return "a '}' closes no '{'";
    }
  }
  return open_braces > 0 ? "a '{' is never closed" : "";
}

GlobRule GlobRule::parse(std::string_view line) {
  const bool negated = line.starts_with('!');
  if (negated) line.remove_prefix(1);
  const bool folders_only = line.ends_with('/');
  if (folders_only) line.remove_suffix(1);
  return {std::string(line.substr(line.starts_with('/') ? 1 : 0)), negated, folders_only,
          line.find('/') != npos};
}

GlobList::GlobList(std::vector<GlobRule> rules, GlobOptions options)
    : rules_(std::move(rules)), options_(options) {
  if (rules_.empty()) return;
  const Case letter_case = options.ignore_case ? Case::ascii : Case::sensitive;
  StringSet chosen;
  // Every path holds the slash and the NUL that mark its ends, so those alone are the last choice.
  const auto cost = [&](const std::string& literal) {
    const std::uint32_t number = chosen.find(literal, chosen.hash(literal));
    const std::size_t uses = number == StringSet::absent ? 0 : rules_by_literal_[number].size();
    return std::tuple(literal == "/" || literal[0] == '\0', uses, npos - literal.size());
  };
  for (std::uint32_t rule = 0; rule < rules_.size(); ++rule) {
    const auto literals = required_literals(detail::fold(rules_[rule].glob, letter_case), options.syntax);
    const std::string& literal = *std::ranges::min_element(literals, {}, cost);
    const std::uint32_t number = chosen.add(literal);
    rules_by_literal_.resize(chosen.strings().size());
    rules_by_literal_[number].push_back(rule);
  }
  literals_ =
      detail::Plan::make_finder(chosen.take(), {.mode = Mode::overlapping, .ignore_case = letter_case});
}

std::vector<std::uint32_t> GlobList::candidates_for(std::string_view path) const {
  if (!literals_) return {};
  std::string text(path.size() + 2, '\0');
  text[0] = '/';
  path.copy(&text[1], path.size());
  std::vector<std::uint32_t> candidates;
  for (const Match match : literals_->matches(text))
    std::ranges::copy(rules_by_literal_[match.pattern], std::back_inserter(candidates));
  std::ranges::sort(candidates, std::greater());
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  return candidates;
}

const GlobRule* GlobList::last_match(std::string_view path, bool is_folder) const {
  for (const std::uint32_t number : candidates_for(path)) {
    const GlobRule& rule = rules_[number];
    if (rule.folders_only && !is_folder) continue;
    // In git, a rule without an anchor matches the last name. In GNU grep it matches the whole path, or all
    // that follows any run of slashes.
    std::size_t begin = rule.anchored || options_.syntax == GlobSyntax::fnmatch ? 0 : path.rfind('/') + 1;
    do {
      if (glob_matches(rule.glob, path.substr(begin), options_)) return &rule;
      begin = path.find_first_not_of('/', path.find('/', begin));
    } while (!rule.anchored && begin != npos);
  }
  return nullptr;
}

}  // namespace dowse::io
