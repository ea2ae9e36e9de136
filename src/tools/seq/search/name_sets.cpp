#include "tools/seq/search/name_sets.hpp"

#include <algorithm>
#include <utility>

namespace dowse::seq {

NameSets::NameSets(const Queries& queries, std::vector<Repeat> repeats) : queries_(queries) {
  const auto first_name = [&](Query query) { return queries.motifs().name_number(queries.source(query)); };
  std::erase_if(repeats, [&](Repeat repeat) { return repeat.name == first_name(repeat.query); });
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

std::size_t SetTally::arrange(const NameSets& sets, std::span<NameSet> record) {
  std::ranges::sort(record, std::greater(), [&](NameSet set) { return std::pair(sets.size(set), set); });
  return std::unique(record.begin(), record.end()) - record.begin();
}

void SetTally::add(const NameSets& sets, std::span<const NameSet> record, std::span<std::uint64_t> counts) {
  if (sets.size(record.front()) == 1) {
    for (const NameSet name : record) ++counts[name];
    work_ += record.size();
    return;
  }
  // Each flush visits the large sets again, so more memory means fewer visits.
  constexpr std::size_t max_bytes = std::size_t{32} << 20;
  constexpr std::size_t entry_bytes = 96;
  if (sets_ != &sets || bytes_ > max_bytes) flush(counts);
  sets_ = &sets;
  if (records_[{record.begin(), record.end()}]++ == 0) bytes_ += entry_bytes + record.size_bytes();
}

// In sorted order, neighbouring entries begin with the same large sets, and only the others are opened or
// closed between them. A name gains the records that pass while it is in some open set.
void SetTally::flush(std::span<std::uint64_t> counts) {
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

}  // namespace dowse::seq
