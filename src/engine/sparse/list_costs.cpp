#include "engine/sparse/list_costs.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <string_view>

#include "simd/isa.hpp"
#include "simd/sampling.hpp"

namespace dowse::detail {
namespace {

// At most this many patterns are looked at to judge a list.
constexpr std::size_t judged_patterns = 256;

// Cycles to look a key up in a group's table and compare what is there.
constexpr float lookup_cost = 40;

// The share of false positives at which `bloom_index_bits` aims, at worst.
constexpr float bloom_error = 0.02F;

// Cycles to hash and test one q-gram.
float list_qgram_cost() {
  // The CPUs without AVX-512 also have fewer scalar units, measured against their vector loads.
  return simd::has_word_table() ? 2.2F : 4.0F;
}

// The share of positions at which a q-gram of text equals one of `count` q-grams.
float agreement(std::size_t count, std::size_t qgram, float bits) {
  return std::min(1.0F, static_cast<float>(count) * std::exp2(-bits * static_cast<float>(qgram)));
}

float cost_with_candidates(simd::SampleShape shape, std::size_t count, float bits) {
  return sampling_cost(shape, count) +
         candidate_cost * (bloom_error + agreement(count * shape.stride, shape.qgram, bits));
}

// Teddy tells fewer positions apart with every key, and none with this many.
constexpr float keys_that_fill_teddy = 640;

float group_cost(std::size_t count, std::size_t key_size, float bits) {
  const float sampled = cost_with_candidates(shape_for(count, key_size, bits), count, bits);
  const float by_teddy =
      teddy_cost(4, simd::Symbols::pairs) + static_cast<float>(count) / keys_that_fill_teddy;
  return std::min(sampled, by_teddy) + lookup_cost * agreement(count, key_size, bits);
}

template <class Visit>
void visit_some(const PatternList& patterns, Ids ids, Visit visit) {
  for (std::size_t i = 0; i < ids.size(); i += ids.size() / judged_patterns + 1) visit(patterns[ids[i]]);
}

}  // namespace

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

std::size_t key_offset(const PatternList& patterns, Ids ids, std::size_t shortest) {
  constexpr std::size_t key_size = simd::QGramHash::longest;
  if (shortest <= key_size) return 0;
  // An offset scores by how seldom the pair of bytes that ends there occurs in the patterns.
  const std::size_t judged = std::min<std::size_t>(shortest, 1 << 20);
  const auto pair_at = [](std::string_view pattern, std::size_t at) {
    return (static_cast<unsigned char>(pattern[at - 1]) * 31U + static_cast<unsigned char>(pattern[at])) %
           1024;
  };
  std::array<float, 1024> surprise{};
  visit_some(patterns, ids, [&](std::string_view pattern) {
    for (std::size_t at = 1; at < judged; ++at) ++surprise[pair_at(pattern, at)];
  });
  const float most = *std::max_element(surprise.begin(), surprise.end());
  for (float& entry : surprise) entry = entry > 0 ? std::log2(most / entry) : 0;
  std::vector<float> scores(judged);
  visit_some(patterns, ids, [&](std::string_view pattern) {
    for (std::size_t at = 1; at < judged; ++at) scores[at] += surprise[pair_at(pattern, at)];
  });

  std::size_t best = 0;
  double gain = 0;  // of the key at `offset` over the one at `best`
  for (std::size_t offset = 1; offset + key_size <= judged; ++offset) {
    gain += scores[offset + key_size - 1] - scores[offset];
    if (gain > 0) {
      best = offset;
      gain = 0;
    }
  }
  return best;
}

bool is_repetitive(std::string_view key) {
  for (std::size_t period = 1; period <= key.size() / 4; ++period) {
    if (key.starts_with(key.substr(period))) return true;
  }
  return false;
}

simd::SampleShape shape_for(std::size_t count, std::size_t key_size, float bits) {
  // More q-grams than this would need a filter that no cache holds.
  constexpr std::size_t max_qgrams = 1 << 23;
  constexpr std::size_t longest_qgram = 16;
  simd::SampleShape best{std::min(key_size, longest_qgram), 1};
  float least = cost_with_candidates(best, count, bits);
  for (const std::size_t stride : {2, 4, 8, 9, 13, 17, 21, 25}) {
    if (stride > key_size || count * stride > max_qgrams) break;
    const simd::SampleShape shape{std::min(key_size - stride + 1, longest_qgram), stride};
    if (stride > widest_dense_stride && shape.qgram < 8) break;
    if (const float cost = cost_with_candidates(shape, count, bits); cost < least) {
      best = shape;
      least = cost;
    }
  }
  return best;
}

unsigned bloom_index_bits(std::size_t hashes) {
  // Two words a hash while that fits the L1 cache, one while it fits the L2, and then 12 to 24 bits.
  const std::size_t words =
      std::max({std::min<std::size_t>(2 * hashes, 1 << 13), std::min<std::size_t>(hashes, 1 << 16),
                hashes * 3 / 8, std::size_t{64}});
  return std::min(26U, static_cast<unsigned>(std::bit_width(words - 1)));
}

float sampling_cost(simd::SampleShape shape, std::size_t count) {
  // Cycles a sample to wait for a Bloom filter past the size of the L2 cache, and past that of the L3.
  const unsigned index_bits = bloom_index_bits(count * shape.stride);
  const float waiting = index_bits > 21 ? 12 : index_bits > 18 ? 2 : 0;
  const std::size_t words = (shape.qgram + 3) / 4;
  const float dense = 0.9F + simd::vectors_a_block() * (0.15F + 0.05F * static_cast<float>(words));
  return (waiting + (shape.stride > widest_dense_stride ? list_qgram_cost() : dense)) /
         static_cast<float>(shape.stride);
}

float teddy_cost(std::size_t offsets, simd::Symbols symbols) {
  const float an_offset = symbols == simd::Symbols::low_nibbles ? 1.0F : 2.0F;
  const float pairing = symbols == simd::Symbols::pairs ? 1.0F : 0.0F;
  return simd::vectors_a_block() * (an_offset * static_cast<float>(offsets) + pairing) / 64;
}

}  // namespace dowse::detail
