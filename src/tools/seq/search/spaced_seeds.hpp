// Finds many short queries of plain bases with up to k mismatches, such as a library of guides.
//
// The k + 1 pigeonhole seeds of a 20-base guide are so short that some guide's seed occurs at nearly every
// position. So, as in ELAND and SOAP, a q-gram of the query is divided into k + r parts. k mismatches leave r
// parts intact, and each choice of r parts is one spaced seed: a mask over the packed q-gram, which keeps
// r / (k + r) of its bases.
//
//   k = 1, r = 2     part   0 1 2 0 1 2 0 1 2 ...
//                    masks  x x . x x . x x .        x . x x . x x . x        . x x . x x . x x
//
// This index differs in two ways. The parts are interleaved, so where queries share a flank, every seed still
// has its share of the columns in which they differ. And the text is sampled: `step` successive q-grams of
// each query are indexed, so only every `step`th q-gram of the text is tested, in a Bloom filter.
//
// An occurrence holds exactly one sampled q-gram, and is reported only by the first mask that it leaves
// intact. The time is linear in the text, plus the entries that share a seed with the text; the caller has a
// budget for those.
#pragma once

#include <cmath>

#include "containers/id_table.hpp"
#include "tools/seq/search/column_profile.hpp"
#include "tools/seq/search/word_prefilter.hpp"

namespace dowse::seq {

/// A seed lies `offset` letters into `owner`, which is whatever number the caller knows the query by.
struct SeedPlace {
  std::uint32_t owner;
  std::uint32_t offset;
};

/// A place where a seed was found: the query that the caller knows as `owner` may begin at `begin`.
struct Candidate {
  std::uint32_t owner;
  std::uint32_t begin;
};

class SpacedSeeds {
 public:
  struct Shape {
    std::size_t q = 0;
    std::size_t step = 1;
    std::size_t intact_parts = 1;
    double cost = HUGE_VAL;  ///< In CPU cycles for each letter of text.
  };

  /// The cheapest shape for `count` queries of `length` or more, most of which have the profile `typical`.
  /// Its cost is infinite if there is none.
  static Shape choose_shape(std::size_t count, std::size_t length, std::uint32_t mismatches,
                            const ColumnProfile& typical) {
    constexpr std::size_t max_masks = 40;
    constexpr std::size_t max_parts = 12;
    constexpr std::size_t max_step = 32;
    // An entry takes about 22 bytes. A list that needs more entries than this gets as few as it can.
    constexpr std::size_t max_entries = 4'000'000;
    // The cycles for packing a letter, testing a seed, visiting a bucket, and building an entry.
    constexpr double packing_cost = 0.2;
    constexpr double test_cost = 7;
    constexpr double bucket_cost = 50;
    constexpr double building_cost = 100;
    // The building is spread over a text of this size, which has the queries' flanks once in each read.
    constexpr double assumed_letters = 1e8;
    constexpr double assumed_read_length = 100;

    Shape best;
    std::size_t masks = 1;
    for (std::size_t intact = 1; mismatches + intact <= max_parts; ++intact) {
      const std::size_t parts = mismatches + intact;
      masks = masks * parts / intact;
      // How many queries have a given seed, if the seed's q-gram has so many varying columns.
      const auto sharing = [&](std::size_t columns) {
        return static_cast<double>(count) /
               std::pow(4.0, static_cast<double>(columns * intact) / static_cast<double>(parts));
      };
      for (std::size_t step = 1; masks <= max_masks && step <= max_step && step + parts <= length + 1;
           ++step) {
        const std::size_t entries = count * step * masks;
        if (entries > max_entries && (step > 1 || intact > 1)) break;
        const std::size_t q = std::min(PackedText::bases_in_word, length - step + 1);
        const double load = static_cast<double>(step) * sharing(q);
        const double per_test = test_cost +
                                bucket_cost * (std::min(load, 1.0) + WordPrefilter::false_positives) +
                                entry_cost * load;
        const double per_read = entry_cost * sharing(typical.best_anchor(q, step).varying);
        const double per_mask = per_test / static_cast<double>(step) + per_read / assumed_read_length;
        const double cost = packing_cost + static_cast<double>(masks) * per_mask +
                            building_cost * static_cast<double>(entries) / assumed_letters;
        if (cost < best.cost) best = {q, step, intact, cost};
      }
    }
    return best;
  }

  /// Each of `members` names an entry of `list`, and the offset of the first q-gram to index.
  SpacedSeeds(const SpelledQueries& list, std::span<const SeedPlace> members, Shape shape,
              std::uint32_t mismatches)
      : shape_(shape),
        mismatches_(mismatches),
        masks_(make_masks(shape, mismatches + shape.intact_parts)),
        prefilter_(members.size() * shape.step * masks_.size()) {
    std::vector<Entry> qgrams;
    PackedText packed;
    for (const auto [owner, anchor] : members) {
      packed.assign(list.letters[owner].substr(anchor, shape.step - 1 + shape.q));
      for (std::uint32_t shift = 0; shift < shape.step; ++shift)
        qgrams.push_back({packed.at(shift, shape.q), owner, anchor + shift});
    }
    // This is a counting sort. Filling each bucket from its end leaves its bound at its start.
    entries_.resize(qgrams.size() * masks_.size());
    bounds_.resize(entries_.size() / 2 + 2);
    std::fill_n(bounds_.data(), bounds_.size(), 0);
    for (const std::uint64_t mask : masks_) {
      prefilter_.add(qgrams.size(), [&](std::size_t i) { return hash_seed(qgrams[i].qgram, mask); });
      for (const Entry& entry : qgrams) ++bounds_[bucket_of(hash_seed(entry.qgram, mask))];
    }
    std::partial_sum(bounds_.data(), bounds_.data() + bounds_.size(), bounds_.data());
    for (const std::uint64_t mask : masks_) {
      for (const Entry& entry : qgrams) entries_[--bounds_[bucket_of(hash_seed(entry.qgram, mask))]] = entry;
    }
  }

  /// Takes some candidates, and the cycles that it took to find them. Returns whether to go on.
  using Verify = std::function<bool(std::span<const Candidate>, std::uint64_t work)>;

  /// Finds where a query may begin before `limit`. Returns false if `verify` stopped the search.
  [[nodiscard]] bool search(const PackedText& text, std::size_t limit, const Verify& verify) const {
    for (std::size_t from = 0; from + shape_.q <= text.size(); from += samples_at_once * shape_.step) {
      if (!search_samples(text, from, limit, verify)) return false;
    }
    return true;
  }

 private:
  // The q-grams and the buckets of this many samples stay in the L1 cache.
  static constexpr std::size_t samples_at_once = 2048;
  // The cycles for comparing one entry of a bucket.
  static constexpr std::uint64_t entry_cost = 5;

  struct Entry {
    std::uint64_t qgram;
    std::uint32_t owner;
    std::uint32_t offset;
  };

  static std::vector<std::uint64_t> make_masks(Shape shape, std::size_t parts) {
    std::vector<std::uint64_t> masks;
    for (unsigned chosen = 0; chosen < 1U << parts; ++chosen) {
      if (static_cast<std::size_t>(std::popcount(chosen)) != shape.intact_parts) continue;
      std::uint64_t& mask = masks.emplace_back();
      for (std::size_t column = 0; column < shape.q; ++column)
        mask |= std::uint64_t{3} * (chosen >> column % parts & 1) << 2 * column;
    }
    return masks;
  }

  // This is multiply-shift hashing, with a multiplier for each mask.
  static std::uint64_t hash_seed(std::uint64_t qgram, std::uint64_t mask) {
    return (qgram & mask) * (mix(mask) | 1);
  }
  [[nodiscard]] std::uint32_t bucket_of(std::uint64_t hash) const {
    return static_cast<std::uint32_t>((hash >> 32) * (bounds_.size() - 1) >> 32);
  }

  // Searches with the next `samples_at_once` q-grams of the text, of which the first begins at `from`.
  [[nodiscard]] bool search_samples(const PackedText& text, std::size_t from, std::size_t limit,
                                    const Verify& verify) const {
    std::array<std::uint64_t, samples_at_once> samples;
    const std::size_t count = std::min(samples_at_once, (text.size() - shape_.q - from) / shape_.step + 1);
    for (std::size_t i = 0; i < count; ++i) samples[i] = text.at(from + i * shape_.step, shape_.q);

    // The table is far larger than the caches. There is a loop for each of its levels, so that the cache
    // misses of one level overlap.
    struct Passed {
      std::uint32_t bucket;
      std::uint16_t sample;
      std::uint16_t mask;
    };
    std::vector<Passed> passed;
    passed.reserve(count);
    for (std::size_t number = 0; number < masks_.size(); ++number) {
      const auto hash_at = [&samples, mask = masks_[number]](std::size_t i) {
        return hash_seed(samples[i], mask);
      };
      prefilter_.for_each_passing(count, hash_at, [&](std::size_t i) {
        passed.push_back(
            {bucket_of(hash_at(i)), static_cast<std::uint16_t>(i), static_cast<std::uint16_t>(number)});
        __builtin_prefetch(&bounds_[passed.back().bucket]);
      });
    }
    for (const Passed& each : passed) {
      __builtin_prefetch(entries_.data() + bounds_[each.bucket]);
      __builtin_prefetch(entries_.data() + std::max(bounds_[each.bucket + 1], 1U) - 1);
    }
    std::uint64_t work = 0;
    std::vector<Candidate> candidates;
    for (const auto [bucket, sample, mask] : passed) {
      if (candidates.size() > samples_at_once) {
        if (!verify(candidates, std::exchange(work, 0))) return false;
        candidates.clear();
      }
      const auto entries = entries_.view().subspan(bounds_[bucket], bounds_[bucket + 1] - bounds_[bucket]);
      work += entry_cost * entries.size();
      for (const Entry& entry : entries) {
        if (differ_in_more_than(entry.qgram, samples[sample], mismatches_)) continue;
        const std::uint64_t difference = entry.qgram ^ samples[sample];
        const auto is_intact = [difference](std::uint64_t bits) { return (difference & bits) == 0; };
        // A query that would begin before the text wraps round to beyond the limit.
        const std::size_t begin = from + sample * shape_.step - entry.offset;
        if (begin < limit && std::ranges::find_if(masks_, is_intact) == masks_.begin() + mask)
          candidates.push_back({entry.owner, static_cast<std::uint32_t>(begin)});
      }
    }
    return verify(candidates, work);
  }

  Shape shape_;
  std::uint32_t mismatches_;
  std::vector<std::uint64_t> masks_;
  WordPrefilter prefilter_;
  Array<std::uint32_t> bounds_;  // of each bucket in `entries_`
  Array<Entry> entries_;
};

}  // namespace dowse::seq
