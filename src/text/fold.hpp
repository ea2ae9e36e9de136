// Case folding. To ignore case, the patterns are folded once and the text a block at a time, so every engine
// only ever compares bytes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/options.hpp>

#include "simd/bytes.hpp"
#include "text/offset_map.hpp"

namespace dowse::detail {

/// A character may be this many times as long as its folded form: the Kelvin sign folds to `k`.
inline constexpr std::size_t max_shrinkage = 3;

/// A folded copy of a text, and the mapping between the offsets of the two. Invalid bytes stay as they are.
template <class Storage>
class BasicFoldedText {
 public:
  BasicFoldedText() = default;
  BasicFoldedText(const BasicFoldedText&) = delete;
  BasicFoldedText& operator=(const BasicFoldedText&) = delete;

  /// Folds `text` in place of the last one, reusing its memory.
  void assign(std::string_view text, Case ignore_case);

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const OffsetMap<Storage>& offsets() const { return offsets_; }

 private:
  void fold_unicode(std::string_view text);
  void fold_other(std::size_t at);
  void splice_resized();

  std::string_view text_;
  OffsetMap<Storage> offsets_;
  typename Storage::template Vector<char, longest_short_text + simd::block> bytes_;
  typename Storage::template Vector<simd::Hit, longest_short_text / simd::block + 1> others_;
  typename Storage::template Vector<char, longest_short_fold> spliced_;
};

using FoldedText = BasicFoldedText<HeapStorage>;
using ShortFoldedText = BasicFoldedText<InlineStorage>;

/// All of `patterns`, folded.
PatternList fold(PatternList patterns, Case ignore_case);

/// `pattern`, folded.
std::string fold(std::string_view pattern, Case ignore_case);

}  // namespace dowse::detail
