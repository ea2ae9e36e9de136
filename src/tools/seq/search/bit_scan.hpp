// The bit-parallel scan, for queries with no seed rare enough to search for. It counts mismatches as
// Baeza-Yates and Gonnet's Shift-Add does, but its bits stand for positions of the text, not of the pattern.
// Each letter that queries hold gets a bitmap of where the text fails to match it. Shifting a query's bitmaps
// by their letters' offsets and adding them counts the mismatches at hundreds of positions at once.
//
//   text                  G A T G C T     query GAT
//   not G                 0 1 1 0
//   not A, shifted by 1   0 1 1 1
//   not T, shifted by 2   0 1 1 0
//   mismatches            0 3 3 1
//
// An IUPAC code has a bitmap like any other letter, so it costs no more than a base does.
// A query of m letters takes O(m log k / w) time a position at worst, with k mismatches and w-bit vectors.
#pragma once

#include <array>

#include "tools/seq/search/queries.hpp"

namespace dowse::seq {

/// A scan serves one thread.
class BitScan {
 public:
  explicit BitScan(const Queries& queries) : queries_(queries) {}

  /// Starts on the matches that begin at the first `positions` letters of `text`, which is in normal form.
  void reset(std::string_view text, std::size_t positions) {
    text_ = text;
    positions_ = positions;
    first_bits_.fill(no_bitmap);
    used_words_ = 0;
  }

  /// Appends the hits of `query`, which is spelled `letters`.
  void find(Query query, std::string_view letters, std::vector<Hit>& hits) {
    if (letters.size() > text_.size()) return;
    // The narrowest codes go first, since they rule out the most positions. A code that all the text
    // matches, as N usually does, needs no term at all.
    constexpr unsigned ranks = 4;
    terms_.clear();
    for (std::size_t rank = 1, left = letters.size(); left > 0; ++rank) {
      for (std::uint32_t offset = 0; offset < letters.size(); ++offset) {
        if (std::min(queries_.alphabet().breadth(letters[offset]), ranks) != rank) continue;
        --left;
        if (const std::uint32_t first = bitmap_of(letters[offset]); first != all_clear)
          terms_.push_back(first + offset);
      }
    }

    const std::size_t positions = std::min(positions_, text_.size() - letters.size() + 1);
    found_.resize(std::max(found_.size(), positions / simd::block + 1));
    const std::size_t count =
        simd::find_low_sums(bitmaps_.data(), terms_, queries_.rules().mismatches, positions, found_.data());
    for (const auto& [base, mask] : std::span(found_).first(count)) {
      for (std::uint64_t left = mask; left != 0; left &= left - 1)
        hits.emplace_back(base + std::countr_zero(left), query);
    }
  }

 private:
  static constexpr std::uint32_t no_bitmap = ~std::uint32_t{0};
  static constexpr std::uint32_t all_clear = no_bitmap - 1;

  // The bit of `bitmaps_` at which the bitmap of `letter` begins, or `all_clear`. It is made on first use.
  std::uint32_t bitmap_of(char letter) {
    std::uint32_t& first_bit = first_bits_[letter];
    if (first_bit != no_bitmap) return first_bit;
    const std::size_t words = (text_.size() + simd::block - 1) / simd::block;
    bitmaps_.resize(std::max(bitmaps_.size(), used_words_ + words + simd::bitmap_slack));
    const std::span<std::uint64_t> bitmap(&bitmaps_[used_words_], words);
    simd::mark_outside(text_, queries_.alphabet().matched_by(letter), bitmap.data());
    bitmap.back() &= simd::low_bits(text_.size() - (words - 1) * simd::block);
    const bool clear = std::ranges::all_of(bitmap, [](std::uint64_t word) { return word == 0; });
    first_bit = clear ? all_clear : static_cast<std::uint32_t>(used_words_ * simd::block);
    used_words_ += words;
    return first_bit;
  }

  const Queries& queries_;
  std::string_view text_;
  std::size_t positions_ = 0;
  std::vector<std::uint64_t> bitmaps_;
  std::size_t used_words_ = 0;
  std::array<std::uint32_t, 128> first_bits_{};
  std::vector<std::uint32_t> terms_;
  std::vector<simd::Hit> found_;
};

}  // namespace dowse::seq
