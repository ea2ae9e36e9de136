// For --counts: which names a query counts for, and how many records hold each name.
//
// A k-mer of a flank belongs to every motif of a library. Visiting all of those names for each read would
// take motifs times reads of time. So, as with the colour classes of a coloured de Bruijn graph, a k-mer is
// one query with a set of names, and k-mers with the same names share one set. As in kallisto, records are
// then tallied by the sets that they hold, and the names are visited once for all of those records.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "tools/seq/search/queries.hpp"

namespace dowse::seq {

/// A set of one name has that name's number. Larger sets have higher numbers than any name.
using NameSet = std::uint32_t;

class NameSets {
 public:
  /// The k-mer of `query`, on the plus strand, also occurs in a motif with this name.
  struct Repeat {
    Query query;
    std::uint32_t name;
  };

  /// `queries` must outlive the sets.
  NameSets(const Queries& queries, std::vector<Repeat> repeats);

  [[nodiscard]] NameSet of(Query query) const {
    if (!shared_.empty() && shared_[queries_.plus_of(query)] != none) return shared_[queries_.plus_of(query)];
    return queries_.motifs().name_number(queries_.source(query));
  }
  [[nodiscard]] std::size_t size(NameSet set) const {
    return set < queries_.motifs().names().size() ? 1 : nodes_[set].size;
  }
  template <class Use>
  void for_each_name(NameSet set, Use use) const {
    for (; size(set) > 1; set = nodes_[set].rest) use(nodes_[set].name);
    use(set);
  }

 private:
  static constexpr NameSet none = ~NameSet{0};

  // A set is its latest name and the set of the others.
  struct Node {
    std::uint32_t name = 0;
    NameSet rest = none;
    std::uint32_t size = 1;
    NameSet extended = none;  // the latest set whose `rest` this is
  };

  const Queries& queries_;
  std::vector<Node> nodes_;
  std::vector<NameSet> shared_;  // by query; empty if no k-mer has several names
};

/// Counts a record once for each name in the union of its sets.
class SetTally {
 public:
  /// Puts a record's sets in the order that `add` needs, largest first, and returns how many are distinct.
  static std::size_t arrange(const NameSets& sets, std::span<NameSet> record);

  /// `counts` has a number for each name, and is complete only after `flush`. `sets` must last until then.
  void add(const NameSets& sets, std::span<const NameSet> record, std::span<std::uint64_t> counts);
  void flush(std::span<std::uint64_t> counts);

  /// How many times a name has been visited so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  const NameSets* sets_ = nullptr;
  std::map<std::vector<NameSet>, std::uint64_t> records_;  // how many hold just these sets
  std::size_t bytes_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace dowse::seq
