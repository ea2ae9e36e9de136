#include "tools/grep/selection.hpp"

#include <algorithm>

#include "simd/lines.hpp"
#include "simd/select_lines.hpp"

namespace dowse::grep {

bool Selector::mark_matches(const io::Chunk& chunk, Selection& selection) {
  const std::size_t size = chunk.text.size();
  const std::size_t words = size / 64 + 1;
  std::uint64_t* begins = selection.selected.prepare(size);
  if (marks_byte()) {
    if (chunk.text.find(*query_.only_byte()) == npos) return false;
    begins[words - 1] = 0;
    simd::mark_byte(chunk.text, *query_.only_byte(), begins);
    return true;
  }
  if (query_.matches_every_line()) {
    std::fill_n(begins, words, ~std::uint64_t{0});
    if (!keep_matches_) return true;
  }

  // An empty match may stand at the very end of a last line that nothing ends.
  const bool open_end = !chunk.continues && chunk.text.back() != settings_.line_end;
  const std::size_t lead = chunk.lead();
  scanner_->reset(chunk.window, lead, lead + size + (open_end ? 1 : 0));
  std::span<const Match> batch = scanner_->next();
  if (!query_.matches_every_line()) {
    if (batch.empty()) return false;
    std::fill_n(begins, words, 0);
  }
  const bool first_is_enough = settings_.first_is_enough() && !settings_.invert;
  for (; !batch.empty(); batch = scanner_->next()) {
    for (const Match& match : batch) {
      const std::size_t begin = match.begin - lead;
      begins[begin / 64] |= std::uint64_t{1} << begin % 64;
      if (keep_matches_ && match.begin < match.end) {
        selection.matches.push_back(
            {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(match.end - lead)});
      }
    }
    if (first_is_enough) break;
  }
  return true;
}

void Selector::select(const io::Chunk& chunk, Selection& selection) {
  const std::string_view text = chunk.text;
  selection.matches.clear();
  selection.any_match = mark_matches(chunk, selection);
  selection.mapped = selection.any_match || settings_.invert || settings_.has_context() ||
                     settings_.line_numbers || chunk.continued || chunk.continues;
  if (!selection.mapped) {
    selection.selected_count = 0;
    selection.first_nul = settings_.detects_binary() ? text.find('\0') : npos;
    return;
  }
  const std::size_t words = text.size() / 64 + 1;
  std::uint64_t* selected = selection.selected.prepare(text.size());
  if (!selection.any_match) std::fill_n(selected, words, 0);
  if (selection.lines_before_word.size() < words) selection.lines_before_word.resize(words);
  const simd::LineTotals totals = simd::select_lines(
      text,
      simd::LineRule{settings_.line_end, settings_.detects_binary(), !chunk.continues, settings_.invert},
      simd::LineMaps{selected, selection.ends.prepare(text.size()), selection.lines_before_word.data()});
  selection.selected_count = totals.selected;
  selection.line_count = totals.lines;
  selection.unfinished_line_matches = totals.unfinished_line_matches;
  selection.first_nul = totals.has_nul ? text.find('\0') : npos;
}

}  // namespace dowse::grep
