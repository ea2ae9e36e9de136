// Finds where one pattern may occur, in any letter case, without folding the text. The pattern's *anchor* is
// its longest substring, of up to 16 bytes, whose other cases differ from it only in one bit of each byte.
// Only the text around an occurrence of the anchor then needs folding. Under Unicode's rules, an anchor can
// hold only ASCII, and neither "k" nor "s", which equal the Kelvin sign and the long s. So the anchor of
// "spin_lock" is "pin_loc".
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string_view>

#include <dowse/find.hpp>
#include <dowse/options.hpp>

#include "engine/single/rare_byte_prefilter.hpp"
#include "simd/probes.hpp"
#include "text/fold.hpp"

namespace dowse::detail {

class CaselessAnchor {
 public:
  /// The anchor of a folded pattern, if it has one that is long enough to be rare.
  static std::optional<CaselessAnchor> of(std::string_view pattern, Case ignore_case) {
    const auto is_plain = [&](char byte) {
      return ignore_case == Case::ascii || ((byte & 0x80) == 0 && byte != 'k' && byte != 's');
    };
    std::string_view longest;
    for (std::size_t begin = 0, end = 0; end < pattern.size() && longest.size() < max_size; ++end) {
      if (!is_plain(pattern[end])) begin = end + 1;
      if (end + 1 - begin > longest.size()) longest = pattern.substr(begin, end + 1 - begin);
    }
    if (longest.size() < min_size) return std::nullopt;
    return CaselessAnchor(longest, FoldRule{Case::unicode}.max_shrinkage() *
                                       static_cast<std::size_t>(longest.data() - pattern.data()));
  }

  /// A position at or after `from` before which no match begins, or `npos` if none does.
  [[nodiscard]] std::size_t skip(std::string_view text, std::size_t from) const {
    const std::size_t found = simd::find_caseless(anchor_, text.substr(from));
    return found == npos ? npos : from + found - std::min(found, max_offset_);
  }

 private:
  static constexpr std::size_t min_size = 2;
  static constexpr std::size_t max_size = simd::Caseless::max_size;

  CaselessAnchor(std::string_view anchor, std::size_t max_offset) : max_offset_(max_offset) {
    std::array<simd::Byte, max_size> by_rarity{};
    std::iota(by_rarity.begin(), by_rarity.end(), simd::Byte{0});
    anchor_.size = anchor.copy(reinterpret_cast<char*>(anchor_.bytes.data()), max_size);
    for (simd::Byte& byte : anchor_.bytes) byte |= simd::Caseless::case_bit;
    const auto rank = [&](simd::Byte at) { return frequency_rank[simd::bytes_of(anchor)[at]]; };
    std::ranges::sort(std::span(by_rarity.data(), anchor.size()), {}, rank);
    for (std::size_t i = 0; i < anchor_.probes.size(); ++i) anchor_.probes[i] = by_rarity[i % anchor.size()];
  }

  simd::Caseless anchor_;
  std::size_t max_offset_;  // the most bytes of a match that lie before the anchor
};

}  // namespace dowse::detail
