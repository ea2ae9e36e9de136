#include "io/walk/glob.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <utility>

#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::io {
namespace {

// A stray byte gets a code that no character has.
constexpr char32_t stray_byte = 0x110000;

char32_t take_character(std::string_view& text, GlobUnit unit) {
  detail::Character character = detail::decode_utf8(text, 0);
  if (character.size == 0 || (character.size > 1 && unit == GlobUnit::byte))
    character = {stray_byte + static_cast<unsigned char>(text[0]), 1};
  text.remove_prefix(character.size);
  return character.code;
}

bool in_class(std::string_view name, char32_t code) {
  if (code >= stray_byte) return false;
  if (code >= 0x80) {
    const bool letter = detail::is_word_character(code);
    const bool capital = detail::simple_fold(code) != code;
    return name == "print" || name == "graph" || (name == "upper" && capital) ||
           (name == "punct" && !letter) ||
           (letter && (name == "alpha" || name == "alnum" || (name == "lower" && !capital)));
  }
  // The programs never leave the C locale.
  static constexpr std::pair<std::string_view, int (*)(int)> classes[] = {
      {"alnum", ::isalnum}, {"alpha", ::isalpha}, {"blank", ::isblank}, {"cntrl", ::iscntrl},
      {"digit", ::isdigit}, {"graph", ::isgraph}, {"lower", ::islower}, {"print", ::isprint},
      {"punct", ::ispunct}, {"space", ::isspace}, {"upper", ::isupper}, {"xdigit", ::isxdigit}};
  for (const auto& [known, has] : classes) {
    if (known == name) return has(static_cast<int>(code)) != 0;
  }
  return false;
}

// Takes a set from just after its `[`, and tells whether it holds `code`. Nothing, if it is never closed.
// It clears `is_sound` if a member of the set can match nothing.
std::optional<bool> take_set(std::string_view& glob, char32_t code, GlobUnit unit, bool* is_sound = nullptr) {
  const bool negated = glob.starts_with('!') || glob.starts_with('^');
  std::string_view rest = glob.substr(negated ? 1 : 0);
  const auto take_member = [&] {
    if (rest.size() > 1 && rest[0] == '\\') rest.remove_prefix(1);
    return take_character(rest, unit);
  };
  bool held = false;
  for (bool first = true; !rest.empty(); first = false) {
    if (rest[0] == ']' && !first) {
      glob = rest.substr(1);
      return held != negated;
    }
    if (const std::size_t end = rest.starts_with("[:") ? rest.find(":]", 2) : rest.npos; end != rest.npos) {
      const std::string_view name = rest.substr(2, end - 2);
      held |= in_class(name, code);
      // Every class holds one of these.
      if (is_sound != nullptr)
        *is_sound &= std::ranges::any_of("aA0.\t", [&](char c) { return in_class(name, c); });
      rest.remove_prefix(end + 2);
      continue;
    }
    const char32_t low = take_member();
    char32_t high = low;
    if (rest.size() > 1 && rest[0] == '-' && rest[1] != ']') {
      rest.remove_prefix(1);
      high = take_member();
    }
    held |= low <= code && code <= high;
    if (is_sound != nullptr) *is_sound &= low <= high;
  }
  return std::nullopt;
}

// The position of the `,` or `}` that ends the alternative which `glob` begins with; `npos` if there is none.
std::size_t end_of_alternative(std::string_view glob, bool at_comma) {
  std::size_t depth = 0;
  for (std::string_view rest = glob; !rest.empty();) {
    const char item = rest[0];
    if (depth == 0 && (item == '}' || (at_comma && item == ','))) return glob.size() - rest.size();
    rest.remove_prefix(item == '\\' && rest.size() > 1 ? 2 : 1);
    if (item == '[') take_set(rest, 0, GlobUnit::byte);
    depth += item == '{' ? 1 : item == '}' ? -1 : 0;
  }
  return std::string_view::npos;
}

// Thompson's simulation, turned round: for each item of the glob in turn, it keeps the set of positions in
// the name up to which the glob so far can match. Nothing is ever tried twice.
class Simulation {
 public:
  Simulation(std::string_view glob, std::string_view name, GlobUnit unit, GlobSyntax syntax)
      : glob_(glob), name_(name), unit_(unit), syntax_(syntax), paths_(syntax != GlobSyntax::fnmatch) {}

  [[nodiscard]] bool matches() const {
    Positions reached(name_.size() + 1, 0);
    reached[0] = 1;
    advance(glob_, reached, 0);
    return reached.back() != 0;
  }

 private:
  using Positions = std::string;  // a flag for each
  static constexpr std::size_t npos = std::string_view::npos;
  static constexpr int max_depth = 100;  // Deeper braces are text.

  // NOLINTNEXTLINE(misc-no-recursion)
  void advance(std::string_view part, Positions& reached, int depth) const {
    while (!part.empty() && reached.find('\1') != npos) {
      const bool braces = part[0] == '{' && syntax_ == GlobSyntax::ripgrep && depth < max_depth;
      const std::size_t close = braces ? end_of_alternative(part.substr(1), false) : npos;
      if (close == npos) {
        part[0] == '*' ? take_stars(part, reached) : take_one(part, reached);
        continue;
      }
      const Positions before = std::exchange(reached, Positions(reached.size(), 0));
      for (std::size_t begin = 1, size = 0; begin <= close + 1; begin += size + 1) {
        size = end_of_alternative(part.substr(begin), true);
        Positions own = before;
        advance(part.substr(begin, size), own, depth + 1);
        for (std::size_t at = 0; at < own.size(); ++at)
          reached[at] = static_cast<char>(reached[at] | own[at]);
      }
      part.remove_prefix(close + 2);
    }
  }

  void take_stars(std::string_view& part, Positions& reached) const {
    const std::size_t offset = part.data() - glob_.data();
    const std::size_t stars = std::min(part.find_first_not_of('*'), part.size());
    part.remove_prefix(stars);
    const std::string_view openers = syntax_ == GlobSyntax::ripgrep ? "/{," : "/";
    const bool after_slash = offset == 0 || openers.find(glob_[offset - 1]) != npos;
    const bool any_folders = paths_ && stars > 1 && after_slash && (part.empty() || part[0] == '/');
    if (any_folders && !part.empty()) {
      part.remove_prefix(1);
      for (std::size_t at = reached.find('\1'); (at = name_.find('/', at)) != npos;) reached[++at] = 1;
      return;
    }
    for (std::string_view rest = name_; !rest.empty();) {
      const bool live = reached[name_.size() - rest.size()] != 0;
      const bool crosses = take_character(rest, unit_) != '/' || !paths_ || any_folders;
      if (live && crosses) reached[name_.size() - rest.size()] = 1;
    }
  }

  // Takes one item that stands for one character.
  void take_one(std::string_view& part, Positions& reached) const {
    const std::string_view item = part;
    for (std::size_t at = reached.size(); at-- > 0;) {
      if (std::exchange(reached[at], 0) == 0 || at == name_.size()) continue;
      std::string_view rest = name_.substr(at);
      part = item;
      if (accepts(part, take_character(rest, unit_))) reached[name_.size() - rest.size()] = 1;
    }
  }

  bool accepts(std::string_view& part, char32_t code) const {
    const char32_t item = take_character(part, unit_);
    const bool wildcard_may = !paths_ || code != '/';
    if (item == '?') return wildcard_may;
    if (item == '[') return take_set(part, code, unit_).value_or(!paths_ && code == '[') && wildcard_may;
    if (item == '\\') return !part.empty() && take_character(part, unit_) == code;
    return item == code;
  }

  std::string_view glob_;
  std::string_view name_;
  GlobUnit unit_;
  GlobSyntax syntax_;
  bool paths_;
};

}  // namespace

bool glob_matches(std::string_view glob, std::string_view name, GlobUnit unit, GlobSyntax syntax) {
  return Simulation(glob, name, unit, syntax).matches();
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
      bool is_sound = true;
      if (!take_set(glob, 0, GlobUnit::character, &is_sound).has_value()) return "a '[' is never closed";
      if (!is_sound) return "a set has a range that runs backwards, or a class that is not known";
    } else if (item == '{') {
      ++open_braces;
    } else if (item == '}' && open_braces-- == 0) {
      return "a '}' closes no '{'";
    }
  }
  return open_braces > 0 ? "a '{' is never closed" : "";
}

std::vector<std::string> glob_literals(std::string_view glob, GlobSyntax syntax) {
  std::vector<std::string> literals{"/"};
  while (!glob.empty()) {
    const char item = glob[0];
    glob.remove_prefix(1);
    if (item == '\\' && !glob.empty()) {
      literals.back() += glob[0];
      glob.remove_prefix(1);
    } else if (item == '{' && syntax == GlobSyntax::ripgrep) {
      const std::size_t close = end_of_alternative(glob, false);
      if (close != std::string_view::npos) glob.remove_prefix(close + 1);
      literals.emplace_back();
    } else if (item == '*' || item == '?' || item == '[') {
      if (item == '[') take_set(glob, 0, GlobUnit::byte);
      if (item == '*' && glob.starts_with("*/"))
        glob.remove_prefix(2);  // It may stand for nothing, slash and all.
      literals.emplace_back();
    } else {
      literals.back() += item;
    }
  }
  literals.back() += '\0';
  std::erase_if(literals, [](const std::string& literal) { return literal.empty(); });
  return literals;
}

}  // namespace dowse::io
