// The index is built in three steps: hash every shingle into partitions, sort each partition into groups of
// equal shingles, and list each document's shared shingles. Each step runs in parallel.
#include "tools/overlap/compare/shingle_index.hpp"

#include <bit>
#include <numeric>
#include <utility>

#include "containers/id_table.hpp"
#include "tools/overlap/batches.hpp"

namespace dowse::overlap {
namespace {

// A partition of this many shingles, with its filter and table, fits the second-level cache. Past the two
// limits partitions and slices grow instead, so that their table of bounds stays small.
constexpr std::size_t partition_size = 32'768;
constexpr std::size_t max_partitions = 2048;
constexpr std::size_t min_slice_size = 32'768;
constexpr std::size_t max_slices = 256;

// Rabin-Karp's hash: a shingle as a number in a random radix, modulo 2^64.
class RollingHash {
 public:
  explicit RollingHash(std::uint32_t length) : length_(length) {
    for (std::uint32_t i = 0; i < length; ++i) leaving_weight_ *= radix_;
  }

  // Calls `use(hash, start)` for each shingle that starts in `starts`, ends by `limit` and holds no gap.
  template <class Use>
  void roll(const Word* words, Range starts, Position limit, Use use) const {
    const Position end = std::min(limit, starts.end - 1 + length_);
    const std::uint32_t length = length_;
    std::uint64_t hash = 0;
    std::uint32_t filled = 0;
    for (Position at = starts.begin; at < end; ++at) {
      if (words[at] == gap) [[unlikely]] {
        hash = filled = 0;
        continue;
      }
      const std::uint64_t leaving = filled >= length ? words[at - length] * leaving_weight_ : 0;
      hash = hash * radix_ + (words[at] - leaving);
      if (++filled >= length) use(mix(hash), at + 1 - length);
    }
  }

 private:
  std::uint32_t length_;
  std::uint64_t radix_ = random_seed() | 1;
  std::uint64_t leaving_weight_ = 1;
};

struct HashedShingle {
  std::uint32_t hash;
  Position start;
};

// The hash of every shingle, dealt into partitions that each fit the processor's cache. One table for all
// shingles would miss the cache at every word.
class ShingleHashes {
 public:
  // Hashes the shingles that lie within the ascending `ranges` of `words` and hold no gap.
  ShingleHashes(const Words& words, std::span<const Range> ranges, std::uint32_t shingle_length,
                unsigned threads) {
    std::vector<std::size_t> words_before{0};  // For each range, then for the end.
    for (const Range range : ranges) words_before.push_back(words_before.back() + range.size());
    const std::size_t total = words_before.back();
    const std::size_t slice_size = std::max(min_slice_size, total / max_slices + 1);
    const std::size_t partitions = partitions_ = std::min(max_partitions, total / partition_size + 1);
    slices_ = (total + slice_size - 1) / slice_size;
    shingles_.resize(total);
    bounds_.resize(slices_ * (partitions + 1));

    const RollingHash rolling(shingle_length);
    const auto each_shingle = [&](std::size_t first, std::size_t last, auto use) {
      std::size_t i =
          std::upper_bound(words_before.begin(), words_before.end(), first) - words_before.begin() - 1;
      for (; i < ranges.size() && words_before[i] < last; ++i) {
        const auto position = [&](std::size_t count) {
          return static_cast<Position>(
              ranges[i].begin + std::clamp(count, words_before[i], words_before[i + 1]) - words_before[i]);
        };
        rolling.roll(words.data(), {position(first), position(last)}, ranges[i].end, use);
      }
    };
    const auto partition_of = [partitions](std::uint64_t hash) { return (hash >> 48) * partitions >> 16; };

    // A counting sort within each slice. Hashing twice costs less than keeping the hashes does.
    for_each_number(threads, slices_, 1, [&](std::size_t slice, unsigned) {
      const std::size_t first = slice * slice_size;
      std::uint32_t* const bounds = &bounds_[slice * (partitions + 1)];
      bounds[0] = static_cast<std::uint32_t>(first);
      each_shingle(first, first + slice_size,
                   [=](std::uint64_t hash, Position) { ++bounds[partition_of(hash) + 1]; });
      std::partial_sum(bounds, bounds + partitions + 1, bounds);
      std::vector<std::uint32_t> next(bounds, bounds + partitions);
      each_shingle(first, first + slice_size, [&](std::uint64_t hash, Position start) {
        shingles_[next[partition_of(hash)]++] = {static_cast<std::uint32_t>(hash >> 16), start};
      });
    });
  }

  // Equal shingles are in the same partition.
  [[nodiscard]] std::size_t partitions() const { return partitions_; }

  // A partition comes in this many slices. Taken in order, they hold its shingles in order of `start`.
  [[nodiscard]] std::size_t slices() const { return slices_; }
  [[nodiscard]] std::span<HashedShingle> slice(std::size_t partition, std::size_t slice) {
    const std::uint32_t* bounds = &bounds_[slice * (partitions_ + 1) + partition];
    return {shingles_.data() + bounds[0], shingles_.data() + bounds[1]};
  }

 private:
  std::size_t partitions_;
  std::size_t slices_;
  Array<HashedShingle> shingles_;
  std::vector<std::uint32_t> bounds_;
};

constexpr ShingleId no_shingle = ~ShingleId{0};
// With this many bits for each shingle, one unique shingle in sixteen passes the prefilter.
constexpr std::size_t filter_bits_per_shingle = 16;
constexpr std::size_t max_filter_bits = std::size_t{1} << 22;
// A partition far larger than the others is one shingle repeated, and needs no larger table.
constexpr std::size_t max_expected_groups = 16'384;

// The shared shingles of one partition.
struct Found {
  std::vector<Range> shingles;  // Where their positions lie.
  FlatLists holders;
  std::vector<std::uint32_t> holder_hashes;
};

// Sorts a partition into groups of equal shingles. Each thread has its own, and calls `filter`, `group`,
// `place` and `collect` in that order.
class alignas(64) Grouper {
 public:
  // A prefilter, which leaves in `slices_` the shingles whose hash may occur twice. In ordinary text those
  // are few.
  void filter(ShingleHashes& hashes, std::size_t partition) {
    slices_.clear();
    std::size_t count = 0;
    for (std::size_t i = 0; i < hashes.slices(); ++i)
      count += slices_.emplace_back(hashes.slice(partition, i)).size();
    const std::size_t bits = std::min(max_filter_bits, std::bit_ceil(64 + count * filter_bits_per_shingle));
    filter_.assign(bits / 64, {});
    const auto cell = [cells = filter_.data(), mask = bits / 64 - 1](std::uint32_t hash) -> Cell& {
      return cells[hash >> 6 & mask];
    };
    for (const std::span<HashedShingle> slice : slices_) {
      for (const HashedShingle shingle : slice) {
        Cell& seen = cell(shingle.hash);
        const std::uint64_t bit = std::uint64_t{1} << shingle.hash % 64;
        seen.twice |= seen.once & bit;
        seen.once |= bit;
      }
    }
    survivors_ = 0;
    for (std::span<HashedShingle>& slice : slices_) {
      std::size_t kept = 0;
      for (const HashedShingle shingle : slice) {
        slice[kept] = shingle;
        kept += cell(shingle.hash).twice >> shingle.hash % 64 & 1;
      }
      slice = slice.first(kept);
      survivors_ += kept;
    }
  }

  // Compares the words of shingles whose hashes agree, and puts each shingle's group in place of its hash.
  void group(const Word* words, std::uint32_t length) {
    constexpr std::size_t lookahead = 16;
    groups_.clear();
    table_.reset(std::min(survivors_, max_expected_groups));
    for (const std::span<HashedShingle> slice : slices_) {
      for (std::size_t i = 0; i < slice.size(); ++i) {
        __builtin_prefetch(words + slice[std::min(i + lookahead, slice.size() - 1)].start);
        HashedShingle& shingle = slice[i];
        const auto fresh = static_cast<std::uint32_t>(groups_.size());
        shingle.hash = table_.find_or_add(shingle.hash, fresh, [&](std::uint32_t known) {
          return std::equal(words + shingle.start, words + shingle.start + length,
                            words + groups_[known].first);
        });
        if (shingle.hash == fresh) groups_.push_back({shingle.start, 0});
        ++groups_[shingle.hash].count;
      }
    }
  }

  // How many shingles are in groups of two or more.
  [[nodiscard]] std::size_t repeated() const {
    return survivors_ - std::ranges::count(groups_, 1U, &Group::count);
  }

  // Writes the starts of those shingles to `positions` from `first` on, group by group.
  void place(Array<Position>& positions, std::uint32_t first) {
    for (Group& group : groups_) {
      group.first = first;
      first += group.count > 1 ? group.count : 0;
    }
    for (const std::span<HashedShingle> slice : slices_) {
      for (const HashedShingle shingle : slice) {
        if (Group& group = groups_[shingle.hash]; group.count > 1) positions[group.first++] = shingle.start;
      }
    }
  }

  // Keeps the groups that span documents which are compared. `holder_of` gives a position's document.
  void collect(const Array<Position>& positions, auto holder_of, std::span<const Traits> traits,
               Found& found) {
    for (const Group group : groups_) {
      if (group.count < 2) continue;
      const Range shingle{group.first - group.count, group.first};
      holders_.clear();
      Traits seen = 0;
      std::uint64_t hash = 0;
      for (const Position position : positions.view().subspan(shingle.begin, shingle.size())) {
        const DocumentId holder = holder_of(position);
        if (!holders_.empty() && holders_.back() == holder) continue;
        holders_.push_back(holder);
        seen |= traits[holder];
        hash = mix(hash + holder + 1);
      }
      if (holders_.size() < 2 || seen != all_traits) continue;
      found.shingles.push_back(shingle);
      found.holders.push_back(holders_);
      found.holder_hashes.push_back(static_cast<std::uint32_t>(hash >> 32));
    }
  }

 private:
  struct Cell {
    std::uint64_t once;
    std::uint64_t twice;
  };
  struct Group {
    std::uint32_t first;  // The start of its first shingle; after `place`, the end of its positions.
    std::uint32_t count;
  };

  std::vector<std::span<HashedShingle>> slices_;
  std::vector<Cell> filter_;
  std::size_t survivors_ = 0;
  IdTable table_;
  std::vector<Group> groups_;
  std::vector<DocumentId> holders_;
};

// Collects the shared shingles of the document with these words, and groups them into runs.
SharedShingles runs_of(Range words, const Array<ShingleId>& shingle_at,
                       const Array<DocumentSetId>& holder_set_of) {
  SharedShingles shared;
  shared.shingles.reserve(words.size() -
                          std::count(&shingle_at[words.begin], &shingle_at[words.end], no_shingle));
  for (Position at = words.begin; at < words.end; ++at) {
    if (shingle_at[at] == no_shingle) continue;
    const DocumentSetId holder_set = holder_set_of[shingle_at[at]];
    std::vector<ShingleRun>& runs = shared.runs;
    if (runs.empty() || runs.back().starts.end != at || runs.back().holder_set != holder_set) {
      runs.push_back({{at, at}, holder_set, static_cast<std::uint32_t>(shared.shingles.size())});
    }
    ++runs.back().starts.end;
    shared.shingles.push_back(shingle_at[at]);
  }
  shared.runs.shrink_to_fit();
  return shared;
}

}  // namespace

// Fills `positions_`, `shingles_` and `holder_sets_`, and returns each shingle's set of holders.
Array<DocumentSetId> ShingleIndex::find_shingles(const Collection& collection, unsigned threads) {
  constexpr unsigned page_bits = 7;
  std::vector<Range> words_present;
  std::vector<Position> ends;
  std::vector<DocumentId> first_in_page;  // For each page of positions, where the search for a holder begins.
  for (DocumentId id = 0; id < traits_.size(); ++id) {
    const Range words = collection.documents[id].words;
    if ((traits_[id] & present) != 0) words_present.push_back(words);
    ends.push_back(words.end);
    first_in_page.resize((words.end >> page_bits) + 1, id);
  }
  const auto holder_of = [&](Position position) {
    DocumentId id = first_in_page[position >> page_bits];
    while (ends[id] <= position) ++id;
    return id;
  };
  ShingleHashes hashes(collection.words, words_present, shingle_length_, threads);
  positions_.resize(collection.words.size());  // The part that is never written takes no memory.
  std::vector<Grouper> groupers(threads);
  IdTable known_sets;
  Array<DocumentSetId> holder_set_of;
  map_batches<Found>(
      threads, hashes.partitions(), 1,
      [&](Found& found, std::size_t partition, io::Turn& turn) {
        Grouper& grouper = groupers[turn.thread()];
        grouper.filter(hashes, partition);
        grouper.group(collection.words.data(), shingle_length_);
        grouper.place(positions_, static_cast<std::uint32_t>(turn.sum_before(grouper.repeated())));
        grouper.collect(positions_, holder_of, traits_, found);
      },
      [&](const Found& found) {
        for (std::uint32_t i = 0; i < found.shingles.size(); ++i) {
          const std::span<const DocumentId> holders = found.holders[i];
          const auto is_same = [&](DocumentSetId known) {
            return std::ranges::equal(holders, holder_sets_[known]);
          };
          const DocumentSetId holder_set =
              known_sets.find_or_add(found.holder_hashes[i], holder_sets_.size(), is_same);
          if (holder_set == holder_sets_.size()) holder_sets_.push_back(holders);
          holder_set_of.push_back(holder_set);
        }
        shingles_.append_in_bulk(found.shingles);
      });
  return holder_set_of;
}

ShingleIndex::ShingleIndex(const Collection& collection, std::uint32_t shingle_length,
                           std::vector<Traits> traits, unsigned threads)
    : shingle_length_(shingle_length), traits_(std::move(traits)), shared_(traits_.size()) {
  const Array<DocumentSetId> holder_set_of = find_shingles(collection, threads);
  if (holder_set_of.size() == 0) return;

  constexpr std::size_t documents_per_batch = 32;
  constexpr std::size_t shingles_per_batch = 16'384;
  // The lists of positions are inverted, so that each document can read its shingles in order.
  Array<ShingleId> shingle_at;
  shingle_at.resize(collection.words.size());
  const auto each_document = [&](auto process) {
    for_each_number(threads, traits_.size(), documents_per_batch, [&](std::size_t id, unsigned) {
      if ((traits_[id] & present) != 0) process(id, collection.documents[id].words);
    });
  };
  each_document(
      [&](std::size_t, Range words) { std::fill_n(&shingle_at[words.begin], words.size(), no_shingle); });
  for_each_number(threads, shingles_.size(), shingles_per_batch, [&](std::size_t number, unsigned) {
    const auto shingle = static_cast<ShingleId>(number);
    for (const Position position : positions(shingle)) shingle_at[position] = shingle;
  });
  each_document(
      [&](std::size_t id, Range words) { shared_[id] = runs_of(words, shingle_at, holder_set_of); });
}

}  // namespace dowse::overlap
