// Matches the tokens of two programs one to one.
//
// A program repeats its few shapes of statement, so that nearly every one of them is somewhere in any other
// program. This is therefore Wise's Greedy String Tiling, as in JPlag: the longest match becomes a tile, then
// the longest of what is left, and no token is in two tiles. Ours starts from the maximal matches in order of
// length, in place of repeated scans. It then grows each tile across small edits, by shorter matches that lie
// just beyond its ends, so that an inserted statement costs only its own tokens.
#pragma once

#include <array>
#include <utility>

#include "tools/overlap/compare/overlap.hpp"

namespace dowse::overlap {

/// A tile grows across an insertion of up to so many tokens, which is two or three statements, while the
/// other program may skip only a few.
inline constexpr std::uint32_t max_inserted = 24;
inline constexpr std::uint32_t max_replaced = 2;
/// The shortest match by which a tile grows. Beyond `near_distance`, chance matches are likelier, and a match
/// needs one more token.
inline constexpr std::uint32_t min_near_match = 3;
inline constexpr std::uint32_t near_distance = 4;

inline constexpr std::uint32_t no_match = ~std::uint32_t{0};

/// The prefilter tests this many distances at once, and may read `margin` bytes beyond a document.
inline constexpr int probe_block = 32;
static_assert(probe_block > max_inserted + 1 && min_near_match == 3);
inline constexpr std::uint32_t margin = probe_block + max_replaced + min_near_match;

/// A prefilter for growing a tile. For each of the `probe_block` distances from `far`, in the order of the
/// addresses, it marks whether three digests there equal three at a distance of up to `max_replaced` from
/// `near`. The compiler vectorises the inner loop.
inline void mark_likely_matches(const std::uint8_t* near, const std::uint8_t* far, std::ptrdiff_t step,
                                std::array<std::uint8_t, probe_block>& likely) {
  if (step < 0) far -= probe_block - 1;
  for (std::uint32_t skip = 0; skip <= max_replaced; ++skip, near += step) {
    const std::uint8_t first = near[0];
    const std::uint8_t second = near[step];
    const std::uint8_t third = near[2 * step];
    for (std::ptrdiff_t i = 0; i < probe_block; ++i)
      likely[i] |= static_cast<std::uint8_t>((far[i] ^ first) | (far[i + step] ^ second) |
                                             (far[i + 2 * step] ^ third)) == 0
                       ? 1
                       : 0;
  }
}

class Tiler {
 public:
  explicit Tiler(const Collection& collection) : collection_(collection) {}

  /// Replaces the maximal `matches` of the two documents of `overlap` with sorted tiles, of `min_tile` tokens
  /// or more unless `join` is set, and adds the passages and edits.
  void tile(std::vector<ExactMatch>& matches, std::uint32_t min_tile, bool join, Overlap& overlap) {
    in_a_.reset(collection_.words.data(), collection_.documents[overlap.a].words);
    in_b_.reset(collection_.words.data(), collection_.documents[overlap.b].words);
    tiles_.clear();
    place_longest_first(matches, min_tile);
    const std::size_t seeds = join ? tiles_.size() : 0;
    for (std::size_t i = 0; i < seeds; ++i) {
      for (const int step : {1, -1}) {
        ExactMatch end = tiles_[i];
        while (grow(end, step)) {
        }
      }
    }
    sort_matches(tiles_);
    add_passages(join, overlap);
    matches = tiles_;
  }

  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  /// Which tokens of one document are in no tile yet.
  class FreeTokens {
   public:
    /// The margins around the document are not free, and so every walk ends there.
    void reset(const Word* words, Range own) {
      first_ = own.begin - margin;
      free_.assign(own.size() + 2 * margin, 0);
      std::transform(words + own.begin, words + own.end, free_.begin() + margin,
                     [](Word word) { return static_cast<std::uint8_t>(word == gap ? 0 : word | 0x80); });
    }

    bool operator[](Position at) const { return free_[at - first_] != 0; }

    void take(Range tokens) { std::fill_n(free_.begin() + (tokens.begin - first_), tokens.size(), 0); }

    /// How many tokens in a row are free from `from` on, in the direction `step`, up to `limit`.
    [[nodiscard]] std::uint32_t count(Position from, int step, std::uint32_t limit) const {
      std::uint32_t count = 0;
      while (count < limit && (*this)[from + step * count]) ++count;
      return count;
    }

    /// The digests of the tokens around `at`: one byte of each token's code, or 0 unless the token is free.
    [[nodiscard]] const std::uint8_t* digests(Position at) const { return &free_[at - first_]; }

   private:
    Position first_ = 0;  // The position of the first entry of `free_`. It may wrap around.
    std::vector<std::uint8_t> free_;
  };

  void place(ExactMatch tile) {
    in_a_.take(tile.in_a());
    in_b_.take(tile.in_b());
    tiles_.push_back(tile);
  }

  /// Places the tiles. The matches wait in one linked list for each length, which sorts them in linear time.
  void place_longest_first(std::vector<ExactMatch>& matches, std::uint32_t min_tile) {
    std::uint32_t longest = 0;
    for (const ExactMatch match : matches) longest = std::max(longest, match.words);
    first_of_length_.assign(longest + 1, no_match);
    next_of_length_.resize(matches.size());
    for (auto i = static_cast<std::uint32_t>(matches.size()); i-- > 0;) {
      next_of_length_[i] = std::exchange(first_of_length_[matches[i].words], i);
    }
    for (std::uint32_t length = longest; length >= min_tile; --length) {
      for (std::uint32_t i = first_of_length_[length]; i != no_match; i = next_of_length_[i]) {
        const ExactMatch match = matches[i];
        const auto is_free = [&](std::uint32_t at) { return in_a_[match.a + at] && in_b_[match.b + at]; };
        // Earlier tiles may have cut it into pieces, which wait for their own turn. Any piece that is long
        // enough holds one of the tokens that are probed.
        for (std::uint32_t probe = min_tile - 1; probe < length; probe += min_tile) {
          ++steps_;
          if (!is_free(probe)) continue;
          std::uint32_t begin = probe;
          while (begin > 0 && is_free(begin - 1)) --begin;
          while (probe < length && is_free(probe)) ++probe;
          const ExactMatch piece{match.a + begin, match.b + begin, probe - begin};
          steps_ += piece.words;
          if (piece.words == length) {
            place(piece);
          } else if (piece.words >= min_tile) {
            next_of_length_.push_back(
                std::exchange(first_of_length_[piece.words], static_cast<std::uint32_t>(matches.size())));
            matches.push_back(piece);
          }
        }
      }
    }
  }

  /// Places the nearest short match beyond one end of `tile`, if there is one, and makes `tile` that match.
  bool grow(ExactMatch& tile, int step) {
    const Word* words = collection_.words.data();
    const Position a = step > 0 ? tile.in_a().end : tile.a - 1;
    const Position b = step > 0 ? tile.in_b().end : tile.b - 1;
    if (std::min(in_a_.count(a, step, min_near_match), in_b_.count(b, step, min_near_match)) < min_near_match)
      return false;
    std::array<std::uint8_t, probe_block> likely{};
    mark_likely_matches(in_a_.digests(a), in_b_.digests(b), step, likely);
    mark_likely_matches(in_b_.digests(b), in_a_.digests(a), step, likely);
    steps_ += probe_block;
    if (likely == decltype(likely){}) return false;
    const std::uint32_t room_a = in_a_.count(a, step, max_inserted + min_near_match + 1);
    const std::uint32_t room_b = in_b_.count(b, step, max_inserted + min_near_match + 1);
    const auto grows_by = [&](std::uint32_t skip_a, std::uint32_t skip_b) {
      const std::uint32_t needed = min_near_match + (skip_a + skip_b > near_distance ? 1 : 0);
      if (skip_a + needed > room_a || skip_b + needed > room_b) return false;
      const Position first_a = a + step * skip_a;
      const Position first_b = b + step * skip_b;
      // Single tokens agree by chance so often that a branch on each would be mispredicted.
      Word difference = 0;
      for (std::uint32_t i = 0; i < min_near_match; ++i)
        difference |= words[first_a + step * i] ^ words[first_b + step * i];
      ++steps_;
      if (difference != 0) return false;
      std::uint32_t size = 0;
      for (Position x = first_a, y = first_b; words[x] == words[y] && in_a_[x] && in_b_[y];
           x += step, y += step) {
        ++size;
      }
      steps_ += size;
      if (size < needed) return false;
      tile = step > 0 ? ExactMatch{first_a, first_b, size}
                      : ExactMatch{first_a + 1 - size, first_b + 1 - size, size};
      place(tile);
      return true;
    };
    for (std::uint32_t far = 0; far + min_near_match <= std::max(room_a, room_b); ++far) {
      if (likely[step > 0 ? far : probe_block - 1 - far] == 0) continue;
      for (std::uint32_t near = 0; near <= std::min(far, max_replaced); ++near) {
        if (grows_by(far, near) || (near != far && grows_by(near, far))) return true;
      }
    }
    return false;
  }

  /// Tiles that follow each other closely in both programs, with only free tokens between, are one passage.
  void add_passages(bool join, Overlap& overlap) const {
    const auto is_small_edit = [](const FreeTokens& free, Range between) {
      return between.begin <= between.end && free.count(between.begin, 1, max_inserted) >= between.size();
    };
    for (const ExactMatch tile : tiles_) {
      if (join && !overlap.passages.empty()) {
        Passage& last = overlap.passages.back();
        const Edit edit{{last.a.end, tile.a}, {last.b.end, tile.b}};
        if (is_small_edit(in_a_, edit.a) && is_small_edit(in_b_, edit.b)) {
          last = {{last.a.begin, tile.in_a().end}, {last.b.begin, tile.in_b().end}, last.words + tile.words};
          overlap.edits.push_back(edit);
          continue;
        }
      }
      overlap.passages.push_back({tile.in_a(), tile.in_b(), tile.words});
    }
  }

  const Collection& collection_;
  FreeTokens in_a_;
  FreeTokens in_b_;
  std::vector<ExactMatch> tiles_;
  std::vector<std::uint32_t> first_of_length_;
  std::vector<std::uint32_t> next_of_length_;
  std::uint64_t steps_ = 0;
};

}  // namespace dowse::overlap
