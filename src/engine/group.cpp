#include "engine/group.hpp"

#include <algorithm>
#include <array>

#include "engine/shuffle_filter.hpp"

namespace dowse::detail {
namespace {

constexpr std::size_t longest_key = simd::PieceHash::longest;
constexpr std::size_t most_windows = simd::filter_chunk / (planner::widest_dense_stride + 1) + 1;

std::size_t shortest_of(const PatternList& patterns, planner::Ids ids) {
  std::size_t shortest = PatternList::max_bytes;
  for (const std::uint32_t id : ids) shortest = std::min(shortest, patterns[id].size());
  return shortest;
}

}  // namespace

Group::Group(const PatternList& patterns, planner::Ids ids, float bits)
    : shortest_(shortest_of(patterns, ids)),
      key_{planner::key_offset(patterns, ids, shortest_), simd::PieceHash(std::min(shortest_, longest_key))},
      shape_(planner::shape_for(ids.size(), key_.size(), bits)),
      table_(patterns, ids, key_),
      keys_{nullptr, planner::bloom_index_bits(ids.size())},
      pieces_{nullptr, planner::bloom_index_bits(ids.size() * shape_.stride)},
      shuffle_(make_shuffle_tables(patterns, ids, key_)) {
  const std::size_t key_words = std::size_t{1} << keys_.index_bits;
  bloom_words_.resize(key_words + (std::size_t{1} << pieces_.index_bits));
  keys_.words = bloom_words_.data();
  pieces_.words = bloom_words_.data() + key_words;
  for (const std::uint32_t id : ids) {
    const simd::Byte* key = key_.of(patterns[id]);
    keys_.add(key_.hash(key));
    if (dense()) {
      simd::add_dense_pieces(dense_pieces(), key);
    } else {
      simd::add_pieces(sparse_pieces(), key);
    }
  }
}

float Group::base_cost(Filter filter) const {
  return filter == Filter::shuffle ? planner::shuffle_cost(shuffle_.count, shuffle_.pairs)
                                   : planner::sampling_cost(shape_);
}

std::size_t Group::sample(const simd::Byte* keys, std::size_t count, simd::Hit* hits) const {
  if (dense()) return simd::sample_densely(dense_pieces(), keys, count, hits);
  std::array<std::size_t, most_windows + simd::spare_windows> windows;
  const std::size_t found =
      simd::sample_pieces(sparse_pieces(), keys, 0, count + shape_.stride - 1, windows.data(), most_windows)
          .count;
  for (std::size_t i = 0; i < found; ++i) hits[i] = {windows[i], simd::low_bits(shape_.stride)};
  return found;
}

void Group::filter(Filter filter, const simd::Byte* keys, std::size_t count, Candidates& candidates) const {
  std::array<simd::Hit, most_windows> hits;
  const std::size_t hit_count = filter == Filter::shuffle
                                    ? simd::shuffle_filter(shuffle_, keys, count, hits.data())
                                    : sample(keys, count, hits.data());
  candidates.proposed = candidates.count = 0;
  if (hit_count == 0) return;
  std::size_t proposed = simd::list_positions(hits.data(), hit_count, candidates.positions);
  while (proposed > 0 && candidates.positions[proposed - 1] >= count) --proposed;
  candidates.proposed = proposed;
  candidates.count = simd::sift(key_.hash, keys_, keys, candidates.positions, proposed, candidates.hashes);
}

std::vector<Group> make_groups(const PatternList& patterns) {
  const auto length_of = [&](std::uint32_t id) { return std::min(patterns[id].size(), longest_key); };
  std::vector<std::uint32_t> ids;
  ids.reserve(patterns.size());
  planner::LengthCounts counts{};
  for (std::uint32_t id = 0; id < patterns.size(); ++id) {
    if (patterns[id].empty()) continue;
    ids.push_back(id);
    ++counts[length_of(id)];
  }
  const float bits = planner::bits_per_byte(patterns, ids);
  const std::vector<std::size_t> firsts = planner::split_by_length(counts, bits);

  std::vector<Group> groups;
  groups.reserve(firsts.size());
  auto begin = ids.begin();
  for (std::size_t i = 1; i <= firsts.size(); ++i) {
    const auto end =
        i == firsts.size() ? ids.end() : std::stable_partition(begin, ids.end(), [&](std::uint32_t id) {
          return length_of(id) < firsts[i];
        });
    groups.emplace_back(patterns, planner::Ids(begin, end), bits);
    begin = end;
  }
  return groups;
}

}  // namespace dowse::detail
