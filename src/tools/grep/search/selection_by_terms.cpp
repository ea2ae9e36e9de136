// Selects the lines of a chunk under --and and --not. The rarest term goes first, and most chunks then need
// no other. Each further term is sought only in the lines that are left, or, if those are many, in the whole
// chunk while that is still in the cache. Now and then all terms are counted, to learn which is rarest.
#include <algorithm>

#include "tools/grep/search/line_kernels.hpp"
#include "tools/grep/search/selection.hpp"

namespace dowse::grep {
namespace {

constexpr std::size_t bytes_between_samples = 16 << 20;
// Searching one line costs as much as this many bytes of a whole chunk do.
constexpr std::size_t bytes_per_line_search = 1024;

}  // namespace

bool Selector::mark_term(const io::Chunk& chunk, std::size_t term) {
  return mark_matches(chunk, terms_[term], term_scanners_[term], term_marks_, nullptr);
}

// `any` is whether `term_marks_` has the term's matches.
void Selector::apply_to_all_lines(const io::Chunk& chunk, Selection& selection, std::size_t term, bool any) {
  const std::span<std::uint64_t> selected = selection.selected.words();
  std::uint64_t* const lines = term_marks_.prepare(chunk.text.size());
  if (!any) std::fill_n(lines, selected.size(), 0);
  const simd::SelectedLines found =
      any ? simd::select_lines(lines, selection.ends.words().data(), selected.size(), false)
          : simd::SelectedLines{};
  lines_with_term_[term] = found.count;
  const std::size_t first_end = selection.ends.next(0);
  selection.first_line_terms[term] = first_end != npos && term_marks_.contains(first_end);
  selection.unfinished_line_terms[term] = found.unfinished_line_matches;
  const std::uint64_t flip = terms_.negated(term) ? ~std::uint64_t{0} : 0;
  for (std::size_t word = 0; word < selected.size(); ++word) selected[word] &= lines[word] ^ flip;
  selection.selected_count = term == order_[0] ? found.count : simd::count_bits(selected);
}

void Selector::apply_to_selected_lines(const io::Chunk& chunk, Selection& selection, std::size_t term) {
  for (std::size_t end = selection.selected.next(0); end != npos; end = selection.selected.next(end + 1)) {
    const std::size_t begin = selection.line_begin(end);
    if (term_scanners_.line_holds(term, chunk.text.substr(begin, end + 1 - begin), end - begin) !=
        terms_.negated(term))
      continue;
    selection.selected.flip(end);
    --selection.selected_count;
  }
}

void Selector::select_by_terms(const io::Chunk& chunk, Selection& selection, bool first_is_marked) {
  const std::size_t size = chunk.text.size();
  const std::span<const std::uint64_t> ends = selection.ends.words();
  std::copy(ends.begin(), ends.end(), selection.selected.prepare(size));
  selection.first_line_terms.resize(terms_.size());
  selection.unfinished_line_terms.resize(terms_.size());
  const bool samples = size >= bytes_to_next_sample_;
  bytes_to_next_sample_ = samples ? bytes_between_samples : bytes_to_next_sample_ - size;
  const bool needs_every_term = samples || chunk.continued || chunk.continues;

  apply_to_all_lines(chunk, selection, order_[0], first_is_marked);
  for (const std::size_t term : std::span(order_).subspan(1)) {
    if (needs_every_term || selection.selected_count * bytes_per_line_search > size) {
      apply_to_all_lines(chunk, selection, term, mark_term(chunk, term));
    } else if (selection.selected_count > 0) {
      apply_to_selected_lines(chunk, selection, term);
    }
  }
  if (samples) {
    std::ranges::stable_sort(order_, {}, [&](std::size_t term) {
      return std::pair(terms_.negated(term), lines_with_term_[term]);
    });
  }

  if (keep_matches_ && (selection.selected_count > 0 || settings_.invert))
    mark_matches(chunk, terms_.shown(), *scanner_, term_marks_, &selection.matches);
  if (!settings_.invert) return;
  const std::span<std::uint64_t> selected = selection.selected.words();
  for (std::size_t word = 0; word < selected.size(); ++word) selected[word] ^= ends[word];
  selection.selected_count = selection.line_count() - selection.selected_count;
}

}  // namespace dowse::grep
