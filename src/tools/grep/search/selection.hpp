// Which lines of one chunk are selected. This is the part of the work that threads share.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include <dowse/find.hpp>

#include "io/parallel/chunks.hpp"
#include "os/memory.hpp"
#include "simd/lines.hpp"
#include "tools/grep/match/terms.hpp"
#include "tools/grep/search/line_kernels.hpp"
#include "tools/grep/search/records.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {

// Finding the two ends of one line costs as much as mapping this many bytes.
inline constexpr std::size_t bytes_per_line_lookup = 2048;

inline constexpr std::size_t bytes_between_samples = 16 << 20;
// Searching one line costs as much as this many bytes of a whole chunk do.
inline constexpr std::size_t bytes_per_line_search = 1024;

/// The position in `chunk.with_margins` before which the chunk's matches begin. An empty match may stand at
/// the very end of a last line that nothing ends.
inline std::size_t match_limit(const io::Chunk& chunk, char line_end) {
  const bool open_end = !chunk.continues && chunk.text.back() != line_end;
  return chunk.lead() + chunk.text.size() + (open_end ? 1 : 0);
}

/// A set of positions in a chunk, the one after its last byte included.
class Positions {
 public:
  /// Makes room for a chunk of `size` bytes, and returns the words to fill.
  std::uint64_t* prepare(std::size_t size) {
    used_ = size / 64 + 1;
    if (words_.size() < used_) words_.resize(used_);
    return words_.data();
  }

  [[nodiscard]] std::span<std::uint64_t> words() { return {words_.data(), used_}; }
  [[nodiscard]] bool contains(std::size_t at) const { return (words_[at / 64] >> at % 64 & 1) != 0; }
  void flip(std::size_t at) { words_[at / 64] ^= std::uint64_t{1} << at % 64; }

  /// The first member at or after `from`, or `npos`.
  [[nodiscard]] std::size_t next(std::size_t from) const {
    std::size_t word = from / 64;
    if (word >= used_) return npos;
    std::uint64_t bits = words_[word] & ~std::uint64_t{0} << from % 64;
    while (bits == 0) {
      if (++word == used_) return npos;
      bits = words_[word];
    }
    return word * 64 + std::countr_zero(bits);
  }

  /// One more than the last member before `at`, or 0.
  [[nodiscard]] std::size_t after_previous(std::size_t at) const {
    std::size_t word = at / 64;
    std::uint64_t bits = below(at);
    while (bits == 0 && word > 0) bits = words_[--word];
    return word * 64 + std::bit_width(bits);
  }

  /// The members that come before `at` in its word.
  [[nodiscard]] std::uint64_t below(std::size_t at) const {
    return words_[at / 64] & ~(~std::uint64_t{0} << at % 64);
  }

 private:
  std::vector<std::uint64_t> words_;
  std::size_t used_ = 0;
};

/// What -o prints under --field.
struct DecodedMatch {
  std::string_view text;
  std::size_t offset;    ///< In its string.
  std::size_t line_end;  ///< In the chunk.
};

/// The selected lines of a chunk. A line is known by the position of its end.
struct Selection {
  std::size_t selected_count = 0;
  bool any_match = false;
  /// The position of the first NUL byte that has been read, even past the chunk; or `npos`.
  std::size_t first_nul = npos;
  /// The lines are surveyed if all of them are mapped, or if the lines of later chunks are numbered.
  std::optional<simd::LineSurvey> survey;

  /// Whether the members below are valid. A chunk in which no line can matter is not mapped.
  bool mapped = false;
  /// The ends of all lines. Where few are selected, and no others are printed or numbered, only the ends
  /// around those few are marked.
  Positions ends;
  Positions selected;
  std::vector<std::uint32_t> lines_before_word;
  /// Whether the line that goes on in the next chunk has a match in this one.
  bool unfinished_line_matches = false;
  /// With --and or --not, for a line that spans chunks: the terms in this chunk's part of its first line, and
  /// of the line that goes on.
  TermFlags first_line_terms;
  TermFlags unfinished_line_terms;
  /// The matches that are not empty, if they are to be shown.
  std::vector<Span> matches;
  std::vector<DecodedMatch> decoded_matches;  ///< These are of selected lines only.

  /// Sets whether the line that ends at `end` is selected.
  void select_line(std::size_t end, bool selects) {
    if (selected.contains(end) == selects) return;
    selected.flip(end);
    selected_count += selects ? 1 : -1;
  }

  [[nodiscard]] std::size_t line_count() const { return survey ? survey->lines : 0; }
  [[nodiscard]] std::size_t line_begin(std::size_t end) const { return ends.after_previous(end); }
  [[nodiscard]] std::size_t lines_before(std::size_t at) const {
    return lines_before_word[at / 64] + std::popcount(ends.below(at));
  }
};

/// Fills in selections, on one thread. It searches first, and maps the lines only of a chunk that needs it.
class Selector {
 public:
  /// `keep_matches` is whether the output shows matches within lines.
  Selector(const Settings& settings, const Terms& terms, bool keep_matches)
      : settings_(settings),
        terms_(terms),
        keep_matches_(keep_matches),
        scanner_(terms.shown().scanner()),
        term_scanners_(terms),
        order_(terms.size()),
        lines_with_term_(terms.size()) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  /// If `file_is_rejected`, by --per-file, no line matches.
  void select(const io::Chunk& chunk, Selection& selection, bool file_is_rejected) {
    selection.matches.clear();
    const bool by_terms = settings_.has_line_conditions();
    selection.any_match =
        by_terms ? mark_term(chunk, order_[0])
                 : !file_is_rejected && mark_matches(chunk, terms_.shown(), *scanner_, selection.selected,
                                                     keep_matches_ ? &selection.matches : nullptr);
    const bool needs_all_lines =
        settings_.invert || settings_.has_context() || chunk.continued || chunk.continues;
    selection.mapped = selection.any_match || needs_all_lines;
    selection.selected_count = 0;
    selection.survey.reset();
    if (selection.mapped) {
      if (!needs_all_lines && !by_terms && !settings_.line_numbers &&
          map_matching_lines(chunk.text, selection))
        return;
      map_lines(chunk, selection);
      by_terms ? select_by_terms(chunk, selection, selection.any_match) : select_by_matches(chunk, selection);
    } else if (settings_.line_numbers && !chunk.last) {
      selection.survey = simd::survey_lines(chunk.text, settings_.line_end);
    }
  }

  /// Likewise, for --field. A line that is no record is not selected, even by -v.
  void select(const io::Chunk& chunk, Records& records, Selection& selection, bool file_is_rejected) {
    settings_.has_line_conditions() ? records.require(terms_, term_scanners_)
                                    : records.require(terms_.shown(), *scanner_);
    map_lines(chunk, selection);
    selection.mapped = true;
    selection.selected_count = 0;
    std::fill_n(selection.selected.prepare(chunk.text.size()), selection.ends.words().size(), 0);
    for (const Records::Line& line : records.lines)
      selection.select_line(line.end,
                            line.is_record && (line.passes && !file_is_rejected) != settings_.invert);

    selection.matches.clear();
    selection.decoded_matches.clear();
    if (!keep_matches_ || selection.selected_count == 0) return;
    if (!settings_.only_matching)
      return records.locate_matches(*scanner_, [&](Span span) { selection.matches.push_back(span); });
    records.for_each_match(*scanner_, [&](const Records::String& string, Span span) {
      if (span.begin == span.end) return;
      selection.decoded_matches.push_back({records.text(string).substr(span.begin, span.end - span.begin),
                                           span.begin, records.lines[string.line].end});
    });
  }

  /// Completes the selection with `first_nul`.
  void find_nul(const io::Chunk& chunk, Selection& selection) const {
    const std::string_view text = chunk.text;
    const bool nul_matters =
        selection.mapped || !chunk.last || settings_.binary_files == BinaryFiles::without_match;
    const bool may_hold_nul = selection.survey ? selection.survey->has_nul : nul_matters;
    selection.first_nul = may_hold_nul ? text.find('\0') : npos;
    if (const std::size_t later = chunk.ahead.find('\0'); later != npos) {
      selection.first_nul = std::min(selection.first_nul, text.size() + later);
    }
  }

 private:
  /// Marks where a query's matches begin, unless there are none. Returns whether there are any.
  bool mark_matches(const io::Chunk& chunk, const Query& query, Scanner& scanner, Positions& marks,
                    std::vector<Span>* matches) {
    const std::size_t size = chunk.text.size();
    const std::size_t words = size / 64 + 1;
    std::uint64_t* begins = marks.prepare(size);
    few_matches_.clear();
    if (query.facts().only_byte) {
      if (chunk.text.find(*query.facts().only_byte) == npos) return false;
      begins[words - 1] = 0;
      simd::mark_byte(chunk.text, *query.facts().only_byte, begins);
      return true;
    }
    if (query.facts().matches_every_line) {
      std::fill_n(begins, words, ~std::uint64_t{0});
      if (matches == nullptr) return true;
    }

    const std::size_t lead = chunk.lead();
    scanner.reset(chunk.with_margins, lead, match_limit(chunk, settings_.line_end));
    std::span<const Match> batch = scanner.next();
    if (!query.facts().matches_every_line) {
      if (batch.empty()) return false;
      std::fill_n(begins, words, 0);
    }
    // A chunk from the middle of a line is searched again if the line is printed.
    const auto holds = [&](char byte) { return chunk.text.find(byte) != npos; };
    const bool first_is_enough =
        (settings_.first_is_enough() && !settings_.invert && !settings_.has_line_conditions()) ||
        (chunk.continued && !holds(settings_.line_end) && !(settings_.detects_binary() && holds('\0')));
    for (std::size_t count = 0; !batch.empty(); batch = scanner.next()) {
      count += batch.size();
      const bool are_few = count * bytes_per_line_lookup <= size && !query.facts().matches_every_line;
      if (!are_few) few_matches_.clear();
      for (const Match& match : batch) {
        const std::size_t begin = match.begin - lead;
        begins[begin / 64] |= std::uint64_t{1} << begin % 64;
        if (are_few) few_matches_.push_back(begin);
        if (matches != nullptr && match.begin < match.end) {
          matches->emplace_back(begin, match.end - lead);
        }
      }
      if (first_is_enough) break;
    }
    return true;
  }

  /// Maps and selects just the lines of `few_matches_`. Returns whether it could.
  bool map_matching_lines(std::string_view text, Selection& selection) {
    if (few_matches_.empty()) return false;
    std::fill_n(selection.ends.prepare(text.size()), text.size() / 64 + 1, 0);
    // The marks of the matches are kept until it is certain that they are not needed.
    std::fill_n(term_marks_.prepare(text.size()), text.size() / 64 + 1, 0);
    std::size_t next_line = 0;
    for (const std::size_t at : few_matches_) {
      if (at < next_line) continue;
      const std::size_t begin = os::find_last_byte(text.substr(0, at), settings_.line_end) + 1;
      const std::size_t end = std::min(text.find(settings_.line_end, at), text.size());
      if (text.substr(begin, end - begin).find('\0') != npos) return false;  // A NUL may end a line too.
      if (begin > next_line) selection.ends.flip(begin - 1);
      selection.ends.flip(end);
      term_marks_.flip(end);
      ++selection.selected_count;
      next_line = end + 1;
    }
    std::swap(selection.selected, term_marks_);
    selection.unfinished_line_matches = false;
    return true;
  }

  void map_lines(const io::Chunk& chunk, Selection& selection) const {
    const std::string_view text = chunk.text;
    const std::size_t words = text.size() / 64 + 1;
    if (selection.lines_before_word.size() < words) selection.lines_before_word.resize(words);
    selection.survey = simd::mark_line_ends(
        text, simd::LineRule{settings_.line_end, settings_.detects_binary(), !chunk.continues},
        selection.ends.prepare(text.size()), selection.lines_before_word.data());
  }

  void select_by_matches(const io::Chunk& chunk, Selection& selection) const {
    const std::size_t words = selection.ends.words().size();
    const std::uint64_t* ends = selection.ends.prepare(chunk.text.size());
    std::uint64_t* selected = selection.selected.prepare(chunk.text.size());
    if (!selection.any_match) std::fill_n(selected, words, 0);
    const simd::SelectedLines lines = selection.any_match || settings_.invert
                                          ? simd::select_lines(selected, ends, words, settings_.invert)
                                          : simd::SelectedLines{};
    selection.selected_count = lines.count;
    selection.unfinished_line_matches = lines.unfinished_line_matches;
  }

  [[nodiscard]] bool mark_term(const io::Chunk& chunk, std::size_t term) {
    return mark_matches(chunk, terms_[term], term_scanners_[term], term_marks_, nullptr);
  }

  /// The rarest term goes first, and most chunks then need no other. Each further term is sought only in the
  /// lines that are left or, if those are many, in the whole chunk while that is still in the cache. Now and
  /// then all terms are counted, to learn which is rarest.
  void select_by_terms(const io::Chunk& chunk, Selection& selection, bool first_is_marked) {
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

  /// `any` is whether `term_marks_` has the term's matches.
  void apply_to_all_lines(const io::Chunk& chunk, Selection& selection, std::size_t term, bool any) {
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

  void apply_to_selected_lines(const io::Chunk& chunk, Selection& selection, std::size_t term) {
    for (std::size_t end = selection.selected.next(0); end != npos; end = selection.selected.next(end + 1)) {
      const std::size_t begin = selection.line_begin(end);
      const bool holds =
          term_scanners_.line_holds(term, chunk.text.substr(begin, end + 1 - begin), end - begin);
      selection.select_line(end, holds != terms_.negated(term));
    }
  }

  const Settings& settings_;
  const Terms& terms_;
  bool keep_matches_;
  std::shared_ptr<Scanner> scanner_;
  /// The positions that `mark_matches` marked last, unless they are many.
  std::vector<std::size_t> few_matches_;

  TermScanners term_scanners_;
  Positions term_marks_;
  /// The terms in the order in which they are applied, and how many lines of the last sample each had.
  std::vector<std::size_t> order_;
  std::vector<std::size_t> lines_with_term_;
  std::size_t bytes_to_next_sample_ = 0;
};

}  // namespace dowse::grep
