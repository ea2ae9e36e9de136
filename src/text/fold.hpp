// *Folding* makes equal bytes of the texts that the options take as equal. It has three steps, each optional:
// collapse the spacing (spacing.hpp), fold letter case, and normalise (UAX #15). The patterns are folded once
// and the text a block at a time, so every engine only ever compares bytes.
//
// The normal form is the composed one, NFC or NFKC, because nearly all texts are in it already: the quick
// check then reads the text once and copies nothing. Only a *segment* that fails the check is rewritten: a
// character with its marks (segment.hpp).
//
//   text         p u r e U+0301 e   ﬁ n      original offsets 3 to 6 are one segment, and 8 to 11 another
//   normalised   p u r é        e   f i n    the position between "f" and "i" is joined
//
// Invariant: a position of the result that is not joined and not inside a character is the edge of a segment,
// and so has an offset in the caller's bytes. Each segment is rewritten once, and a long run of marks is
// sorted by counting, so the time is linear.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/options.hpp>

#include "simd/bytes.hpp"
#include "text/boundary_rule.hpp"
#include "text/offset_map.hpp"
#include "text/segment.hpp"
#include "text/spacing.hpp"

namespace dowse::detail {

/// The steps of folding.
struct FoldRule {
  Case ignore_case = Case::sensitive;
  Normalize normalize = Normalize::none;
  Spacing spacing = Spacing::exact;

  static FoldRule of(const Options& options) {
    return {options.ignore_case, options.normalize,
            options.ignore_spacing ? Spacing::ignored : Spacing::exact};
  }

  /// Each byte of a folded text stands for at most this many bytes of the original. The Kelvin sign folds to
  /// "k", "𝐀" has four bytes, and an accent has up to three. If spacing is ignored, the result counts visible
  /// characters in place of bytes.
  [[nodiscard]] constexpr std::size_t max_shrinkage() const {
    const std::size_t size = spacing == Spacing::exact ? 3 : 1;
    if (normalize == Normalize::none) return ignore_case == Case::unicode ? size : 1;
    return 4 + (normalize == Normalize::ignore_accents ? size * max_dropped_accents : 0);
  }

  friend bool operator==(const FoldRule&, const FoldRule&) = default;
};

/// A folded view of a text, and the mapping between the offsets of the two. Invalid bytes stay as they are.
/// A search reads the view, and need not know whether its storage is on the stack or on the heap.
class FoldedView {
 public:
  FoldedView() = default;
  FoldedView(const FoldedView&) = delete;
  FoldedView& operator=(const FoldedView&) = delete;
  virtual ~FoldedView() = default;

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const NormalizedEdges& edges() const { return edges_; }

  /// An offset inside a part that changed its length maps to that part's end.
  [[nodiscard]] std::size_t to_folded(std::size_t at) const { return same_offsets_ ? at : map_to_folded(at); }

  /// Maps `matches`, which are in order, to the original. Invisible characters at their edges are left out.
  void to_original(std::span<Match> matches) const {
    if (!same_offsets_) map_to_original(matches);
  }

  /// Where a match begins that begins at the folded position `at`, and where one ends that ends there.
  [[nodiscard]] Match original_edges(std::size_t at) const {
    Match edges{at, at, 0};
    to_original({&edges, 1});
    return edges;
  }

 protected:
  std::string_view text_;
  NormalizedEdges edges_;
  bool same_offsets_ = true;  // whether every offset is the same in both texts

 private:
  [[nodiscard]] virtual std::size_t map_to_folded(std::size_t at) const = 0;
  virtual void map_to_original(std::span<Match> matches) const = 0;
};

inline constexpr BoundaryRule no_boundaries;

/// A `FoldedView` with its storage.
template <class Storage>
class BasicFoldedText final : public FoldedView {
 public:
  /// Takes `text`, which must outlive the results, in place of the last one. `boundaries` is the rule that
  /// `edges` is to serve. Returns false if the result is too long for the storage.
  bool assign(std::string_view text, const FoldRule& rule, const BoundaryRule& boundaries = no_boundaries);

 private:
  [[nodiscard]] std::size_t map_to_folded(std::size_t original) const override;
  void map_to_original(std::span<Match> matches) const override;
  std::string_view collapse_runs(std::string_view text, Spacing spacing);
  std::span<const simd::Hit> fold_case(std::string_view text, Case ignore_case);
  void fold_other(std::size_t at);
  // The next four functions return false if the result does not fit.
  bool normalize(std::string_view text, const FoldRule& rule, const BoundaryRule& boundaries);
  bool check(std::span<const simd::Hit> hits);
  bool rewrite_from(std::size_t begin);
  bool rewrite_segment(std::size_t begin);
  [[nodiscard]] std::size_t start_of_segment(std::size_t at, const NormalForm& form) const;
  [[nodiscard]] bool follows_character(std::size_t at) const;
  [[nodiscard]] bool changes_word_kind(std::size_t begin, std::size_t end) const;
  void add_verdict(std::size_t original);
  void copy_until(std::size_t end, std::size_t spare);
  void join_marks(std::size_t base, std::uint64_t marks);
  void join(std::size_t position, std::uint64_t bits);

  template <class Item, std::size_t Capacity>
  using Vector = typename Storage::template Vector<Item, Capacity>;
  template <class Item, std::size_t Capacity>
  using Scratch = typename Storage::template Scratch<Item, Capacity>;

  // The later steps take the collapsed text as their original. `runs_` is empty if that has the same offsets.
  std::span<const simd::SpacingBlock> runs_;
  // Only `normalize` sets the next three members, and they are valid only while it runs.
  std::string_view original_;
  NormalRule rule_;
  const BoundaryRule* boundaries_;
  // While `assign` runs, `text_` is the original as the vector kernel folds it, and `rewritten_` has the
  // result for its first `copied_` bytes.
  std::size_t copied_;
  std::size_t written_;
  bool cut_short_;  // whether the last segment was cut short
  Segment<Storage> segment_;
  OffsetMap<Storage> offsets_;
  Scratch<char, if_rewriting<Storage, longest_short_text + simd::block>> collapsed_;
  Scratch<simd::SpacingBlock, if_rewriting<Storage, longest_short_text / simd::block + 1>> spacing_blocks_;
  Scratch<char, longest_short_text + simd::block> folded_;
  Scratch<simd::Hit, longest_short_text / simd::block + 1> hits_;
  Scratch<char, longest_short_fold> rewritten_;
  Vector<std::uint64_t, if_rewriting<Storage, longest_short_fold / 64 + 1>> joined_;
  // At most two of any three positions lie beside a character of several bytes.
  Vector<WordVerdict, if_rewriting<Storage, longest_short_text * 2 / 3 + 2>> verdicts_;
};

using FoldedText = BasicFoldedText<HeapStorage>;
template <bool Rewrites>
using ShortFoldedText = BasicFoldedText<InlineStorage<Rewrites>>;

/// All of `patterns`, as the engines compare them.
PatternList fold(PatternList patterns, FoldRule rule);

/// `text`, folded.
std::string fold(std::string_view text, const FoldRule& rule);
inline std::string fold(std::string_view text, Case ignore_case) {
  return fold(text, FoldRule{ignore_case});
}

/// Whether `pattern` has only invisible characters, which make it the empty pattern where spacing is ignored.
inline bool is_invisible(std::string_view pattern) {
  return !is_ascii(pattern) && fold(pattern, {.spacing = Spacing::any_length}).empty();
}

}  // namespace dowse::detail
