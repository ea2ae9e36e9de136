// The cost model by which a list is cut into groups, and each group's q-grams are shaped. Costs are in CPU
// cycles, measured on Zen 5 for AVX-512 and on Zen 3 for AVX2. Only their ratios matter.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "simd/bloom.hpp"
#include "simd/sampling.hpp"
#include "simd/teddy.hpp"

namespace dowse::detail {

using Ids = std::span<const std::uint32_t>;

/// The bits of information in a byte of these patterns, judged by how often their trigrams agree. Text
/// that is searched for them is taken to be alike.
float bits_per_byte(const PatternList& patterns, Ids ids);

/// How many patterns have each length; the last entry counts the longer ones too.
using LengthCounts = std::array<std::size_t, simd::QGramHash::longest + 1>;
/// Cuts a list into groups, each searched in a pass of its own with keys as long as its shortest pattern.
/// Gives each group's shortest length.
std::vector<std::size_t> split_by_length(const LengthCounts& counts, float bits);
inline constexpr std::size_t max_length_groups = 8;

/// Where a group's keys begin. Long patterns are keyed on their least repetitive stretch.
std::size_t key_offset(const PatternList& patterns, Ids ids, std::size_t shortest);

/// Whether a key repeats a few bytes over and over. Patterns with such keys get a group with another offset.
bool is_repetitive(std::string_view key);
inline constexpr std::size_t max_key_offsets = 4;

/// For a group of `count` keys. Strides up to `widest_dense_stride` are hashed in vectors.
simd::SampleShape shape_for(std::size_t count, std::size_t key_size, float bits);
inline constexpr std::size_t widest_dense_stride = 4;

/// The size of a Bloom filter for this many hashes.
unsigned bloom_index_bits(std::size_t hashes);

/// Cycles a byte for a filter itself, and cycles for each position that it lets through.
float sampling_cost(simd::SampleShape shape, std::size_t count);
float teddy_cost(std::size_t offsets, simd::Symbols symbols);
inline constexpr float candidate_cost = 3.5F;

}  // namespace dowse::detail
