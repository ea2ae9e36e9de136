// A query is one motif on one strand. That of the minus strand is the motif's reverse complement, so one
// pass over the text serves both. Queries are numbered in the order of rows that start together.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/seq/input/alphabet.hpp"
#include "tools/seq/input/motifs.hpp"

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

/// Queries together with their letters.
struct SpelledQueries {
  std::vector<Query> queries;
  detail::PatternList letters;

  void add(Query query, std::string_view spelling) {
    queries.push_back(query);
    letters.add(spelling);
  }
};

/// With --kmers, a k-mer is known by its position in the motifs laid end to end.
class Queries {
 public:
  /// Listing k-mers takes about 250 bytes for each.
  static constexpr std::size_t max_listed_kmers = 10'000'000;

  /// Is told that the k-mer of a query on the plus strand occurs again, in the motif with this index.
  using OnRepeat = std::function<void(Query, std::size_t motif)>;

  /// `motifs` must outlive the queries. A k-mer is a query once for each of its names, or with `on_repeat`
  /// only once. Throws an error that names a motif that does not suit `molecule`.
  Queries(const Motifs& motifs, Molecule molecule, const Rules& rules, const OnRepeat& on_repeat = {});

  [[nodiscard]] const Motifs& motifs() const { return motifs_; }
  [[nodiscard]] const Alphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] const Rules& rules() const { return rules_; }
  [[nodiscard]] std::size_t size() const { return strands_ * per_strand_; }
  [[nodiscard]] std::size_t per_strand() const { return per_strand_; }
  [[nodiscard]] std::size_t longest() const { return motifs_.longest(); }
  /// Whether some query has a letter that stands for several.
  [[nodiscard]] bool has_codes() const { return has_codes_; }

  /// Whether they are k-mers that `KmerIndex` can find. Those are not listed: every position is a query.
  [[nodiscard]] bool are_packed_kmers() const { return packed_; }
  [[nodiscard]] std::uint32_t first_position_of(std::size_t motif) const { return starts_[motif]; }

  [[nodiscard]] bool on_minus_strand(Query query) const { return query >= per_strand_; }
  [[nodiscard]] Query opposite_of(Query plus) const { return plus + per_strand_; }
  [[nodiscard]] Query plus_of(Query query) const {
    return on_minus_strand(query) ? query - per_strand_ : query;
  }
  /// The index of the motif that the query is, or is a k-mer of.
  [[nodiscard]] std::size_t source(Query query) const {
    if (starts_.empty()) return entry(query);
    return std::upper_bound(starts_.begin(), starts_.end(), entry(query)) - starts_.begin() - 1;
  }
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
  void spell(Query query, std::string& letters) const;

 private:
  [[nodiscard]] std::uint32_t entry(Query query) const {
    return packed_ ? plus_of(query) : order_[plus_of(query)];
  }
  void list_motifs();
  void list_kmers(const OnRepeat& on_repeat);

  const Motifs& motifs_;
  Alphabet alphabet_;
  Rules rules_;
  std::size_t strands_;
  std::uint32_t per_strand_ = 0;
  bool has_codes_ = false;
  bool packed_ = false;
  bool one_length_ = true;
  std::vector<std::uint32_t> order_;   // the motifs by length, or the positions of the distinct k-mers
  std::vector<std::uint32_t> starts_;  // with --kmers, each motif's position, and then the end
};

}  // namespace dowse::seq
