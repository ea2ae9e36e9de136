// Matches the tokens of two programs one to one.
//
// A program repeats its few shapes of statement, so that nearly every one of them is somewhere in any other
// program. This is therefore Wise's Greedy String Tiling, as in JPlag: the longest match becomes a tile, then
// the longest of what is left, and no token is in two tiles. Ours starts from the maximal matches in order of
// length, in place of repeated scans. It then grows each tile across small edits, by shorter matches that lie
// just beyond its ends, so that an inserted statement costs only its own tokens.
#pragma once

#include <utility>

#include "tools/overlap/compare/overlap.hpp"

namespace dowse::overlap {

/// A tile grows across an insertion of up to `max_inserted` tokens, which is two or three statements, while
/// the other program may skip only `max_replaced`.
inline constexpr std::uint32_t max_inserted = 24;
inline constexpr std::uint32_t max_replaced = 2;
/// The shortest match by which a tile grows. Beyond `near_distance`, chance matches are likelier, and a match
/// needs one more token.
inline constexpr std::uint32_t min_near_match = 3;
inline constexpr std::uint32_t near_distance = 4;

class Tiler {
 public:
  explicit Tiler(const Collection& collection) : collection_(collection) {}

  /// Returns the sorted tiles of the two documents of `overlap`, and adds the passages, edits and steps to
  /// it. Tiles have `min_tile` tokens or more unless `join` is set. The maximal `matches` are used up.
  const std::vector<ExactMatch>& tile(std::vector<ExactMatch>& matches, std::uint32_t min_tile, bool join,
                                      Overlap& overlap) {
    free_a_.assign(collection_.words, collection_.documents[overlap.a].words);
    free_b_.assign(collection_.words, collection_.documents[overlap.b].words);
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
    std::sort(tiles_.begin(), tiles_.end());
    add_passages(join, overlap);
    overlap.steps += std::exchange(steps_, 0);
    return tiles_;
  }

 private:
  void place(ExactMatch tile) {
    free_a_.remove(tile.in_a());
    free_b_.remove(tile.in_b());
    tiles_.push_back(tile);
  }

  /// Places the tiles. The matches wait in one linked list for each length, which sorts them in linear time.
  void place_longest_first(std::vector<ExactMatch>& matches, std::uint32_t min_tile) {
    constexpr std::uint32_t no_match = ~std::uint32_t{0};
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
        const auto is_free = [&](std::uint32_t at) { return free_a_[match.a + at] && free_b_[match.b + at]; };
        // Earlier tiles may have cut the match into pieces, which wait for their own turn. Any piece that is
        // long enough holds one of the tokens that are probed.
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
    const std::uint32_t room_a = free_a_.in_a_row(a, step, max_inserted + min_near_match + 1);
    const std::uint32_t room_b = free_b_.in_a_row(b, step, max_inserted + min_near_match + 1);
    if (std::min(room_a, room_b) < min_near_match) return false;
    steps_ += max_inserted;  // A step for each distance that may be tried.
    const auto grows_by = [&](std::uint32_t skip_a, std::uint32_t skip_b) {
      const std::uint32_t needed = min_near_match + (skip_a + skip_b > near_distance ? 1 : 0);
      if (skip_a + needed > room_a || skip_b + needed > room_b) return false;
      const Position first_a = a + step * skip_a;
      const Position first_b = b + step * skip_b;
      // Single tokens agree by chance so often that a branch on each would be mispredicted.
      Word difference = 0;
      for (std::uint32_t i = 0; i < min_near_match; ++i)
        difference |= words[first_a + step * i] ^ words[first_b + step * i];
      if (difference != 0) return false;
      std::uint32_t size = 0;
      for (Position x = first_a, y = first_b; words[x] == words[y] && free_a_[x] && free_b_[y];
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
      for (std::uint32_t near = 0; near <= std::min(far, max_replaced); ++near) {
        if (grows_by(far, near) || (near != far && grows_by(near, far))) return true;
      }
    }
    return false;
  }

  /// Tiles that follow each other closely in both programs, with only free tokens between, are one passage.
  void add_passages(bool join, Overlap& overlap) const {
    const auto is_small_edit = [](const WordSet& free, Range between) {
      return between.begin <= between.end && free.in_a_row(between.begin, 1, max_inserted) >= between.size();
    };
    for (const ExactMatch tile : tiles_) {
      if (join && !overlap.passages.empty()) {
        Passage& last = overlap.passages.back();
        const Edit edit{{last.a.end, tile.a}, {last.b.end, tile.b}};
        if (is_small_edit(free_a_, edit.a) && is_small_edit(free_b_, edit.b)) {
          last = {{last.a.begin, tile.in_a().end}, {last.b.begin, tile.in_b().end}, last.words + tile.words};
          overlap.edits.push_back(edit);
          continue;
        }
      }
      overlap.passages.push_back({tile.in_a(), tile.in_b(), tile.words});
    }
  }

  const Collection& collection_;
  WordSet free_a_;  // The tokens that are in no tile yet.
  WordSet free_b_;
  std::vector<ExactMatch> tiles_;
  std::vector<std::uint32_t> first_of_length_;
  std::vector<std::uint32_t> next_of_length_;
  std::uint64_t steps_ = 0;
};

}  // namespace dowse::overlap
