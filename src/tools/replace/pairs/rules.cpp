#include "tools/replace/pairs/rules.hpp"

#include <string>
#include <vector>

#include "engine/planner/plan.hpp"
#include "io/encoding.hpp"
#include "text/utf8.hpp"

namespace dowse::replace {
namespace {

using Items = std::vector<std::string_view>;

Items items(const detail::PatternList& list) {
  Items views(list.size());
  for (std::size_t i = 0; i < list.size(); ++i) views[i] = list[i];
  return views;
}

template <class Test>
bool every(const detail::PatternList& list, Test test) {
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (!test(list[i])) return false;
  }
  return true;
}

bool has(const detail::PatternList& list, char byte) {
  return !every(list, [byte](std::string_view item) { return item.find(byte) == npos; });
}

std::string with_crlf(std::string_view item) {
  std::string result;
  for (const char c : item) result.append(c == '\n' ? "\r" : "").push_back(c);
  return result;
}

// Whether the pairs have line breaks that are to follow a text's.
bool follows_line_ends(const Pairs& pairs, const Settings& settings) {
  return !settings.raw && (has(pairs.patterns, '\n') || has(pairs.replacements, '\n')) &&
         !has(pairs.patterns, '\r') && !has(pairs.replacements, '\r');
}

Rule rule_of(const Pairs& pairs) {
  return {Finder::any_of(items(pairs.patterns), pairs.matching), items(pairs.replacements)};
}

// The rule for a text that begins with lines that end in `crlf`, or not. It may go on with the other kind,
// so an OLD that spans lines is sought in both forms.
Rule rule_for_line_ends(const Pairs& pairs, const Settings& settings, bool crlf) {
  Pairs forms;
  forms.matching = pairs.matching;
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
  return rule_of(forms);
}

bool lines_end_in_crlf(std::string_view head) {
  const std::string_view text = head.substr(0, std::size_t{32} << 10);  // A head's own length varies.
  std::size_t at = text.find('\n');
  if (at == npos) return false;
  for (; at != npos; at = text.find('\n', at + 1)) {
    if (at == 0 || text[at - 1] != '\r') return false;
  }
  return true;
}

}  // namespace

Rules::Rules(const Pairs& pairs, const Settings& settings)
    : plain_(follows_line_ends(pairs, settings) ? rule_for_line_ends(pairs, settings, false)
                                                : rule_of(pairs)),
      // Whoever names UTF-8 knows that any other bytes are only strays.
      assumes_utf8_(!settings.raw && !io::names_utf8(settings.encoding)),
      whole_words_(settings.whole_words),
      seeks_non_ascii_(!every(pairs.patterns, detail::is_ascii)),
      writes_non_ascii_(!every(pairs.replacements, detail::is_ascii)),
      takes_binary_as_text_(settings.binary_files == BinaryFiles::as_text),
      raw_(settings.raw),
      spans_lines_(has(pairs.patterns, '\n')),
      matches_zeros_(
          !every(pairs.patterns, [](std::string_view old) { return old.find_first_not_of('\0') != npos; })),
      near_misses_(settings.raw || settings.no_messages ? std::vector<const detail::PatternList*>()
                                                        : std::vector{&pairs.patterns},
                   pairs.matching, false) {
  if (follows_line_ends(pairs, settings)) crlf_.emplace(rule_for_line_ends(pairs, settings, true));
}

io::ChunkOptions Rules::chunk_options(const io::Input& input, bool skips_holes) const {
  const bool skips = skips_holes && !matches_zeros_ && input.file().has_hole();
  const std::size_t margin =
      detail::longest_character + (skips ? 3 * detail::Plan::of(for_text(input).finder).max_lookahead() : 0);
  return {.cut = io::Cut::short_lines, .margin_before = margin, .margin_after = margin, .skips_holes = skips};
}

const Finder& Rules::utf16_forms() const {
  std::call_once(utf16_forms_made_, [this] {
    const detail::Plan& plan = detail::Plan::of(plain_.finder);
    std::vector<std::string> forms;
    Buffer form;
    for (const char* encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
      io::Converter converter("UTF-8", encoding);
      for (std::size_t i = 0; i < plan.patterns().size(); ++i) {
        std::string_view old = plan.patterns()[i];
        // One character beside a NUL byte is no sign of those encodings.
        if (detail::decode_utf8(old, 0).size == old.size()) continue;
        form.clear();
        if (converter.convert(old, form) == io::Converter::Stop::done) forms.emplace_back(form.view());
      }
    }
    const bool folds = plan.options().ignore_case != Case::sensitive;
    utf16_forms_ = Finder::any_of(forms, {.ignore_case = folds ? Case::ascii : Case::sensitive});
  });
  return *utf16_forms_;  // NOLINT(bugprone-unchecked-optional-access)
}

const Rule& Rules::for_text(const io::Input& input) const {
  return crlf_ && lines_end_in_crlf(input.head()) ? *crlf_ : plain_;
}

}  // namespace dowse::replace
