#include "tools/grep/match/patterns.hpp"

#include <algorithm>
#include <stdexcept>

#include <dowse/find.hpp>

#include "cli/format.hpp"
#include "cli/input_flags.hpp"
#include "engine/dense/tiny_patterns.hpp"
#include "simd/lines.hpp"
#include "text/fold.hpp"
#include "text/utf8.hpp"

namespace dowse::grep {
namespace {

void add_pattern(std::string_view pattern, const Settings& settings, detail::PatternList& patterns) {
  const bool blank =
      settings.hex ? pattern.find_first_not_of(" \t") == std::string_view::npos : is_blank(pattern, settings);
  if (!blank || !settings.by_occurrence()) patterns.add(blank ? "" : pattern);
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
    if (first_blank_line == 0 && is_blank(pattern, settings)) first_blank_line = line;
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

Signature from_hex(std::string_view pattern) {
  constexpr std::string_view digits = "0123456789abcdef?";
  constexpr std::size_t wildcard = digits.find('?');
  const auto refuse = [&](std::string_view why) {
    throw std::invalid_argument(cli::format("'{}' {}", pattern, why));
  };
  const std::string lower = detail::fold(pattern, Case::ascii);
  Signature signature;
  for (std::size_t at = 0; (at = lower.find_first_not_of(" \t\n", at)) != npos; at += 2) {
    const std::size_t high = digits.find(lower[at]);
    const std::size_t low = digits.find(lower[at + 1]);
    if (high == npos || low == npos) refuse("is not made of pairs of hex digits or ?");
    if (high != wildcard || low != wildcard)
      signature.compared.push_back(static_cast<std::uint8_t>(signature.bytes.size()));
    signature.bytes += static_cast<char>(high % 16 << 4 | low % 16);
    signature.masks += static_cast<char>((high == wildcard ? 0 : 0xF0) | (low == wildcard ? 0 : 0x0F));
  }
  if (signature.masks.find(Signature::whole_byte) == npos)
    refuse("needs at least one byte without a wildcard");
  if (signature.has_wildcards() && signature.bytes.size() > longest_signature)
    refuse(cli::format("has wildcards and is longer than {} bytes", longest_signature));
  return signature;
}

detail::OwnRules rules_for(std::string_view pattern, PatternFlags flags, const Settings& settings) {
  const bool is_hex = (flags & flag::hex) != 0;
  detail::OwnRules rules;
  if ((flags & (flag::any_case | flag::host)) != 0) {
    // Among raw bytes ASCII is folded as ASCII. That is exact for its UTF-16 form too, which then needs no
    // conversion, and it lets the finder take text and hex in one pass.
    const bool is_ascii = is_hex || (settings.bytewise() && detail::is_ascii(pattern));
    rules.ignore_case = settings.unicode && !is_ascii ? Case::unicode : Case::ascii;
  }
  if ((flags & (flag::word | flag::host)) != 0) {
    rules.whole_words = true;
    rules.words = (flags & flag::host) != 0 ? Words::host
                                            : settings.unicode_matching.words(settings.unicode && !is_hex);
  }
  return rules;
}

/// Sorts the forms of the patterns by how they are found.
void add_forms(const Settings& settings, PreparedPatterns& prepared) {
  std::optional<io::Converter> to_utf16;
  Buffer utf16;
  for (std::uint32_t index = 0; index < prepared.given.typed.size(); ++index) {
    std::string_view pattern = prepared.given.typed[index];
    if (pattern.empty()) continue;
    const PatternFlags flags = prepared.given.annotation(index).flags | settings.flags();
    const detail::OwnRules rules = rules_for(pattern, flags, settings);
    const auto new_form = [&](bool is_utf16) {
      prepared.forms.push_back({index, is_utf16});
      return static_cast<std::uint32_t>(prepared.forms.size() - 1);
    };
    const auto add = [&](FormList& list, std::string_view bytes, bool is_utf16) {
      list.patterns.add(bytes, rules);
      list.ids.push_back(new_form(is_utf16));
    };
    if ((flags & flag::hex) == 0) {
      add(prepared.searched, pattern, false);
    } else if (Signature signature = from_hex(pattern); signature.has_wildcards()) {
      signature.rule = detail::Rule::of(signature.bytes, rules, {});
      signature.id = new_form(false);
      prepared.signatures.push_back(std::move(signature));
    } else {
      add(prepared.searched, signature.bytes, false);
    }
    if ((flags & flag::utf16) == 0) continue;
    check_pattern(pattern, flags);
    if (rules.whole_words || (rules.ignore_case && !detail::is_ascii(pattern))) {
      add(prepared.converted, pattern, true);
    } else {
      if (!to_utf16) to_utf16.emplace("UTF-8", "UTF-16LE");
      utf16.clear();
      to_utf16->convert(pattern, utf16);
      add(prepared.searched, utf16.view(), true);
    }
  }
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
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    const std::string_view pattern = patterns[index];
    facts.has_empty |= pattern.empty();
    facts.matches_zeros |=
        pattern.find_first_not_of('\0') == npos || (settings.ignores_spacing() && pattern.find('\0') != npos);
  }
  facts.matches_every_line = facts.has_empty && !settings.whole_words && !settings.whole_lines;
  // Even the empty pattern misses a record that has no string.
  facts.selects_nothing = settings.invert
                              ? facts.matches_every_line && patterns.bytes() == 0 && !settings.has_fields()
                              : patterns.size() == 0;
}

void drop_needless(const Settings& settings, bool shows_matches, detail::PatternList& patterns,
                   PatternFacts& facts) {
  // No line holds the byte that ends lines.
  const bool drop_nul =
      (settings.detects_binary() || settings.line_end == '\0') && patterns.joined().find('\0') != npos;
  const bool any_match_will_do = !shows_matches && !settings.whole_words && !settings.whole_lines &&
                                 !settings.algorithm && !settings.rewrites() && settings.table_flags == 0;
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
      if (!needless) others.add(pattern, patterns.own_rules(index));
    }
    patterns = std::move(others);
  }
  if (any_match_will_do && !facts.matches_every_line && !settings.ignore_case && !settings.has_fields() &&
      patterns.bytes() == 1)
    facts.only_byte = patterns.joined()[0];
}

}  // namespace

bool is_blank(std::string_view pattern, const Settings& settings) {
  return pattern.empty() || (settings.ignores_spacing() && detail::is_invisible(pattern));
}

void check_pattern(std::string_view pattern, PatternFlags flags) {
  if ((flags & flag::hex) != 0) {
    if ((flags & flag::utf16) != 0) throw std::invalid_argument("a pattern in hex has no UTF-16 form");
    from_hex(pattern);
  } else if (pattern.find('\n') != npos) {
    throw std::invalid_argument("its pattern has a line break; write it in hex, with the flag x");
  } else if ((flags & flag::utf16) != 0 && !detail::is_utf8(pattern)) {
    throw std::invalid_argument(cli::format("'{}' is not UTF-8, so it has no UTF-16 form", pattern));
  }
}

Patterns gather_patterns(std::span<const PatternSource> sources, const Settings& settings, ListHints& hints) {
  Patterns patterns;
  const auto note_encoding = [&](std::string_view text, std::string_view name) {
    if (!hints.non_utf8_source.empty() || detail::is_utf8(text)) return;
    if (settings.has_fields())
      throw os::FileError(name, "it is not UTF-8, unlike JSON; name its encoding with --fallback-encoding");
    hints.non_utf8_source = name;
  };
  for (const PatternSource& source : sources) {
    if (!source.is_file) {
      const std::string text = cli::decoded_argument(source.text, settings.list_options().named_encoding());
      add_argument(text, settings, patterns.typed);
      note_encoding(text, "the pattern");
      continue;
    }
    // A table is always text, since a mark before its header would hide a column.
    const io::ListFile list(std::string(source.text),
                            source.is_table && settings.raw ? io::InputOptions() : settings.list_options());
    source.is_table ? add_table(list, settings, patterns) : add_list(list, settings, patterns.typed);
    if (!settings.no_messages && !source.is_table) hint_at_list(list, settings, hints.log);
    note_encoding(list.text(), list.name());
  }
  return patterns;
}

Options options_for(const Settings& settings) {
  const Case folding = settings.unicode ? Case::unicode : Case::ascii;
  return {.mode = settings.overlapping ? Mode::overlapping : Mode::leftmost_longest,
          .ignore_case = settings.ignore_case ? folding : Case::sensitive,
          .whole_words = settings.whole_words || settings.whole_lines,  // A whole line is a whole word too.
          .words = settings.unicode_matching.words(settings.unicode),
          .normalize = settings.unicode_matching.normalize,
          .duplicates = settings.labelled && settings.by_occurrence() ? Duplicates::all : Duplicates::first,
          .ignore_spacing = settings.ignores_spacing()};
}

PreparedPatterns prepare_patterns(Patterns patterns, const Settings& settings, bool shows_matches) {
  PreparedPatterns prepared;
  prepared.given = std::move(patterns);
  detail::PatternList& typed = prepared.given.typed;
  detail::PatternList& searched = prepared.searched.patterns;
  PatternFacts& facts = prepared.facts;
  if (settings.bytewise()) {
    add_forms(settings, prepared);
  } else if (settings.table_flags != 0) {
    for (std::size_t index = 0; index < typed.size(); ++index)
      searched.add(typed[index], rules_for(typed[index], prepared.given.annotation(index).flags, settings));
  } else if (settings.by_occurrence() &&
             (settings.ignore_case || settings.rewrites() || settings.whole_lines)) {
    searched = typed;
  } else {
    std::swap(searched, typed);
  }
  if (!settings.by_occurrence()) prepared.given = {};
  inspect(settings, searched, facts);
  if (!settings.by_occurrence()) drop_needless(settings, shows_matches, searched, facts);
  return prepared;
}

}  // namespace dowse::grep
