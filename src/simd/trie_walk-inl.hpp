// The kernels of trie_walk.hpp, which start the walks of a round, advance them by levels, and choose among
// their matches.
#include "simd/trie_walk.hpp"

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

// However few walks a level has, it costs about as much as finishing this many walks one by one.
constexpr std::size_t min_walks_in_level = 3;

constexpr int slot_shift = DoubleArray::slot_shift;

HWY_INLINE Words splat_word(std::uint32_t word) {
  return hn::Set(word_tag, word);
}

HWY_INLINE Words low_byte(Words words) {
  return hn::And(words, splat_word(0xFF));
}

HWY_INLINE Words load_words(const std::uint32_t* at) {
  return hn::Load(word_tag, at);
}

HWY_INLINE void clear_spare_lanes(std::uint32_t* at) {
  hn::StoreU(hn::Zero(word_tag), word_tag, at);
}

// Calls `use(i, words)` for each vector of `count` walks, with the four bytes of text at `offset(i)` and so
// on. The offsets rise, and may lie past the text's end. `offset` also takes the spare lanes of the last
// vector.
template <class Offset, class Use>
HWY_INLINE void load_text(std::string_view text, std::size_t count, Offset offset, Use use) {
  const auto inside = [&](std::size_t i) { return load<std::uint32_t>(text.data() + offset(i)); };
  const auto anywhere = [&](std::size_t i) {
    std::uint32_t word = 0;
    if (i >= count) return word;
    if (offset(i) + 4 <= text.size()) return inside(i);
    for (std::size_t at = text.size(); at > offset(i);) word = word << 8 | bytes_of(text)[--at];
    return word;
  };
  std::size_t whole = count;
  while (whole > 0 && offset(whole - 1) + 4 > text.size()) --whole;
  whole = whole == count ? count : whole / word_lanes * word_lanes;
  std::size_t i = 0;
  for (; i < whole; i += word_lanes) use(i, gather(i, inside));
  for (HWY_ALIGN std::uint32_t words[word_lanes]; i < count; i += word_lanes) {
    for (std::size_t lane = 0; lane < word_lanes; ++lane) words[lane] = anywhere(i + lane);
    use(i, load_words(words));
  }
}

void start_walks(const DoubleArray& trie, const PrefixFilter& filter, std::string_view text, Walks& walks) {
  std::uint32_t* const starts = walks.starts.data();
  std::uint32_t* const bytes = walks.bytes.data();
  std::uint32_t* const indices = walks.marks.data();
  const std::uint32_t* const table = filter.words;
  const auto index_shift = static_cast<int>(filter.shift);
  const std::size_t count = walks.count;
  hn::StoreU(splat_word(starts[0]), word_tag, starts + count);
  load_text(
      text, count, [&](std::size_t i) { return std::size_t{starts[i]}; },
      [&](std::size_t i, Words words) HWY_ATTR {
        hn::Store(words, word_tag, bytes + i);
        if (table == nullptr) return;
        const Words hashes = hn::Mul(words, splat_word(PrefixFilter::multiplier));
        hn::Store(hn::ShiftRightSame(hashes, index_shift), word_tag, indices + i);
      });
  if (table == nullptr) return;
  const Words lowest = splat_word(trie.lowest_first);
  const Words highest = splat_word(trie.highest_first);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; i += word_lanes) {
    const Words words = load_words(bytes + i);
    const Words wanted = splat_word(1) << hn::And(hn::ShiftRight<24>(words), splat_word(31));
    const Words found = gather(i, [&](std::size_t k) { return table[indices[k]]; });
    const auto has_slots = hn::Eq(hn::Min(hn::Max(low_byte(words), lowest), highest), low_byte(words));
    const Compression passing(bits(word_tag, hn::And(has_slots, hn::TestBit(found, wanted))) &
                              low_bits(HWY_MIN(count - i, word_lanes)));
    passing.store(load_words(starts + i), starts + kept);
    kept += passing.store(words, bytes + kept);
  }
  walks.count = kept;
}

// Advances the walks level by level. Meanwhile, a walk's mark has the slot that the walk tries next, and its
// entry in `bytes` has the text from that slot's byte on, up to the next multiple of four.
template <Ends Wanted>
class LevelWalk {
 public:
  HWY_INLINE LevelWalk(const DoubleArray& trie, std::string_view text, Walks& walks)
      : trie_(trie), text_(text), walks_(walks), count_(walks.count), next_end_(walks.ends.data()) {}

  HWY_INLINE std::size_t run() {
    walks_.tail_count = 0;
    walks_.level_ends[0] = 0;
    std::size_t steps = 2 * count_;
    take_first_level();
    end_level(1);
    step<true>(1);
    end_level(2);
    std::size_t depth = 2;
    for (; count_ >= min_walks_in_level && depth < Walks::max_depth; end_level(++depth)) {
      if (walks_.level_ends[depth] + count_ > Walks::max_ends) {
        walks_.level_ends[walks_.depth = depth] = Walks::max_ends + 1;
        return steps;
      }
      steps += count_;
      if (depth % 4 == 0) reload_text(depth);
      step<false>(depth);
    }
    walks_.depth = depth;
    walks_.unfinished = count_;
    for (std::size_t i = 0; i < count_; ++i) walks_.marks[i] -= (walks_.bytes[i] & 0xFF) << slot_shift;
    return steps;
  }

 private:
  HWY_INLINE void reload_text(std::size_t depth) {
    std::uint32_t* const marks = walks_.marks.data();
    const std::uint32_t* const starts = walks_.starts.data();
    hn::StoreU(splat_word(marks[0]), word_tag, marks + count_);
    load_text(
        text_, count_, [&](std::size_t i) { return starts[marks[i] & DoubleArray::low_mask] + depth; },
        [&](std::size_t i, Words words) HWY_ATTR {
          hn::Store(words, word_tag, walks_.bytes.data() + i);
          hn::Store(hn::Add(load_words(marks + i), hn::ShiftLeft<slot_shift>(low_byte(words))), word_tag,
                    marks + i);
        });
  }

  // Notes the patterns of one byte, and aims each walk at the node of its first two bytes.
  HWY_INLINE void take_first_level() {
    std::uint32_t* const bytes = walks_.bytes.data();
    const Words pairs = splat_word(trie_.pairs);
    const bool has_single_bytes = trie_.has_single_bytes();
    const std::uint32_t* const slots = trie_.slots;
    Words numbers = hn::Iota(word_tag, 0);
    clear_spare_lanes(bytes + count_);
    for (std::size_t i = 0, count = count_; i < count; i += word_lanes) {
      const Words words = load_words(bytes + i);
      const Words rest = hn::ShiftRight<8>(words);
      const Words slot = hn::Add(hn::Add(pairs, hn::ShiftLeft<8>(low_byte(words))), low_byte(rest));
      hn::Store(hn::Or(hn::ShiftLeft<slot_shift>(slot), numbers), word_tag, walks_.marks.data() + i);
      Words longest = hn::Zero(word_tag);
      if (has_single_bytes) {
        const Words own = hn::ShiftLeft<slot_shift>(hn::Add(low_byte(words), splat_word(DoubleArray::root)));
        const Words node =
            gather(i, [&](std::size_t k) { return slots[DoubleArray::root + (bytes[k] & 0xFF)]; });
        const auto ends = hn::TestBit(node, splat_word(DoubleArray::ends_pattern));
        if constexpr (Wanted == Ends::longest) {
          longest = hn::IfThenElseZero(ends, hn::Or(own, splat_word(1)));
        } else {
          const Compression ending(bits(word_tag, ends) & low_bits(HWY_MIN(count - i, word_lanes)));
          next_end_ += ending.store(hn::Or(own, numbers), next_end_);
        }
      }
      if (Wanted == Ends::longest) hn::Store(longest, word_tag, walks_.best.data() + i);
      hn::Store(rest, word_tag, bytes + i);
      numbers = hn::Add(numbers, splat_word(word_lanes));
    }
  }

  // On the second level, no walk has moved yet, so the longest patterns can be noted in whole vectors.
  template <bool Second>
  HWY_INLINE void step(std::size_t depth) {
    const bool has_ends = (trie_.lengths >> (depth + 1) & 1) != 0;
    std::uint32_t* const marks = walks_.marks.data();
    std::uint32_t* const bytes = walks_.bytes.data();
    const std::uint32_t* const slots = trie_.slots;
    const std::size_t count = count_;
    // The spare lanes try slot 0 with a NUL, which fails.
    clear_spare_lanes(marks + count);
    clear_spare_lanes(bytes + count);
    const Words low = splat_word(DoubleArray::low_mask);
    std::uint32_t* next_end = next_end_;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; i += word_lanes) {
      const Words mark = load_words(marks + i);
      const Words words = load_words(bytes + i);
      // The low byte is 0 if the slot holds the child.
      const Words node =
          hn::Xor(gather(i, [&](std::size_t k) { return slots[marks[k] >> slot_shift]; }), low_byte(words));
      const auto fits_with = [&](std::uint32_t flag) HWY_ATTR {
        return hn::Eq(hn::And(node, splat_word(flag | 0xFF)), splat_word(flag));
      };
      if constexpr (Second && Wanted == Ends::longest) {
        const Words pair = hn::Or(hn::AndNot(low, mark), splat_word(2));
        std::uint32_t* const best = walks_.best.data() + i;
        hn::Store(hn::IfThenElse(fits_with(DoubleArray::ends_pattern), pair, load_words(best)), word_tag,
                  best);
      } else if (has_ends) {
        next_end += Compression(bits(word_tag, fits_with(DoubleArray::ends_pattern))).store(mark, next_end);
      }
      if (const std::uint64_t tails =
              Second ? 0 : bits(word_tag, hn::Eq(node, splat_word(DoubleArray::has_tail))))
        walks_.tail_count += Compression(tails).store(mark, walks_.tails.data() + walks_.tail_count);

      const Words rest = hn::ShiftRight<8>(words);
      const Words base = hn::Or(hn::AndNot(low, node), hn::And(low, mark));
      const Compression going_on(bits(word_tag, fits_with(DoubleArray::has_children)));
      going_on.store(hn::Add(base, hn::ShiftLeft<slot_shift>(low_byte(rest))), marks + kept);
      kept += going_on.store(rest, bytes + kept);
    }
    next_end_ = next_end;
    count_ = kept;
  }

  HWY_INLINE void end_level(std::size_t depth) {
    if constexpr (Wanted == Ends::longest) {
      std::uint32_t* const best = walks_.best.data();
      HWY_UNROLL(2)
      for (const std::uint32_t* mark = walks_.ends.data(); mark != next_end_; ++mark)
        best[*mark & DoubleArray::low_mask] =
            (*mark & ~DoubleArray::low_mask) | static_cast<std::uint32_t>(depth);
      next_end_ = walks_.ends.data();
    }
    walks_.level_ends[depth] = static_cast<std::uint32_t>(next_end_ - walks_.ends.data());
  }

  const DoubleArray& trie_;
  std::string_view text_;
  Walks& walks_;
  std::size_t count_;  // the walks that go on
  std::uint32_t* next_end_;
};

std::size_t walk_levels(const DoubleArray& trie, std::string_view text, Ends wanted, Walks& walks) {
  return wanted == Ends::all ? LevelWalk<Ends::all>(trie, text, walks).run()
                             : LevelWalk<Ends::longest>(trie, text, walks).run();
}

std::size_t choose_matches(Walks& walks, bool skips_overlaps) {
  std::uint32_t* const starts = walks.starts.data();
  std::uint32_t* const best = walks.best.data();
  std::uint32_t* const ends = walks.marks.data();
  std::uint32_t* const chosen = walks.bytes.data();
  clear_spare_lanes(best + walks.count);
  std::size_t count = 0;
  for (std::size_t i = 0, all = walks.count; i < all; i += word_lanes) {
    const Words found = load_words(best + i);
    const Compression nonzero(bits(word_tag, hn::Eq(found, hn::Zero(word_tag))) ^ low_bits(word_lanes));
    nonzero.store(load_words(starts + i), starts + count);
    count += nonzero.store(found, best + count);
  }
  for (std::size_t i = 0; i < count; i += word_lanes) {
    const Words sizes = hn::And(load_words(best + i), splat_word(skips_overlaps ? DoubleArray::low_mask : 0));
    hn::Store(hn::Add(load_words(starts + i), sizes), word_tag, ends + i);
  }
  // Whether an occurrence overlaps the last match varies at random, so this loop has no branch on that.
  std::size_t kept = 0;
  std::uint32_t next = 0;
  HWY_UNROLL(4)
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t start = starts[i];
    const std::uint32_t end = in_register(ends[i]);
    chosen[kept] = static_cast<std::uint32_t>(i);
    kept += in_register(start) >= next ? 1 : 0;
    next = start >= next ? end : next;
  }
  return kept;
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
