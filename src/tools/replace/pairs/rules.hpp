// The pairs as finders, ready for any text.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/find.hpp>
#include <dowse/replace.hpp>

#include "cli/format.hpp"
#include "cli/hints.hpp"
#include "engine/planner/plan.hpp"
#include "io/encoding.hpp"
#include "io/input.hpp"
#include "io/parallel/chunks.hpp"
#include "simd/lines.hpp"
#include "text/utf8.hpp"
#include "tools/replace/pairs/pairs.hpp"

namespace dowse::replace {

/// The pairs, ready for texts with one kind of line end.
struct Rule {
  Finder finder;
  Replacements replacements;
};

inline std::vector<std::string_view> items(const detail::PatternList& list) {
  std::vector<std::string_view> views(list.size());
  for (std::size_t i = 0; i < list.size(); ++i) views[i] = list[i];
  return views;
}

inline bool has(const detail::PatternList& list, char byte) {
  return list.joined().find(byte) != npos;
}

inline std::string with_crlf(std::string_view item) {
  std::string result;
  for (const char c : item) result.append(c == '\n' ? "\r" : "").push_back(c);
  return result;
}

// Whether the pairs have line breaks that are to follow a text's.
inline bool follows_line_ends(const Pairs& pairs, const Settings& settings) {
  return !settings.raw && (has(pairs.patterns, '\n') || has(pairs.replacements, '\n')) &&
         !has(pairs.patterns, '\r') && !has(pairs.replacements, '\r');
}

// The rule for a text that begins with lines that end in `crlf`, or not. It may go on with the other kind,
// so an OLD that spans lines is sought in both forms.
inline Rule rule_of(const Pairs& pairs, const Settings& settings, bool crlf) {
  const auto compile = [&](const Pairs& forms) {
    return Rule{Finder::any_of(items(forms.patterns), pairs.matching), items(forms.replacements)};
  };
  if (!follows_line_ends(pairs, settings)) return compile(pairs);
  Pairs forms;
  const auto add = [&](std::size_t i, bool as_crlf) {
    forms.patterns.add(as_crlf ? with_crlf(pairs.patterns[i]) : pairs.patterns[i]);
    forms.replacements.add(as_crlf ? with_crlf(pairs.replacements[i]) : pairs.replacements[i]);
  };
  for (std::size_t i = 0; i < pairs.patterns.size(); ++i) {
    add(i, crlf);
    // Between CR and LF, an OLD would pass for a whole word whatever stood before it.
    const bool could_split = crlf && settings.whole_words && pairs.patterns[i].starts_with('\n');
    if (pairs.patterns[i].find('\n') != npos && !could_split) add(i, !crlf);
  }
  return compile(forms);
}

inline bool lines_end_in_crlf(std::string_view head) {
  const std::string_view text = head.substr(0, std::size_t{32} << 10);  // A head's own length varies.
  static const Finder crlf("\r\n");
  const std::size_t line_ends = simd::count_byte(text, '\n');
  return line_ends > 0 && crlf.count(text) == line_ends;
}

/// The pairs, ready for any text, and what is known about them. Threads may share the rules.
class Rules {
 public:
  Rules(const Pairs& pairs, const Settings& its_settings)
      : settings(its_settings),
        lf_rule(rule_of(pairs, settings, false)),
        // Whoever names UTF-8 knows that any other bytes are only strays. The parser of JSON checks for
        // itself.
        assumes_utf8(!settings.raw && !settings.has_fields() && !io::names_utf8(settings.encoding)),
        seeks_non_ascii(!detail::is_ascii(pairs.patterns.joined()) ||
                        pairs.matching.normalize >= Normalize::compatible),
        writes_non_ascii(!detail::is_ascii(pairs.replacements.joined())),
        spans_lines(!settings.has_fields() && has(folded_olds, pairs.matching.ignore_spacing ? ' ' : '\n')),
        near_misses(
            settings.gives_hints() ? std::vector{&pairs.patterns} : std::vector<const detail::PatternList*>(),
            pairs.matching, {}) {
    // The line ends between records say nothing about those in their strings.
    if (follows_line_ends(pairs, settings) && !settings.has_fields())
      crlf_rule_ = rule_of(pairs, settings, true);
  }

  /// Unless a pair has a CR itself, the line breaks of an OLD match LF or CRLF. Those of a NEW follow the
  /// match's, or if it has none, those at the beginning of the text.
  [[nodiscard]] const Rule& for_text(const io::Input& input) const {
    return crlf_rule_ && lines_end_in_crlf(input.head()) ? *crlf_rule_ : lf_rule;
  }

  /// How to cut a text. With `skips_holes`, the holes of a sparse file are left out, unless zeros alone hold
  /// a match. The margins have as many zeros as a match can take in.
  [[nodiscard]] io::ChunkOptions chunk_options(const io::Input& input, bool skips_holes) const {
    const Finder& finder = for_text(input).finder;
    const std::size_t reach = detail::Plan::of(finder).lookahead();
    const bool skips = skips_holes && input.file().has_hole() && !finder.contains(std::string(reach, '\0'));
    const std::size_t margin = detail::longest_character + (skips ? reach : 0);
    return {
        .cut = io::Cut::short_lines, .margin_before = margin, .margin_after = margin, .skips_holes = skips};
  }

  /// Finds an OLD that is stored as UTF-16 or UTF-32 among other bytes, where it would be left behind. The
  /// finder is built when it is first asked for.
  [[nodiscard]] const Finder& utf16_forms() const {
    return utf16_forms_.get([this] {
      const Options matching = settings.matching();
      // One character beside a NUL byte is no sign of those encodings.
      const auto is_single = [](std::string_view s) { return detail::decode_utf8(s, 0).size == s.size(); };
      std::vector<std::string> forms;
      Buffer form;
      for (const char* encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
        io::Converter converter("UTF-8", encoding);
        for (std::string_view old : items(folded_olds)) {
          // Spacing has too many forms to list, so the longest word stands for its OLD.
          auto words = cli::split(matching.ignore_spacing ? old : "");
          std::erase_if(words, is_single);
          if (!words.empty()) old = std::ranges::max(words, {}, &std::string_view::size);
          if (is_single(old)) continue;
          form.clear();
          if (converter.convert(old, form) == io::Converter::Stop::done) forms.emplace_back(form.view());
        }
      }
      return Finder::any_of(forms, {.ignore_case = std::min(matching.ignore_case, Case::ascii)});
    });
  }

  const Settings& settings;
  /// The rule for a text whose lines end in LF.
  const Rule lf_rule;
  /// Each OLD as the engines compare it.
  const detail::PatternList& folded_olds = detail::Plan::of(lf_rule.finder).patterns();
  /// Whether a text that is not decoded is only assumed to be UTF-8, so that its bytes have to bear that out.
  const bool assumes_utf8;
  /// Whether some OLD may match text that is not ASCII, spacing aside, and whether some NEW is not ASCII.
  const bool seeks_non_ascii;
  const bool writes_non_ascii;
  /// Whether a match can hold a line end. If not, threads can work on different lines.
  const bool spans_lines;
  const cli::NearMisses near_misses;

 private:
  std::optional<Rule> crlf_rule_;
  Lazy<Finder> utf16_forms_;
};

}  // namespace dowse::replace
