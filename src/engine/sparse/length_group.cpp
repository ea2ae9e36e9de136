// Cuts a list into groups (length_group.hpp), and builds each group's tables. A cost model chooses the cuts,
// and the length and stride of each group's q-grams. Costs are in CPU cycles, measured on Zen 5 for AVX-512
// and on Zen 3 for AVX2. Only their ratios matter.
#include "engine/sparse/length_group.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <string_view>

#include "engine/sparse/teddy_builder.hpp"
#include "simd/isa.hpp"

namespace dowse::detail {
namespace {

constexpr std::size_t longest_key = simd::QGramHash::longest;

// A list's statistics come from a sample of at most this many patterns.
constexpr std::size_t sampled_patterns = 256;

// Cycles to look a key up in a group's table and compare what is there.
constexpr float lookup_cost = 40;

// The share of false positives at which `bloom_index_bits` aims, at worst.
constexpr float bloom_error = 0.02F;

// Cycles to hash and test one q-gram.
float list_qgram_cost() {
  // The CPUs without AVX-512 also have fewer scalar units, measured against their vector loads.
  return simd::has_avx512() ? 2.2F : 4.0F;
}

// The share of positions at which a q-gram of text equals one of `count` q-grams.
float agreement(std::size_t count, std::size_t qgram, float bits) {
  return std::min(1.0F, static_cast<float>(count) * std::exp2(-bits * static_cast<float>(qgram)));
}

// The size of a Bloom filter that is to hold `hashes` hashes.
unsigned bloom_index_bits(std::size_t hashes) {
  // The filter has two words for each hash while that fits the L1 cache, one while that fits the L2, and
  // after that 12 to 24 bits.
  const std::size_t words =
      std::max({std::min<std::size_t>(2 * hashes, 1 << 13), std::min<std::size_t>(hashes, 1 << 16),
                hashes * 3 / 8, std::size_t{64}});
  return std::min(26U, static_cast<unsigned>(std::bit_width(words - 1)));
}

// Cycles a byte that the q-gram prefilter costs if it lets nothing through.
float sampling_cost(simd::SampleShape shape, std::size_t count) {
  // Cycles a sample to wait for a Bloom filter past the size of the L2 cache, and past that of the L3.
  const unsigned index_bits = bloom_index_bits(count * shape.stride);
  const float waiting = index_bits > 21 ? 12 : index_bits > 18 ? 2 : 0;
  const std::size_t words = (shape.qgram + 3) / 4;
  const float dense = 0.9F + simd::vectors_a_block() * (0.15F + 0.05F * static_cast<float>(words));
  return (waiting + (shape.stride > simd::longest_dense_stride ? list_qgram_cost() : dense)) /
         static_cast<float>(shape.stride);
}

float cost_with_candidates(simd::SampleShape shape, std::size_t count, float bits) {
  return sampling_cost(shape, count) +
         candidate_cost * (bloom_error + agreement(count * shape.stride, shape.qgram, bits));
}

// The q-gram and the stride that cost least for a group of `count` keys.
simd::SampleShape shape_for(std::size_t count, std::size_t key_size, float bits) {
  // More q-grams than this would need a filter that no cache holds.
  constexpr std::size_t max_qgrams = 1 << 23;
  constexpr std::size_t longest_qgram = 16;
  simd::SampleShape best{std::min(key_size, longest_qgram), 1};
  float least = cost_with_candidates(best, count, bits);
  for (const std::size_t stride : {2, 4, 8, 9, 13, 17, 21, 25}) {
    if (stride > key_size || count * stride > max_qgrams) break;
    const simd::SampleShape shape{std::min(key_size - stride + 1, longest_qgram), stride};
    if (stride > simd::longest_dense_stride && shape.qgram < 8) break;
    if (const float cost = cost_with_candidates(shape, count, bits); cost < least) {
      best = shape;
      least = cost;
    }
  }
  return best;
}

// Each key makes Teddy less selective, and with this many keys it rules nothing out.
constexpr float keys_that_fill_teddy = 640;

float group_cost(std::size_t count, std::size_t key_size, float bits) {
  const float sampled = cost_with_candidates(shape_for(count, key_size, bits), count, bits);
  const float by_teddy =
      teddy_cost(4, simd::Symbols::pairs) + static_cast<float>(count) / keys_that_fill_teddy;
  return std::min(sampled, by_teddy) + lookup_cost * agreement(count, key_size, bits);
}

template <class Visit>
void visit_some(const PatternList& patterns, Ids ids, Visit visit) {
  for (std::size_t i = 0; i < ids.size(); i += ids.size() / sampled_patterns + 1) visit(patterns[ids[i]]);
}

// The bits of information in a byte of these patterns, judged by how often their trigrams agree. The text is
// taken to resemble the patterns.
float bits_per_byte(const PatternList& patterns, Ids ids) {
  constexpr std::size_t gram = 3;
  constexpr std::size_t grams_a_pattern = 4;
  std::vector<std::uint32_t> grams;
  visit_some(patterns, ids, [&](std::string_view pattern) {
    const std::size_t step = std::max<std::size_t>(1, pattern.size() / grams_a_pattern);
    for (std::size_t at = 0; at + gram <= pattern.size(); at += step) {
      grams.push_back(simd::load<std::uint32_t>(pattern.data() + at) & 0xFFFFFF);
    }
  });
  std::sort(grams.begin(), grams.end());
  float agreeing = 1;
  for (std::size_t i = 1, run = 0; i < grams.size(); ++i) {
    run = grams[i] == grams[i - 1] ? run + 1 : 0;
    agreeing += static_cast<float>(run);
  }
  const auto count = static_cast<float>(grams.size());
  return std::max(1.0F, std::log2((count * count / 2 + 512) / agreeing) / gram);
}

// How many patterns have each length. The last entry counts the longer ones too.
using LengthCounts = std::array<std::size_t, longest_key + 1>;

// Cuts a list into the groups that cost least in all, by dynamic programming, and returns each group's
// shortest length.
std::vector<std::size_t> split_by_length(const LengthCounts& counts, float bits) {
  constexpr std::size_t end = std::tuple_size_v<LengthCounts>;
  // The least cost of the patterns from each length up, and where the first of their groups ends.
  std::array<float, end + 1> cost{};
  std::array<std::size_t, end> next{};
  for (std::size_t first = end - 1; first > 0; --first) {
    if (counts[first] == 0) {
      cost[first] = cost[first + 1];
      continue;
    }
    cost[first] = std::numeric_limits<float>::max();
    for (std::size_t last = first, count = 0; last < end; ++last) {
      if (counts[last] == 0) continue;
      count += counts[last];
      const float total = group_cost(count, first, bits) + cost[last + 1];
      if (total <= cost[first]) {
        cost[first] = total;
        next[first] = last + 1;
      }
    }
  }
  std::vector<std::size_t> firsts;
  for (std::size_t length = 1; length < end; length = counts[length] == 0 ? length + 1 : next[length]) {
    if (counts[length] != 0) firsts.push_back(length);
  }
  firsts.resize(std::min(firsts.size(), max_length_groups));
  return firsts;
}

// Where a group's keys begin. Long patterns are keyed on their least repetitive part.
std::size_t key_offset(const PatternList& patterns, Ids ids, std::size_t shortest) {
  if (shortest <= longest_key) return 0;
  // An offset scores by how seldom the pair of bytes that ends there occurs in the patterns.
  const std::size_t considered = std::min<std::size_t>(shortest, 1 << 20);
  const auto pair_at = [](std::string_view pattern, std::size_t at) {
    return (static_cast<unsigned char>(pattern[at - 1]) * 31U + static_cast<unsigned char>(pattern[at])) %
           1024;
  };
  std::array<float, 1024> rarity{};
  visit_some(patterns, ids, [&](std::string_view pattern) {
    for (std::size_t at = 1; at < considered; ++at) ++rarity[pair_at(pattern, at)];
  });
  const float most = *std::max_element(rarity.begin(), rarity.end());
  for (float& entry : rarity) entry = entry > 0 ? std::log2(most / entry) : 0;
  std::vector<float> scores(considered);
  visit_some(patterns, ids, [&](std::string_view pattern) {
    for (std::size_t at = 1; at < considered; ++at) scores[at] += rarity[pair_at(pattern, at)];
  });

  std::size_t best = 0;
  double gain = 0;  // the score of the key at `offset`, less that of the key at `best`
  for (std::size_t offset = 1; offset + longest_key <= considered; ++offset) {
    gain += scores[offset + longest_key - 1] - scores[offset];
    if (gain > 0) {
      best = offset;
      gain = 0;
    }
  }
  return best;
}

// Whether a key repeats a few bytes over and over. Patterns with such keys get a group with another offset.
bool is_repetitive(std::string_view key) {
  for (std::size_t period = 1; period <= key.size() / 4; ++period) {
    if (key.starts_with(key.substr(period))) return true;
  }
  return false;
}

constexpr std::size_t max_ranges = simd::prefilter_block / (simd::longest_dense_stride + 1) + 1;

std::size_t shortest_of(const PatternList& patterns, Ids ids) {
  std::size_t shortest = PatternList::max_bytes;
  for (const std::uint32_t id : ids) shortest = std::min(shortest, patterns[id].size());
  return shortest;
}

// Makes one group of patterns of similar length. Long patterns may get a few groups, if no single offset
// gives all of them a key that is not repetitive. A repetitive key would match all along a run of repeats.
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
    : shortest_(shortest_of(patterns, ids)),
      key_{key_offset, simd::QGramHash(std::min(shortest_, longest_key))},
      table_(patterns, ids, key_),
      keys_{nullptr, bloom_index_bits(ids.size())},
      qgrams_{shape_for(ids.size(), key_.size(), bits), {}},
      teddy_(make_teddy_tables(patterns, ids, key_)),
      base_costs_{teddy_cost(teddy_.count, teddy_.symbols), sampling_cost(qgrams_, ids.size())} {
  const std::size_t key_words = std::size_t{1} << keys_.index_bits;
  const unsigned qgram_bits = bloom_index_bits(ids.size() * qgrams_.stride);
  bloom_words_.resize(key_words + (std::size_t{1} << qgram_bits));
  keys_.words = bloom_words_.data();
  qgrams_.bloom = {bloom_words_.data() + key_words, qgram_bits};
  for (const std::uint32_t id : ids) {
    const simd::Byte* const key = key_.of(patterns[id]);
    keys_.add(key_.hash(key));
    simd::add_qgrams(qgrams_, key);
  }
}

// Runs one prefilter, and lists the positions that pass. Some may lie up to 64 past `count`.
std::size_t LengthGroup::propose(Prefilter prefilter, const simd::Byte* keys, std::size_t count,
                                 std::uint32_t* positions) const {
  if (prefilter == Prefilter::teddy || qgrams_.dense()) {
    std::array<std::uint64_t, simd::prefilter_block / simd::block> masks;
    const std::uint64_t occupied = prefilter == Prefilter::teddy
                                       ? simd::teddy(teddy_, keys, count, masks.data())
                                       : simd::sample_densely(qgrams_, keys, count, masks.data());
    return occupied == 0 ? 0 : simd::list_positions(masks.data(), occupied, positions);
  }
  std::array<std::size_t, max_ranges> firsts;
  const std::size_t stride = qgrams_.stride;
  const std::size_t found = simd::sample_sparsely(qgrams_, keys, count, firsts.data());
  for (std::size_t i = 0; i < found; ++i) {
    // A fixed length makes this a few vector stores. The next range overwrites the excess.
    std::iota(positions + i * stride, positions + i * stride + longest_key,
              static_cast<std::uint32_t>(firsts[i]));
  }
  return found * stride;
}

std::size_t LengthGroup::filter(GroupPass& pass, const simd::Byte* keys, std::size_t count,
                                std::uint32_t* offsets) const {
  std::size_t proposed = propose(pass.prefilter, keys, count, offsets);
  while (proposed > 0 && offsets[proposed - 1] >= count) --proposed;
  const std::size_t kept = proposed == 0 ? 0 : simd::filter_keys(key_.hash, keys_, keys, offsets, proposed);
  pass.proposed += proposed;
  pass.kept += kept;
  return kept;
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
