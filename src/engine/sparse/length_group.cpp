#include "engine/sparse/length_group.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "engine/sparse/teddy_builder.hpp"

namespace dowse::detail {
namespace {

constexpr std::size_t longest_key = simd::QGramHash::longest;
constexpr std::size_t max_windows = simd::filter_chunk / (widest_dense_stride + 1) + 1;

std::size_t shortest_of(const PatternList& patterns, Ids ids) {
  std::size_t shortest = PatternList::max_bytes;
  for (const std::uint32_t id : ids) shortest = std::min(shortest, patterns[id].size());
  return shortest;
}

// Makes one group of patterns of similar length; or a few, if they are long and no one offset gives them all
// a key that would not match all along a run of repeats.
void add_groups(const PatternList& patterns, std::span<std::uint32_t> ids, float bits,
                std::vector<LengthGroup>& groups) {
  for (std::size_t offsets = 1; !ids.empty(); ++offsets) {
    const std::size_t shortest = shortest_of(patterns, ids);
    const std::size_t offset = key_offset(patterns, ids, shortest);
    auto end = ids.end();
    if (shortest > longest_key && offsets < max_key_offsets) {
      end = std::stable_partition(ids.begin(), ids.end(), [&](std::uint32_t id) {
        return !is_repetitive(patterns[id].substr(offset, longest_key));
      });
      if (end == ids.begin()) end = ids.end();
    }
    groups.emplace_back(patterns, Ids(ids.begin(), end), offset, bits);
    ids = {end, ids.end()};
  }
}

}  // namespace

LengthGroup::LengthGroup(const PatternList& patterns, Ids ids, std::size_t key_offset, float bits)
    : count_(ids.size()),
      shortest_(shortest_of(patterns, ids)),
      key_{key_offset, simd::QGramHash(std::min(shortest_, longest_key))},
      shape_(shape_for(ids.size(), key_.size(), bits)),
      table_(patterns, ids, key_),
      keys_{nullptr, bloom_index_bits(ids.size())},
      qgrams_{nullptr, bloom_index_bits(ids.size() * shape_.stride)},
      teddy_(make_teddy_tables(patterns, ids, key_)),
      base_costs_{teddy_cost(teddy_.count, teddy_.symbols), sampling_cost(shape_, count_)} {
  const std::size_t key_words = std::size_t{1} << keys_.index_bits;
  bloom_words_.resize(key_words + (std::size_t{1} << qgrams_.index_bits));
  keys_.words = bloom_words_.data();
  qgrams_.words = bloom_words_.data() + key_words;
  fill_blooms(patterns, ids);
}

void LengthGroup::fill_blooms(const PatternList& patterns, Ids ids) {
  constexpr std::size_t batch = simd::block;
  std::array<const simd::Byte*, batch> keys{};
  std::array<std::uint32_t, batch> key_hashes{};
  std::array<std::uint32_t, batch * longest_key> qgram_hashes{};
  const simd::QGramHash qgram_hash(shape_.qgram);
  for (std::size_t start = 0; start < ids.size(); start += batch) {
    const std::size_t count = std::min(batch, ids.size() - start);
    for (std::size_t i = 0; i < count; ++i) {
      keys[i] = key_.of(patterns[ids[start + i]]);
      key_hashes[i] = key_.hash(keys[i]);
      if (!dense()) qgram_hash.of_each(keys[i], shape_.stride, &qgram_hashes[i * shape_.stride]);
    }
    simd::add_hashes(keys_, key_hashes.data(), count);
    if (dense()) {
      simd::add_dense_qgrams(dense_qgrams(), std::span(keys.data(), count));
    } else {
      simd::add_hashes(qgrams_, qgram_hashes.data(), count * shape_.stride);
    }
  }
}

// May propose positions up to a block past `count`.
std::size_t LengthGroup::propose(Prefilter filter, const simd::Byte* keys, std::size_t count,
                                 std::uint32_t* positions) const {
  if (filter == Prefilter::teddy || dense()) {
    std::array<std::uint64_t, simd::filter_chunk / simd::block> masks;
    const std::uint64_t occupied = filter == Prefilter::teddy
                                       ? simd::teddy(teddy_, keys, count, masks.data())
                                       : simd::sample_densely(dense_qgrams(), keys, count, masks.data());
    return occupied == 0 ? 0 : simd::list_positions(masks.data(), occupied, positions);
  }
  std::array<std::size_t, max_windows + simd::spare_windows> windows;
  const std::size_t stride = shape_.stride;
  const std::size_t found =
      simd::sample_sparsely(sparse_qgrams(), keys, 0, count + stride - 1, windows.data(), max_windows).count;
  for (std::size_t i = 0; i < found; ++i) {
    // A fixed length makes this a few vector stores; the next window overwrites what is too much.
    std::iota(positions + i * stride, positions + i * stride + longest_key,
              static_cast<std::uint32_t>(windows[i]));
  }
  return found * stride;
}

LengthGroup::Filtered LengthGroup::filter(Prefilter filter, const simd::Byte* keys, std::size_t count,
                                          std::uint32_t* offsets) const {
  std::size_t proposed = propose(filter, keys, count, offsets);
  while (proposed > 0 && offsets[proposed - 1] >= count) --proposed;
  return {proposed, proposed == 0 ? 0 : simd::filter_keys(key_.hash, keys_, keys, offsets, proposed)};
}

std::vector<LengthGroup> make_groups(const PatternList& patterns) {
  const auto length_of = [&](std::uint32_t id) { return std::min(patterns[id].size(), longest_key); };
  std::vector<std::uint32_t> ids;
  ids.reserve(patterns.size());
  LengthCounts counts{};
  for (std::uint32_t id = 0; id < patterns.size(); ++id) {
    if (patterns[id].empty()) continue;
    ids.push_back(id);
    ++counts[length_of(id)];
  }
  const float bits = bits_per_byte(patterns, ids);
  const std::vector<std::size_t> firsts = split_by_length(counts, bits);

  std::vector<LengthGroup> groups;
  groups.reserve(firsts.size());
  auto begin = ids.begin();
  for (std::size_t i = 1; i <= firsts.size(); ++i) {
    const auto end =
        i == firsts.size() ? ids.end() : std::stable_partition(begin, ids.end(), [&](std::uint32_t id) {
          return length_of(id) < firsts[i];
        });
    add_groups(patterns, {begin, end}, bits, groups);
    begin = end;
  }
  return groups;
}

}  // namespace dowse::detail
