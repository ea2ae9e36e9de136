// Finds the k-mers of long motifs, such as a contaminant's genome, for K up to 32.
//
// As in BBDuk and Kraken, a k-mer is packed in a word and hashed in canonical form, so one lookup serves both
// strands. Ours differs in two ways. The table holds positions in the packed motifs and not the k-mers
// themselves, which is smaller and also gives their names. And most positions of the text are never looked
// up, because of q-gram sampling: a k-mer holds K - q + 1 q-grams in a row, so it holds one that begins at a
// multiple of that step. Only those are tested, in a Bloom filter of all the motifs' q-grams.
//
//   K = 7, q = 4, step 4    text     T T G A T T A C A G G
//                           samples  ^       ^       ^
//                           TTAC passes, so the k-mers that begin at 1, 2, 3 and 4 are looked up
//
// Each position is looked up at most once. A k-mer takes 6 bytes in the table, 2 in the filter, a quarter
// packed, and 4 more if any k-mer is a query twice.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "containers/array.hpp"
#include "containers/id_table.hpp"
#include "tools/seq/search/bloom_filter.hpp"
#include "tools/seq/search/packed_text.hpp"
#include "tools/seq/search/queries.hpp"

namespace dowse::seq {

class KmerIndex {
 public:
  /// `queries` must be packed k-mers, and outlive the index. With `on_repeat`, a k-mer that several motifs
  /// share is reported for only one of them.
  explicit KmerIndex(const Queries& queries, const Queries::OnRepeat& on_repeat = {});

  /// Calls `visit` with the hits that begin before `limit`, in order. It returns the lowest position at which
  /// hits are still wanted. `packed` is scratch space.
  void search(std::string_view letters, std::size_t limit, PackedText& packed,
              const std::function<std::size_t(Hit)>& visit) const;

  [[nodiscard]] std::size_t table_bytes() const {
    return (slots_.size() + earlier_.size()) * sizeof(std::uint32_t);
  }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  [[nodiscard]] std::uint64_t hash_of(std::uint64_t word, std::size_t count) const {
    return mix(mix(canonical(word, count) ^ salt_));
  }
  [[nodiscard]] std::uint32_t tag_of(std::uint64_t hash) const {
    return static_cast<std::uint32_t>(hash) & ~position_mask_;
  }
  [[nodiscard]] std::uint64_t kmer_at(std::uint32_t position) const {
    return motifs_.at(position) & base_mask(length_);
  }
  [[nodiscard]] std::uint32_t earlier(std::uint32_t position) const {
    return earlier_.size() == 0 ? none : earlier_[position];
  }
  [[nodiscard]] std::size_t slot_of(std::uint64_t word, std::uint64_t hash) const;
  void add_run(std::uint32_t begin, std::uint32_t end, std::size_t motif, const Queries::OnRepeat& on_repeat);
  void hits_at(std::size_t begin, std::uint64_t word, std::uint32_t position, std::vector<Hit>& hits) const;

  const Queries& queries_;
  std::size_t length_;
  std::size_t gram_;
  std::uint64_t salt_;  // so that no list can be made to collide
  PackedText motifs_;
  BloomFilter grams_;
  // Open addressing. A slot has a position in its low bits, and bits of the hash in the rest.
  Array<std::uint32_t> slots_;
  std::uint32_t position_mask_;
  Array<std::uint32_t> earlier_;  // by position: the previous query with the same canonical form
};

}  // namespace dowse::seq
