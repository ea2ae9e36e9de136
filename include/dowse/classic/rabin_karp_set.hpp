// Rabin-Karp for many patterns. Put the patterns' hashes in a set, and look up each window of the text there:
// the cost hardly depends on how many patterns there are. Each length of pattern needs a window of its own.
// O(n lengths) expected time, plus the letters of the occurrences, which are verified.
#pragma once

#include <cstddef>
#include <cstdint>
#include <dowse/classic/detail/searcher.hpp>
#include <dowse/classic/rolling_hash.hpp>
#include <dowse/detail/listed.hpp>
#include <functional>
#include <initializer_list>
#include <map>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

namespace dowse::classic {

/// Letters are bytes. The text needs random-access iterators.
class RabinKarpSet : public detail::SetSearcher<RabinKarpSet> {
 public:
  using SetSearcher::SetSearcher;

  /// These constructors throw `std::invalid_argument` for a modulus under 2.
  RabinKarpSet(std::initializer_list<dowse::detail::Listed> patterns, const HashOptions& options)
      : SetSearcher(patterns), hash_(options) {}
  template <detail::Sequence List>
  RabinKarpSet(List&& patterns, const HashOptions& options) : SetSearcher(patterns), hash_(options) {}

  [[nodiscard]] const RollingHash& hash() const { return hash_; }

 private:
  friend Searcher;

  /// The patterns of one length: their indices, by hash.
  struct Group {
    std::size_t length = 0;
    std::uint64_t leading_weight = 0;
    std::unordered_map<std::uint64_t, std::vector<std::size_t>> by_hash;
  };

  /// The groups come longest first, which is the order of occurrences that end together.
  [[nodiscard]] std::vector<Group> group_by_length() const {
    std::map<std::size_t, Group, std::greater<>> by_length;
    std::unordered_set<std::string_view> seen;
    for (std::size_t index = 0; index < patterns().size(); ++index) {
      const std::string_view pattern = patterns()[index];
      if (seen.insert(pattern).second) by_length[pattern.size()].by_hash[hash_.of(pattern)].push_back(index);
    }
    std::vector<Group> groups;
    groups.reserve(by_length.size());
    for (auto& [length, group] : by_length) {
      groups.push_back({length, hash_.leading_weight(length), std::move(group.by_hash)});
    }
    return groups;
  }

  /// Looks up the window that ends at `end`. Returns false to stop the search.
  bool look_up(const Group& group, std::uint64_t window, const auto& text, std::size_t end, auto& report,
               auto& observer) const {
    const std::size_t begin = end - group.length;
    const auto hit = group.by_hash.find(window);
    detail::notify(observer, WindowHash{begin, end, window, hit != group.by_hash.end()});
    if (hit == group.by_hash.end()) return true;
    for (const std::size_t index : hit->second) {
      if (detail::match_rightwards(observer, text, begin, patterns()[index], 0, index) == group.length) {
        return report(Match{begin, end, index});
      }
    }
    detail::notify(observer, SpuriousHit{begin, end});
    return true;
  }

  void run(auto first, auto last, auto report, auto& observer) const {
    const detail::IndexedBytes text(first, last);
    std::vector<std::uint64_t> windows(groups_.size());
    for (std::size_t end = 0; end <= text.size(); ++end) {
      for (std::size_t g = 0; g < groups_.size(); ++g) {
        const Group& group = groups_[g];
        std::uint64_t& window = windows[g];
        if (group.length > 0) {
          if (end > group.length)
            window = hash_.drop(window, text[end - 1 - group.length], group.leading_weight);
          if (end > 0) window = hash_.append(window, text[end - 1]);
        }
        if (end >= group.length && !look_up(group, window, text, end, report, observer)) return;
      }
    }
  }

  RollingHash hash_;
  std::vector<Group> groups_ = group_by_length();
};

}  // namespace dowse::classic
