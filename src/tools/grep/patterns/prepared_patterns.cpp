#include "tools/grep/patterns/prepared_patterns.hpp"

#include <dowse/find.hpp>

#include "engine/dense/tiny_patterns.hpp"
#include "text/utf8.hpp"

namespace dowse::grep {
namespace {

std::string_view all_bytes(const detail::PatternList& patterns) {
  return patterns.size() == 0 ? std::string_view() : std::string_view(patterns[0].data(), patterns.bytes());
}

/// Whether a pattern that holds one of the tiny patterns matches only where that one does too. Under
/// Unicode's case folding, an invalid pattern does not match inside a character.
bool tiny_patterns_are_valid(const detail::PatternList& patterns) {
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    if (patterns[index].size() <= detail::TinyPatterns::longest && !detail::is_utf8(patterns[index]))
      return false;
  }
  return true;
}

void inspect(const Settings& settings, const detail::PatternList& patterns, PatternFacts& facts) {
  facts.all_ascii = detail::is_ascii(all_bytes(patterns));
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    const std::string_view pattern = patterns[index];
    facts.has_empty |= pattern.empty();
    facts.matches_zeros |= pattern.find_first_not_of('\0') == npos;
  }
  facts.matches_every_line = facts.has_empty && !settings.whole_words && !settings.whole_lines;
  facts.selects_nothing =
      settings.invert ? facts.matches_every_line && patterns.bytes() == 0 : patterns.size() == 0;
}

void drop_needless(const Settings& settings, bool shows_matches, detail::PatternList& patterns,
                   PatternFacts& facts) {
  // No line holds the byte that ends lines.
  const bool drop_nul =
      (settings.detects_binary() || settings.line_end == '\0') && all_bytes(patterns).find('\0') != npos;
  const bool any_match_will_do = !shows_matches && !settings.whole_words && !settings.whole_lines &&
                                 !settings.algorithm && !settings.normalizes();
  // A longer pattern that holds a tiny one selects no further line, and in a dictionary nearly all do.
  const bool drop_longer = any_match_will_do && (!settings.ignore_case || tiny_patterns_are_valid(patterns));
  const detail::TinyPatterns tiny = drop_longer ? detail::TinyPatterns(patterns) : detail::TinyPatterns();
  if (facts.matches_every_line || drop_nul || tiny.many()) {
    detail::PatternList others;
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      const std::string_view pattern = patterns[index];
      const bool needless =
          pattern.empty() ? facts.matches_every_line
                          : (drop_nul && pattern.find('\0') != npos) ||
                                (pattern.size() > detail::TinyPatterns::longest && tiny.found_in(pattern));
      if (!needless) others.add(pattern);
    }
    patterns = std::move(others);
  }
  if (any_match_will_do && !facts.matches_every_line && !settings.ignore_case && patterns.bytes() == 1)
    facts.only_byte = all_bytes(patterns)[0];
}

}  // namespace

PreparedPatterns prepare_patterns(detail::PatternList patterns, const Settings& settings,
                                  bool shows_matches) {
  PreparedPatterns prepared{std::move(patterns), {}, {}};
  auto& [searched, typed, facts] = prepared;
  if (settings.by_occurrence() && (settings.ignore_case || settings.normalizes() || settings.whole_lines ||
                                   settings.hex || settings.also_utf16))
    typed = searched;
  if (settings.hex) {
    searched = {};
    for (std::size_t index = 0; index < typed->size(); ++index) searched.add(from_hex((*typed)[index]));
  }
  inspect(settings, searched, facts);
  if (!settings.by_occurrence()) drop_needless(settings, shows_matches, searched, facts);
  return prepared;
}

}  // namespace dowse::grep
