#include "engine/sparse/teddy_builder.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numeric>
#include <vector>

namespace dowse::detail {
namespace {

using simd::Byte;
using simd::Symbols;
using simd::TeddyTables;
using BucketShares = std::array<float, TeddyTables::buckets>;

// More keys than this fill the Teddy tables, which then only test whether a byte occurs in some key.
constexpr std::size_t max_teddy_keys = 640;
// An offset is assumed to pass at most this share of the text, since the text may well be unlike the
// patterns.
constexpr float max_passing_share = 0.6F;
// Where a bucket passes this share of a text of the keys' own bytes, looking for runs of those bytes is
// cheaper.
constexpr float useless_passing_share = 0.3F;
// Tables of low nibbles alone are used only if they are expected to pass less than this share.
constexpr float max_low_nibble_passing = 0.002F;
// Cycles for each position that passes a selective prefilter, with its mispredicted branches.
constexpr float rare_candidate_cost = 30;

// Builds a table for every offset of the key, and then picks the most selective offsets.
class TeddyBuilder {
 public:
  TeddyBuilder(std::size_t key_size, Symbols symbols)
      : symbols_(symbols), pairs_(symbols == Symbols::pairs), tables_(key_size - (pairs_ ? 1 : 0)) {}

  void add(const Byte* key, std::size_t bucket) {
    const auto bit = static_cast<Byte>(1U << bucket);
    const bool sampled = ++keys_ <= max_teddy_keys;
    for (std::size_t offset = 0; offset < tables_.size(); ++offset) {
      Byte symbol = pairs_ ? simd::pair_symbol(key[offset], key[offset + 1]) : key[offset];
      if (symbols_ == Symbols::low_nibbles) symbol &= 15;
      allow(tables_[offset].entries, symbol, bit);
      used_[symbol] = true;
      if (sampled) ++occurrences_[symbol];
    }
  }

  /// Picks offsets one by one, each time the one that lets least through, while that pays.
  TeddyTables pick() {
    std::vector<BucketShares> shares;
    for (const auto& table : tables_) shares.push_back(passing_shares(table, max_passing_share));
    TeddyTables picked{.symbols = symbols_};
    BucketShares passing;
    passing.fill(1);
    for (std::size_t offset = 0;;) {
      passing = narrowed(passing, shares[offset], gap(picked, offset));
      picked.tables[picked.count] = tables_[offset];
      picked.offsets[picked.count++] = static_cast<Byte>(offset);
      cost_ = cost(picked.count, passing);
      picked.passing = std::accumulate(passing.begin(), passing.end(), 0.0F);
      if (picked.count == TeddyTables::max_offsets) return picked;

      float least = 0;
      for (std::size_t other = 0; other < tables_.size(); ++other) {
        const float total = cost(picked.count + 1, narrowed(passing, shares[other], gap(picked, other)));
        if (other == 0 || total < least) {
          least = total;
          offset = other;
        }
      }
      if (least >= cost_ && picked.count >= TeddyTables::min_offsets) return picked;
    }
  }

  /// Whether `picked` would let most of a text through that is made of the keys' bytes.
  [[nodiscard]] bool passes_any_key_bytes(const TeddyTables& picked) const {
    BucketShares passing;
    passing.fill(1);
    for (std::size_t k = 1; k < picked.count; ++k) {
      const BucketShares shares = passing_shares(picked.tables[k], 1);
      for (std::size_t bucket = 0; bucket < passing.size(); ++bucket) passing[bucket] *= shares[bucket];
    }
    return std::accumulate(passing.begin(), passing.end(), 0.0F) >
           useless_passing_share * TeddyTables::buckets;
  }

  /// One table of the bytes that the keys are made of, for a run as long as a key.
  [[nodiscard]] TeddyTables as_run() const {
    TeddyTables made{.count = 1, .run = tables_.size()};
    auto& entries = made.tables[0].entries;
    for (std::size_t byte = 0; byte < used_.size(); ++byte) {
      // A bucket for each high nibble makes the two tables of nibbles exact for ASCII.
      if (used_[byte])
        allow(entries, static_cast<Byte>(byte), static_cast<Byte>(1U << (byte >> 4) % TeddyTables::buckets));
    }
    return made;
  }

  /// Cycles a byte that the picked tables should cost.
  [[nodiscard]] float cost() const { return cost_; }

 private:
  void allow(std::array<Byte, 128>& entries, Byte symbol, Byte bucket_bit) const {
    if (vbmi_) {
      entries[symbol & 127] |= bucket_bit;
    } else {
      entries[symbol & 15] |= bucket_bit;
      entries[16 + (symbol >> 4)] |= bucket_bit;
    }
  }

  [[nodiscard]] BucketShares passing_shares(const TeddyTables::Table& table, float most) const {
    const float total = std::accumulate(occurrences_.begin(), occurrences_.end(), 0.0F);
    BucketShares shares{};
    for (std::size_t symbol = 0; symbol < occurrences_.size(); ++symbol) {
      if (occurrences_[symbol] == 0) continue;
      const unsigned buckets = vbmi_ ? table.entries[symbol & 127]
                                     : table.entries[symbol & 15] & table.entries[16 + (symbol >> 4)];
      for (std::size_t bucket = 0; bucket < shares.size(); ++bucket) {
        shares[bucket] += (buckets >> bucket & 1) != 0 ? occurrences_[symbol] / total : 0;
      }
    }
    for (float& share : shares) share = std::min(share, most);
    return shares;
  }

  // The distance to the nearest offset that has been picked.
  static int gap(const TeddyTables& picked, std::size_t offset) {
    int nearest = simd::QGramHash::longest;
    for (std::size_t k = 0; k < picked.count; ++k) {
      nearest = std::min(nearest, std::abs(picked.offsets[k] - static_cast<int>(offset)));
    }
    return nearest;
  }

  // The shares that pass once an offset is added, at the distance `gap` from the nearest one. Bytes that lie
  // close together tend to match together, and neighbouring pairs even share a byte, so a near offset rules
  // out less.
  [[nodiscard]] BucketShares narrowed(BucketShares passing, const BucketShares& shares, int gap) const {
    if (gap == 0) return passing;
    for (std::size_t bucket = 0; bucket < passing.size(); ++bucket) {
      const float share = pairs_ && gap == 1 ? std::sqrt(shares[bucket]) : shares[bucket];
      passing[bucket] *= share * (1 + 0.1F / static_cast<float>(gap));
    }
    return passing;
  }

  [[nodiscard]] float cost(std::size_t offsets, const BucketShares& passing) const {
    return teddy_cost(offsets, symbols_) +
           rare_candidate_cost * std::accumulate(passing.begin(), passing.end(), 0.0F);
  }

  Symbols symbols_;
  bool pairs_;
  std::vector<TeddyTables::Table> tables_;
  // How often each symbol occurs in the first keys. This is the model of the text.
  std::array<float, 256> occurrences_{};
  std::array<bool, 256> used_{};
  std::size_t keys_ = 0;
  bool vbmi_ = simd::has_vbmi();
  float cost_ = 0;
};

}  // namespace

float teddy_cost(std::size_t offsets, simd::Symbols symbols) {
  const float an_offset = symbols == simd::Symbols::low_nibbles ? 1.0F : 2.0F;
  const float pairing = symbols == simd::Symbols::pairs ? 1.0F : 0.0F;
  return simd::vectors_a_block() * (an_offset * static_cast<float>(offsets) + pairing) / 64;
}

simd::TeddyTables make_teddy_tables(const PatternList& patterns, Ids ids, const Key& key) {
  TeddyBuilder of_bytes(key.size(), Symbols::bytes);
  if (ids.size() > max_teddy_keys) {
    for (const std::uint32_t id : ids) {
      const Byte* bytes = key.of(patterns[id]);
      of_bytes.add(bytes, bytes[0] % TeddyTables::buckets);
    }
    const TeddyTables picked = of_bytes.pick();
    return of_bytes.passes_any_key_bytes(picked) ? of_bytes.as_run() : picked;
  }

  // Keys that are alike share a bucket, where they allow fewer mixtures.
  std::vector<const Byte*> keys;
  for (const std::uint32_t id : ids) keys.push_back(key.of(patterns[id]));
  std::sort(keys.begin(), keys.end(),
            [&](const Byte* a, const Byte* b) { return std::memcmp(a, b, key.size()) < 0; });
  const auto fill = [&](TeddyBuilder& builder) {
    for (std::size_t i = 0; i < keys.size(); ++i)
      builder.add(keys[i], i * TeddyTables::buckets / keys.size());
    return builder.pick();
  };
  const TeddyTables by_bytes = fill(of_bytes);
  if (!simd::has_vbmi() && of_bytes.passes_any_key_bytes(by_bytes)) return of_bytes.as_run();
  if (key.size() < 2) return by_bytes;
  TeddyBuilder other(key.size(), simd::has_vbmi() ? Symbols::pairs : Symbols::low_nibbles);
  const TeddyTables by_other = fill(other);
  // Low nibbles let through more than the keys show: digits and punctuation pass as letters.
  const bool safe = simd::has_vbmi() || by_other.passing < max_low_nibble_passing;
  return safe && other.cost() < of_bytes.cost() ? by_other : by_bytes;
}

}  // namespace dowse::detail
