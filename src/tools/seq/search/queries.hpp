// A query is one motif on one strand. The query for the minus strand is the motif's reverse complement, so
// one pass over the text serves both strands. Queries are numbered in the order of rows that start together:
// by strand, then by length, then as the motifs were given.
//
// With --kmers, each k-mer is a query, and is known by its position in the motifs laid end to end.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <span>
#include <stdexcept>
#include <vector>

#include "cli/format.hpp"
#include "containers/string_set.hpp"
#include "tools/seq/input/alphabet.hpp"
#include "tools/seq/input/motifs.hpp"
#include "tools/seq/search/packed_text.hpp"

namespace dowse::seq {

using Query = std::uint32_t;

/// Where a query matches. Hits compare in the order of their rows.
class Hit {
 public:
  Hit(std::size_t begin, Query query) : key_(std::uint64_t{begin} << 32 | query) {}

  [[nodiscard]] std::size_t begin() const { return key_ >> 32; }
  [[nodiscard]] Query query() const { return static_cast<Query>(key_); }

  friend bool operator==(Hit a, Hit b) { return a.key_ == b.key_; }
  friend bool operator<(Hit a, Hit b) { return a.key_ < b.key_; }

 private:
  std::uint64_t key_;
};

/// Receives the next hits of a search, in order, and returns the lowest position at which hits are still
/// wanted. The search may skip ahead to that position, but need not.
using UseHits = std::function<std::size_t(std::span<const Hit>)>;

/// Some queries, each with the letters that the text must match.
struct SpelledQueries {
  std::vector<Query> queries;
  detail::PatternList letters;

  void add(Query query, std::string_view spelling) {
    queries.push_back(query);
    letters.add(spelling);
  }
};

/// Is told that the k-mer of a query on the plus strand occurs again, in the motif with this index.
using OnRepeat = std::function<void(Query, std::size_t motif)>;

class Queries {
 public:
  /// `motifs` must outlive the queries. A k-mer is a query once for each of its names, or with `on_repeat`
  /// only once. Throws an error that names a motif that does not suit `molecule`.
  Queries(const Motifs& motifs, Molecule molecule, const Rules& rules, const OnRepeat& on_repeat = {})
      : motifs_(motifs), alphabet_(molecule, rules), rules_(rules) {
    for (std::size_t i = 0; i < motifs.size(); ++i) {
      if (const std::string fault = alphabet_.fault_of(motifs[i].letters); !fault.empty())
        throw std::invalid_argument(cli::format("the motif {} {}", in_quotes(motifs[i].name), fault));
      has_codes_ = has_codes_ || alphabet_.has_codes(motifs[i].letters);
    }
    rules_.both_strands = rules.both_strands && molecule != Molecule::protein;
    rules.kmer_length == 0 ? list_motifs() : list_kmers(on_repeat);
    per_strand_ = packed_ ? starts_.back() : static_cast<std::uint32_t>(order_.size());
  }

  [[nodiscard]] const Motifs& motifs() const { return motifs_; }
  [[nodiscard]] const Alphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] const Rules& rules() const { return rules_; }
  [[nodiscard]] std::size_t size() const { return (rules_.both_strands ? 2 : 1) * per_strand(); }
  [[nodiscard]] std::size_t per_strand() const { return per_strand_; }
  [[nodiscard]] std::size_t longest() const { return motifs_.longest(); }
  /// Whether some query has a letter that stands for several.
  [[nodiscard]] bool has_codes() const { return has_codes_; }

  /// Whether the queries are k-mers that `KmerIndex` can find. Then they are not listed one by one, and every
  /// position in the motifs has the number of a query.
  [[nodiscard]] bool are_packed_kmers() const { return packed_; }
  [[nodiscard]] std::uint32_t first_position_of(std::size_t motif) const { return starts_[motif]; }

  [[nodiscard]] bool on_minus_strand(Query query) const { return query >= per_strand_; }
  [[nodiscard]] Query plus_of(Query query) const {
    return on_minus_strand(query) ? query - per_strand_ : query;
  }
  /// The index of the motif that the query is, or is a k-mer of.
  [[nodiscard]] std::size_t source(Query query) const {
    if (starts_.empty()) return entry(query);
    return std::upper_bound(starts_.begin(), starts_.end(), entry(query)) - starts_.begin() - 1;
  }
  /// Only with --counts or --kmers.
  [[nodiscard]] const std::uint32_t& name_number(Query query) const {
    return motifs_.name_number(source(query));
  }
  /// The query's name, and its letters as the user gave them.
  [[nodiscard, gnu::always_inline]] Motif motif(Query query) const {
    const std::size_t index = source(query);
    Motif motif = motifs_[index];
    if (!starts_.empty()) motif.letters = motif.letters.substr(entry(query) - starts_[index], longest());
    return motif;
  }
  [[nodiscard]] std::size_t length(Query query) const {
    return one_length_ ? longest() : motif(query).letters.size();
  }

  /// Sets `letters` to what the text must match, in normal form.
  void spell(Query query, std::string& letters) const {
    const std::string_view given = motif(query).letters;
    letters.resize(given.size());
    alphabet_.spell(given, on_minus_strand(query), letters.data());
  }

 private:
  [[nodiscard]] std::uint32_t entry(Query query) const {
    return packed_ ? plus_of(query) : order_[plus_of(query)];
  }

  void list_motifs() {
    order_.resize(motifs_.size());
    std::iota(order_.begin(), order_.end(), 0);
    const auto length_of = [this](std::uint32_t index) { return motifs_[index].letters.size(); };
    if (!std::ranges::is_sorted(order_, {}, length_of)) std::ranges::stable_sort(order_, {}, length_of);
    one_length_ = length_of(order_.front()) == length_of(order_.back());
  }

  void list_kmers(const OnRepeat& on_repeat) {
    starts_.push_back(0);
    for (std::size_t i = 0; i < motifs_.size(); ++i)
      starts_.push_back(starts_.back() + static_cast<std::uint32_t>(motifs_[i].letters.size()));
    const bool bases_only = alphabet_.molecule() != Molecule::protein && rules_.codes != Codes::degenerate;
    packed_ = bases_only && longest() <= PackedText::bases_in_word && rules_.mismatches == 0 &&
              !rules_.case_sensitive && !rules_.match_unknown;
    if (packed_) return;

    // A listed k-mer takes as much memory as a motif, about 250 bytes.
    constexpr std::size_t max_listed = 10'000'000;
    if (starts_.back() > max_listed) {
      throw std::length_error(cli::format(
          "--kmers takes {} letters of motifs at most, unless they are bases, K is at most 32, and "
          "there is no -d, -m, --case-sensitive or --match-unknown",
          cli::grouped(max_listed)));
    }
    StringSet seen;
    for (std::size_t i = 0; i < motifs_.size(); ++i) {
      const std::string_view letters = motifs_[i].letters;
      // Where each name has queries of its own, the key of a k-mer begins with its name's number.
      std::string key = on_repeat ? "" : std::to_string(motifs_.name_number(i));
      key.resize(key.size() + longest());
      for (std::uint32_t at = 0; at + longest() <= letters.size(); ++at) {
        const std::string_view kmer = letters.substr(at, longest());
        if (bases_only && !alphabet_.are_bases(kmer)) continue;
        alphabet_.normalize(kmer, &key[key.size() - longest()]);
        if (const Query query = seen.add(key); query == order_.size()) {
          order_.push_back(starts_[i] + at);
        } else if (on_repeat) {
          on_repeat(query, i);
        }
      }
    }
  }

  const Motifs& motifs_;
  Alphabet alphabet_;
  Rules rules_;
  std::uint32_t per_strand_ = 0;
  bool has_codes_ = false;
  bool packed_ = false;
  bool one_length_ = true;
  std::vector<std::uint32_t> order_;   // the motifs by length, or the positions of the distinct k-mers
  std::vector<std::uint32_t> starts_;  // with --kmers, each motif's position, and then the end
};

}  // namespace dowse::seq
