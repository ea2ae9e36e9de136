// Finds the k-mers of long motifs, such as a contaminant's genome, for K up to 32.
//
// As in BBDuk and Kraken, a k-mer is packed in a word and hashed in canonical form, so one lookup serves both
// strands. This index differs in two ways. Its table holds positions in the packed motifs and not the k-mers
// themselves, which is smaller and also gives their names. And most positions of the text are never looked
// up, because of q-gram sampling: a k-mer holds K - q + 1 q-grams in a row, so it holds one that begins at a
// multiple of that step. Only those q-grams are tested, in a Bloom filter of all the motifs' q-grams.
//
//   K = 7, q = 4, step 4    text     T T G A T T A C A G G
//                           samples  ^       ^       ^
//                           TTAC passes, so the k-mers that begin at 1, 2, 3 and 4 are looked up
//
// Each position is looked up at most once. A k-mer takes 6 bytes in the table, 2 to 4 in the Bloom filter, a
// quarter packed, and 4 more if any k-mer is a query twice.
#pragma once

#include "containers/id_table.hpp"
#include "tools/seq/search/queries.hpp"
#include "tools/seq/search/word_prefilter.hpp"

namespace dowse::seq {

class KmerIndex {
 public:
  /// `queries` must be packed k-mers, and outlive the index. With `on_repeat`, a k-mer that several motifs
  /// share is reported for only one of them.
  KmerIndex(const Queries& queries, const OnRepeat& on_repeat)
      : queries_(queries),
        k_(queries.longest()),
        // With this length, one q-gram in 500 of a random text is in the motifs by chance.
        q_(std::min<std::size_t>(k_, (std::bit_width(queries.per_strand()) + 1) / 2 + 5)),
        qgrams_(queries.per_strand()),
        position_mask_(static_cast<std::uint32_t>(simd::low_bits(std::bit_width(queries.per_strand())))) {
    const Motifs& motifs = queries.motifs();
    pack_motifs();
    slots_.resize(queries.per_strand() * 3 / 2 + 1);
    std::fill_n(slots_.data(), slots_.size(), none);

    // Motifs of one name are added together, so that a repeat under that name is at the head of its chain.
    std::vector<std::uint32_t> order(motifs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::uint32_t index) { return motifs.name_number(index); });
    for (const std::uint32_t index : order) {
      const std::string_view letters = motifs[index].letters;
      const std::uint32_t start = queries.first_position_of(index);
      for (std::uint32_t begin = 0, end = 0; begin < letters.size(); begin = ++end) {
        while (end < letters.size() && queries.alphabet().are_bases(letters.substr(end, 1))) ++end;
        if (end - begin >= k_) add_run(start + begin, start + end, index, on_repeat);
      }
    }
  }

  /// Gives `use` the hits in `letters` that begin in [from, to), one position at a time, and returns the
  /// position from which it wants more. `packed` is scratch space.
  std::size_t search(std::string_view letters, std::size_t from, std::size_t to, PackedText& packed,
                     const UseHits& use) const {
    letters = letters.substr(from, to - from + k_ - 1);
    if (letters.size() < k_) return to;
    packed.assign(letters);
    const std::size_t positions = letters.size() - k_ + 1;
    const std::size_t step = k_ - q_ + 1;
    std::size_t wanted = 0;
    std::vector<Hit> hits;
    // Sample i is the q-gram at the last position of step i, which lies in each k-mer that begins there.
    const auto sample = [&](std::size_t i) { return hash_of(packed.at((i + 1) * step - 1, q_), q_); };
    qgrams_.for_each_passing((positions + step - 1) / step, sample, [&](std::size_t i) {
      const std::size_t first = std::max(wanted, i * step);
      const std::size_t end = std::min((i + 1) * step, positions);
      std::array<std::uint64_t, PackedText::bases_in_word> hashes;
      for (std::size_t at = first; at < end; ++at) {
        hashes[at - first] = hash_of(packed.at(at, k_), k_);
        __builtin_prefetch(&slots_[home_of(hashes[at - first])]);
      }
      for (std::size_t at = first; at < end; at = std::max(at + 1, wanted)) {
        const std::uint32_t slot = slots_[find_slot(packed.at(at, k_), hashes[at - first])];
        if (slot == none || !queries_.alphabet().are_bases(letters.substr(at, k_))) continue;
        list_hits(from + at, packed.at(at, k_), slot & position_mask_, hits);
        wanted = std::max(use(hits), from) - from;
      }
    });
    return std::max(to, from + wanted);
  }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  [[nodiscard]] std::uint64_t hash_of(std::uint64_t word, std::size_t count) const {
    return mix(mix(canonical(word, count) ^ salt_));
  }
  [[nodiscard]] std::size_t home_of(std::uint64_t hash) const { return (hash >> 32) * slots_.size() >> 32; }
  [[nodiscard]] std::uint32_t tag_of(std::uint64_t hash) const {
    return static_cast<std::uint32_t>(hash) & ~position_mask_;
  }
  [[nodiscard]] std::uint32_t earlier(std::uint32_t position) const {
    return earlier_.size() == 0 ? none : earlier_[position];
  }

  // The slot that holds `kmer` on either strand, or else the empty slot where it would go.
  [[nodiscard]] std::size_t find_slot(std::uint64_t kmer, std::uint64_t hash) const {
    for (std::size_t at = home_of(hash);; at = at + 1 == slots_.size() ? 0 : at + 1) {
      const std::uint32_t slot = slots_[at];
      if (slot == none || ((slot & ~position_mask_) == tag_of(hash) &&
                           canonical(motifs_.at(slot & position_mask_, k_), k_) == canonical(kmer, k_)))
        return at;
    }
  }

  void pack_motifs() {
    std::string all;
    all.reserve(queries_.per_strand());
    for (std::size_t i = 0; i < queries_.motifs().size(); ++i) all += queries_.motifs()[i].letters;
    motifs_.assign(all);
  }

  // Adds the k-mers of the bases at the positions [begin, end), which lie in `motif`.
  void add_run(std::uint32_t begin, std::uint32_t end, std::size_t motif, const OnRepeat& on_repeat) {
    constexpr std::uint32_t lookahead = 16;
    qgrams_.add(end - begin - q_ + 1, [&](std::size_t i) { return hash_of(motifs_.at(begin + i, q_), q_); });
    for (std::uint32_t at = begin; at + k_ <= end; ++at) {
      __builtin_prefetch(&slots_[home_of(hash_of(motifs_.at(std::min(at + lookahead, end), k_), k_))]);
      const std::uint64_t kmer = motifs_.at(at, k_);
      const std::uint64_t hash = hash_of(kmer, k_);
      std::uint32_t& slot = slots_[find_slot(kmer, hash)];
      if (slot != none) {
        // A name has at most two queries in a chain, the k-mer and its reverse complement, so only the first
        // two of the chain can be this query again.
        const auto is_same_query = [&](std::uint32_t other) {
          return other != none && motifs_.at(other, k_) == kmer &&
                 (on_repeat || queries_.name_number(other) == queries_.motifs().name_number(motif));
        };
        const std::uint32_t head = slot & position_mask_;
        if (const std::uint32_t same = is_same_query(head) ? head : earlier(head); is_same_query(same)) {
          if (on_repeat) on_repeat(same, motif);
          continue;
        }
        if (earlier_.size() == 0) {
          earlier_.resize(motifs_.size());
          std::fill_n(earlier_.data(), earlier_.size(), none);
        }
        earlier_[at] = head;
      }
      slot = tag_of(hash) | at;
    }
  }

  // Sets `hits` to the queries in the chain from `position` that match the text's `kmer` at `begin`.
  void list_hits(std::size_t begin, std::uint64_t kmer, std::uint32_t position,
                 std::vector<Hit>& hits) const {
    hits.clear();
    for (; position != none; position = earlier(position)) {
      if (motifs_.at(position, k_) == kmer) hits.emplace_back(begin, position);
      if (queries_.rules().both_strands && motifs_.at(position, k_) == reverse_complement(kmer, k_))
        hits.emplace_back(begin, position + queries_.per_strand());
    }
    std::sort(hits.begin(), hits.end());
  }

  const Queries& queries_;
  std::size_t k_;
  std::size_t q_;
  std::uint64_t salt_ = random_seed();
  PackedText motifs_;
  WordPrefilter qgrams_;
  // The table uses open addressing. A slot has a position in its low bits, and bits of the hash in the rest.
  Array<std::uint32_t> slots_;
  std::uint32_t position_mask_;
  // For each position, the previous query with the same canonical form. It is empty until one has any.
  Array<std::uint32_t> earlier_;
};

}  // namespace dowse::seq
