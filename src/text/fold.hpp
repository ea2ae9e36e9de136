// Case folding. To ignore case, the patterns are folded once and the text a block at a time, so every
// engine only ever compares bytes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/options.hpp>

#include "simd/bytes.hpp"

namespace dowse::detail {

/// A character may be this many times as long as its folded form: the Kelvin sign folds to `k`.
inline constexpr std::size_t most_shrinkage = 3;

/// A folded copy of a text, and the way between the offsets of the two. Invalid bytes stay as they are.
class FoldedText {
 public:
  /// Folds `text` in place of the last one, reusing its memory.
  void assign(std::string_view text, Case ignore_case);

  [[nodiscard]] std::string_view text() const { return {bytes_.data(), size_}; }

  /// Whether every offset is the same in both texts.
  [[nodiscard]] bool same_offsets() const { return resized_.empty(); }

  /// An offset inside a character that changed its length goes to that character's end.
  [[nodiscard]] std::size_t to_folded(std::size_t original) const;
  [[nodiscard]] std::size_t to_original(std::size_t folded) const;

 private:
  struct Extent {
    std::size_t begin;
    std::size_t end;
  };
  // A character whose folded form has another length.
  struct Resized {
    Extent original;
    Extent folded;
  };

  void fold_other(std::string_view text, std::size_t at);
  void splice_resized(std::string_view text);
  [[nodiscard]] std::size_t translate(std::size_t offset, Extent Resized::*from, Extent Resized::*to) const;

  std::string bytes_;
  std::string spare_;
  std::size_t size_ = 0;
  std::vector<simd::Hit> others_;
  std::vector<Resized> resized_;
};

/// `pattern`, folded.
std::string fold(std::string_view pattern, Case ignore_case);

}  // namespace dowse::detail
