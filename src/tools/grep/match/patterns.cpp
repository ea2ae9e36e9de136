#include "tools/grep/match/patterns.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include <dowse/find.hpp>

#include "cli/format.hpp"
#include "cli/input_flags.hpp"
#include "engine/dense/tiny_patterns.hpp"
#include "io/list_file.hpp"
#include "simd/lines.hpp"
#include "text/utf8.hpp"

namespace dowse::grep {
namespace {

void add_pattern(std::string_view pattern, const Settings& settings, detail::PatternList& patterns) {
  const bool blank =
      settings.hex ? pattern.find_first_not_of(" \t") == std::string_view::npos : pattern.empty();
  if (!blank || !settings.by_occurrence()) patterns.add(pattern);
}

void add_argument(std::string_view text, const Settings& settings, detail::PatternList& patterns) {
  for (std::size_t begin = 0, end = 0; begin <= text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    add_pattern(text.substr(begin, end - begin), settings, patterns);
  }
}

void add_list(const io::ListFile& list, const Settings& settings, detail::PatternList& patterns) {
  // Room is reserved only for the first list: to do so for each would copy the earlier ones each time.
  const std::size_t line_ends = simd::count_byte(list.text(), '\n');
  if (patterns.size() == 0) patterns.reserve(line_ends + 1, list.text().size() - line_ends);
  for (const std::string_view pattern : list) add_pattern(pattern, settings, patterns);
}

void hint_at_list(const io::ListFile& list, const Settings& settings, cli::HintLog& hints) {
  std::size_t line = 0;
  std::size_t first_blank_line = 0;
  bool all_end_in_space = list.text().find_first_not_of(" \t\r\n") != npos;
  for (const std::string_view pattern : list) {
    ++line;
    if (pattern.empty() && first_blank_line == 0) first_blank_line = line;
    all_end_in_space =
        all_end_in_space && (pattern.empty() || pattern.ends_with(' ') || pattern.ends_with('\t'));
  }
  if (first_blank_line > 0 && !settings.by_occurrence() && !settings.whole_lines) {
    hints.add(cli::Cause::sloppy_list, list.name(),
              cli::format("line {} is blank, and an empty pattern matches {}", first_blank_line,
                          settings.whole_words ? "between any two non-word characters" : "every line"));
  }
  if (all_end_in_space && !settings.raw_texts()) {
    hints.add(cli::Cause::sloppy_list, list.name(),
              "every pattern of this list ends in a space or a tab, which has to match too");
  }
}

// The bytes that pairs of hex digits stand for.
std::string from_hex(std::string_view pattern) {
  std::string bytes;
  for (std::size_t at = 0; (at = pattern.find_first_not_of(" \t", at)) != std::string_view::npos; at += 2) {
    const std::string_view pair = pattern.substr(at, 2);
    unsigned char byte = 0;
    if (std::from_chars(pair.data(), pair.data() + pair.size(), byte, 16).ptr - pair.data() != 2) {
      throw std::invalid_argument(cli::format("--hex: '{}' is not made of pairs of hex digits", pattern));
    }
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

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

detail::PatternList gather_patterns(std::span<const PatternSource> sources, const Settings& settings,
                                    ListHints& hints) {
  detail::PatternList patterns;
  const auto note_encoding = [&](std::string_view text, std::string_view name) {
    if (hints.non_utf8_source.empty() && !detail::is_utf8(text)) hints.non_utf8_source = name;
  };
  for (const PatternSource& source : sources) {
    if (!source.is_file) {
      const std::string text = cli::decoded_argument(source.text, settings.list_options().named_encoding());
      add_argument(text, settings, patterns);
      note_encoding(text, "the pattern");
      continue;
    }
    const io::ListFile list(std::string(source.text), settings.list_options());
    add_list(list, settings, patterns);
    if (settings.no_messages) continue;
    hint_at_list(list, settings, hints.log);
    note_encoding(list.text(), list.name());
  }
  return patterns;
}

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
