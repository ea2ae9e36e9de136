// Which lines of one chunk are selected. This is the part of the work that threads share.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <dowse/find.hpp>

#include "io/parallel/chunks.hpp"
#include "tools/grep/match/terms.hpp"
#include "tools/grep/search/line_kernels.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {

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

/// The bytes [begin, end) of a chunk.
struct Span {
  std::uint32_t begin;
  std::uint32_t end;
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
  Selector(const Settings& settings, const Terms& terms, bool keep_matches);

  /// If `file_is_rejected`, by --per-file, no line matches.
  void select(const io::Chunk& chunk, Selection& selection, bool file_is_rejected);
  /// Completes the selection with `first_nul`.
  void find_nul(const io::Chunk& chunk, Selection& selection) const;

  /// For --stats.
  [[nodiscard]] std::string engines() const {
    return terms_.shown().facts().only_byte ? "byte masks" : scanner_->engines();
  }

 private:
  /// Marks where a query's matches begin, unless there are none. Returns whether there are any.
  bool mark_matches(const io::Chunk& chunk, const Query& query, Scanner& scanner, Positions& marks,
                    std::vector<Span>* matches);
  /// Maps and selects just the lines of `few_matches_`. Returns whether it could.
  bool map_matching_lines(std::string_view text, Selection& selection);
  void map_lines(const io::Chunk& chunk, Selection& selection) const;
  void select_by_matches(const io::Chunk& chunk, Selection& selection) const;

  [[nodiscard]] bool mark_term(const io::Chunk& chunk, std::size_t term);
  void select_by_terms(const io::Chunk& chunk, Selection& selection, bool first_is_marked);
  void apply_to_all_lines(const io::Chunk& chunk, Selection& selection, std::size_t term, bool any);
  void apply_to_selected_lines(const io::Chunk& chunk, Selection& selection, std::size_t term);

  const Settings& settings_;
  const Terms& terms_;
  bool keep_matches_;
  std::unique_ptr<Scanner> scanner_;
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
