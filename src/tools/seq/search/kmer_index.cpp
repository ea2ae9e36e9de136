#include "tools/seq/search/kmer_index.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <random>
#include <string>

namespace dowse::seq {
namespace {

std::uint32_t total_letters(const Queries& queries) {
  return queries.first_position_of(queries.motifs().size());
}

// Long enough that one q-gram in 500 of a random text is the motifs' by chance.
std::size_t gram_length(std::size_t kmer_length, std::uint32_t letters) {
  return std::min<std::size_t>(kmer_length, (std::bit_width(letters) + 1) / 2 + 5);
}

}  // namespace

KmerIndex::KmerIndex(const Queries& queries, const Queries::OnRepeat& on_repeat)
    : queries_(queries),
      length_(queries.longest()),
      gram_(gram_length(length_, total_letters(queries))),
      salt_(std::random_device()()),
      grams_(total_letters(queries)),
      position_mask_(static_cast<std::uint32_t>(simd::low_bits(std::bit_width(total_letters(queries))))) {
  const Motifs& motifs = queries.motifs();
  {
    std::string all;
    all.reserve(total_letters(queries));
    for (std::size_t i = 0; i < motifs.size(); ++i) all += motifs[i].letters;
    motifs_.assign(all);
  }
  slots_.resize(std::size_t{total_letters(queries)} * 3 / 2 + 1);
  std::fill_n(slots_.data(), slots_.size(), none);

  // Motifs of one name are added together, so that a repeat under that name is at the head of its chain.
  std::vector<std::uint32_t> order(motifs.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return motifs.name_number(a) < motifs.name_number(b);
  });
  for (const std::uint32_t index : order) {
    const std::string_view letters = motifs[index].letters;
    const std::uint32_t start = queries.first_position_of(index);
    for (std::uint32_t begin = 0, end = 0; begin < letters.size(); begin = ++end) {
      while (end < letters.size() && queries.alphabet().are_bases(letters.substr(end, 1))) ++end;
      if (end - begin >= length_) add_run(start + begin, start + end, index, on_repeat);
    }
  }
}

// The slot that holds the k-mer which `word` begins with, or else the empty one where it would go.
std::size_t KmerIndex::slot_of(std::uint64_t word, std::uint64_t hash) const {
  const std::uint32_t tag = tag_of(hash);
  for (std::size_t at = BloomFilter::index(hash, slots_.size());; at = at + 1 == slots_.size() ? 0 : at + 1) {
    const std::uint32_t slot = slots_[at];
    if (slot == none || ((slot & ~position_mask_) == tag &&
                         canonical(motifs_.at(slot & position_mask_), length_) == canonical(word, length_)))
      return at;
  }
}

// Adds the k-mers of a run of bases.
void KmerIndex::add_run(std::uint32_t begin, std::uint32_t end, std::size_t motif,
                        const Queries::OnRepeat& on_repeat) {
  constexpr std::uint32_t lookahead = 16;
  for (std::uint32_t at = begin; at + gram_ <= end; ++at) {
    grams_.prefetch(hash_of(motifs_.at(std::min(at + lookahead, end)), gram_));
    grams_.add(hash_of(motifs_.at(at), gram_));
  }
  for (std::uint32_t at = begin; at + length_ <= end; ++at) {
    __builtin_prefetch(&slots_[BloomFilter::index(hash_of(motifs_.at(std::min(at + lookahead, end)), length_),
                                                  slots_.size())]);
    const std::uint64_t kmer = kmer_at(at);
    const std::uint64_t hash = hash_of(kmer, length_);
    std::uint32_t& slot = slots_[slot_of(kmer, hash)];
    if (slot != none) {
      // A name has at most two queries in a chain: the k-mer and its reverse complement.
      const auto repeats = [&](std::uint32_t other) {
        return other != none && kmer_at(other) == kmer &&
               (on_repeat || queries_.motifs().name_number(queries_.source(other)) ==
                                 queries_.motifs().name_number(motif));
      };
      const std::uint32_t head = slot & position_mask_;
      if (const std::uint32_t first = repeats(head) ? head : earlier(head); repeats(first)) {
        if (on_repeat) on_repeat(first, motif);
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

void KmerIndex::hits_at(std::size_t begin, std::uint64_t word, std::uint32_t position,
                        std::vector<Hit>& hits) const {
  hits.clear();
  for (; position != none; position = earlier(position)) {
    const std::uint64_t kmer = kmer_at(position);
    if (kmer == (word & base_mask(length_))) hits.emplace_back(begin, position);
    if (queries_.rules().both_strands && kmer == reverse_complement(word, length_))
      hits.emplace_back(begin, queries_.opposite_of(position));
  }
  std::sort(hits.begin(), hits.end());
}

void KmerIndex::search(std::string_view letters, std::size_t limit, PackedText& packed,
                       const std::function<std::size_t(Hit)>& visit) const {
  if (letters.size() < length_) return;
  limit = std::min(limit, letters.size() - length_ + 1);
  packed.assign(letters);
  const std::size_t step = length_ - gram_ + 1;
  std::size_t wanted = 0;
  std::vector<Hit> hits;
  const auto look_up_around = [&](std::size_t sample) {
    const std::size_t first = std::max(wanted, sample + 1 - step);
    const std::size_t end = std::min(sample + 1, limit);
    std::array<std::uint64_t, PackedText::window> hashes;
    for (std::size_t at = first; at < end; ++at) {
      hashes[at - first] = hash_of(packed.at(at), length_);
      __builtin_prefetch(&slots_[BloomFilter::index(hashes[at - first], slots_.size())]);
    }
    for (std::size_t at = first; at < end; at = std::max(at + 1, wanted)) {
      const std::uint32_t slot = slots_[slot_of(packed.at(at), hashes[at - first])];
      if (slot == none || !queries_.alphabet().are_bases(letters.substr(at, length_))) continue;
      hits_at(at, packed.at(at), slot & position_mask_, hits);
      for (std::size_t i = 0; i < hits.size() && wanted <= at; ++i) wanted = visit(hits[i]);
    }
  };
  const auto sample = [step](std::size_t i) { return (i + 1) * step - 1; };
  grams_.for_each_passing((limit + step - 1) / step,
                          [&](std::size_t i) { return hash_of(packed.at(sample(i)), gram_); },
                          [&](std::size_t i) { look_up_around(sample(i)); });
}

}  // namespace dowse::seq
