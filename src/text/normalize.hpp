// Unicode normalisation (UAX #15). As with case folding, the patterns are normalised once and the text a
// block at a time, so the engines only compare bytes.
//
// The form is the composed one, NFC or NFKC, because nearly all texts are in it already: the quick check then
// reads the text once and copies nothing. Only a *segment* that fails the check is rewritten: a character
// with its marks (segment.hpp).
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
#include <string_view>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/options.hpp>

#include "simd/bytes.hpp"
#include "text/boundary_rule.hpp"
#include "text/offset_map.hpp"
#include "text/segment.hpp"

namespace dowse::detail {

/// A text may be this many times as long as its normal form: "𝐀" has four bytes, and an accent up to three.
constexpr std::size_t max_normal_shrinkage(Normalize normalize) {
  return 4 + (normalize == Normalize::ignore_accents ? 3 * max_dropped_accents : 0);
}

/// A normalised and case-folded view of a text. Invalid bytes stay as they are.
template <class Storage>
class BasicNormalizedText {
 public:
  BasicNormalizedText() = default;
  BasicNormalizedText(const BasicNormalizedText&) = delete;
  BasicNormalizedText& operator=(const BasicNormalizedText&) = delete;

  /// Takes `text`, which must outlive the results, in place of the last one. `normalize` is not `none`.
  /// `boundaries` is the rule that `edges` is to serve. Returns false if the result is too long for the
  /// storage.
  bool assign(std::string_view text, Normalize normalize, Case ignore_case,
              const BoundaryRule& boundaries = {});

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const OffsetMap<Storage>& offsets() const { return offsets_; }
  [[nodiscard]] NormalizedEdges edges() const {
    return {joined_.empty() ? nullptr : &*joined_.begin(), {verdicts_.begin(), verdicts_.end()}};
  }

 private:
  void fold_case();
  // `check` and the two `rewrite` functions return false if the result does not fit.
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

  std::string_view original_;
  NormalRule rule_;
  BoundaryRule boundaries_;
  // While `assign` runs, `text_` is the original as the vector kernel folds it, and `rewritten_` has the
  // result for its first `copied_` bytes.
  std::string_view text_;
  std::size_t copied_;
  std::size_t written_;
  bool cut_short_;  // whether the last segment was cut short
  Segment<Storage> segment_;
  OffsetMap<Storage> offsets_;
  Vector<char, longest_short_text + simd::block> folded_;
  Vector<simd::Hit, longest_short_text / simd::block + 1> hits_;
  Vector<char, longest_short_fold> rewritten_;
  Vector<std::uint64_t, longest_short_fold / 64 + 1> joined_;
  // At most two of any three positions lie beside a character of several bytes.
  Vector<WordVerdict, longest_short_text * 2 / 3 + 2> verdicts_;
};

using NormalizedText = BasicNormalizedText<HeapStorage>;
using ShortNormalizedText = BasicNormalizedText<InlineStorage>;

/// All of `patterns`, as the engines compare them under these options.
PatternList normalize_and_fold(PatternList patterns, Normalize normalize, Case ignore_case);

}  // namespace dowse::detail
