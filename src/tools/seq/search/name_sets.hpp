// For --counts: which names a query counts for, and how many records hold each name.
//
// A k-mer of a flank belongs to every motif of a library. Visiting all of those names for each read would
// take time in proportion to motifs times reads. So, as with the colour classes of a coloured de Bruijn
// graph, a k-mer is one query with a set of names, and k-mers with the same names share one set. As in
// kallisto, records are then tallied by the sets that they hold, and the names are visited once for all those
// records.
#pragma once

#include <map>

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
  NameSets(const Queries& queries, std::vector<Repeat> repeats) : queries_(queries) {
    std::erase_if(repeats, [&](Repeat repeat) { return repeat.name == queries.name_number(repeat.query); });
    if (repeats.empty()) return;
    nodes_.resize(queries.motifs().names().size());
    shared_.assign(queries.per_strand(), none);
    // One name is added after another, so all k-mers of a set that gain a name move on to the same set.
    std::ranges::sort(repeats, {}, &Repeat::name);
    for (const auto [query, name] : repeats) {
      const NameSet set = of(query);
      if (size(set) > 1 && nodes_[set].name == name) continue;
      if (nodes_[set].extended == none || nodes_[nodes_[set].extended].name != name) {
        nodes_[set].extended = static_cast<NameSet>(nodes_.size());
        nodes_.push_back({name, set, nodes_[set].size + 1});
      }
      shared_[query] = nodes_[set].extended;
    }
  }

  [[nodiscard]] NameSet of(Query query) const {
    if (!shared_.empty() && shared_[queries_.plus_of(query)] != none) return shared_[queries_.plus_of(query)];
    return queries_.name_number(query);
  }
  [[nodiscard]] std::size_t size(NameSet set) const {
    return set < queries_.motifs().names().size() ? 1 : nodes_[set].size;
  }
  template <class Use>
  void for_each_name(NameSet set, Use use) const {
    for (; size(set) > 1; set = nodes_[set].rest) use(nodes_[set].name);
    use(set);
  }

  /// Puts a record's sets in the order that `SetTally` needs, largest first, and returns how many differ.
  [[nodiscard]] std::size_t arrange(std::span<NameSet> record) const {
    std::ranges::sort(record, std::greater(), [this](NameSet set) { return std::pair(size(set), set); });
    return std::unique(record.begin(), record.end()) - record.begin();
  }

 private:
  static constexpr NameSet none = ~NameSet{0};

  // A set is stored as its latest name and the set of its other names.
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
  /// `counts` has a number for each name, and is complete only after `flush`. `sets` must last until then.
  void add(const NameSets& sets, std::span<const NameSet> record, std::span<std::uint64_t> counts) {
    if (sets.size(record.front()) == 1) {
      for (const NameSet name : record) ++counts[name];
      return;
    }
    // Each flush visits the large sets again, so more memory means fewer visits.
    constexpr std::size_t max_bytes = std::size_t{32} << 20;
    constexpr std::size_t entry_bytes = 96;
    if (sets_ != &sets || bytes_ > max_bytes) flush(counts);
    sets_ = &sets;
    if (records_[{record.begin(), record.end()}]++ == 0) bytes_ += entry_bytes + record.size_bytes();
  }

  /// Sweeps over the tallied records in sorted order, where neighbours begin with the same large sets, so
  /// that only the smaller sets are opened or closed between them. A name gains the records that the sweep
  /// passes while the name is in some open set.
  void flush(std::span<std::uint64_t> counts) {
    if (records_.empty()) return;
    std::vector<std::uint32_t> open_sets_of(counts.size());
    std::vector<NameSet> open;
    std::uint64_t passed = 0;
    const auto move_to = [&](const std::vector<NameSet>& wanted) {
      const std::size_t common = std::ranges::mismatch(open, wanted).in1 - open.begin();
      for (; open.size() > common; open.pop_back()) {
        sets_->for_each_name(open.back(), [&](std::uint32_t name) {
          if (--open_sets_of[name] == 0) counts[name] += passed;
        });
      }
      for (const NameSet set : std::span(wanted).subspan(common)) {
        open.push_back(set);
        work_ += 2 * sets_->size(set);
        sets_->for_each_name(set, [&](std::uint32_t name) {
          if (open_sets_of[name]++ == 0) counts[name] -= passed;
        });
      }
    };
    for (const auto& [record, count] : records_) {
      move_to(record);
      passed += count;
    }
    move_to({});
    records_.clear();
    bytes_ = 0;
  }

  /// How many times the sweeps have visited a name so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  const NameSets* sets_ = nullptr;
  std::map<std::vector<NameSet>, std::uint64_t> records_;  // how many records hold just these sets
  std::size_t bytes_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace dowse::seq
