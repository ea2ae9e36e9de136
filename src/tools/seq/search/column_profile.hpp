// Finds the columns in which the queries of a list differ. The guides of a library, or a set of barcodes, are
// often written with the vector's flanks around them. A seed inside a flank would belong to every query, and
// occur in every read, so seeds are taken from the other columns.
#pragma once

#include <array>

#include "tools/seq/search/queries.hpp"

namespace dowse::seq {

/// The profile of the entries [begin, end) of a list, which have one length and one strand.
class ColumnProfile {
 public:
  /// Takes the entries from `first` on that have its length and strand. `list` is in the order of its
  /// queries.
  ColumnProfile(const Queries& queries, const SpelledQueries& list, std::size_t first)
      : begin(first), end(first), length(list.letters[first].size()) {
    while (end < list.queries.size() && list.letters[end].size() == length &&
           queries.on_minus_strand(list.queries[end]) == queries.on_minus_strand(list.queries[begin]))
      ++end;
    // Among too few or too long queries, all columns count as varying.
    constexpr std::size_t min_queries = 8;
    constexpr std::size_t max_length = 512;
    constexpr std::size_t max_sampled = 1024;
    if (end - begin < min_queries || length > max_length) return;
    const std::size_t stride = (end - begin) / max_sampled + 1;
    varying_before_.push_back(0);
    for (std::size_t column = 0; column < length; ++column) {
      std::array<std::size_t, 32> counts{};
      std::size_t total = 0;
      for (std::size_t i = begin; i < end; i += stride, ++total)
        ++counts[list.letters[i][column] % counts.size()];
      // A column varies unless more than three quarters of the queries have one letter there.
      varying_before_.push_back(varying_before_.back() + (4 * std::ranges::max(counts) <= 3 * total ? 1 : 0));
    }
  }

  std::size_t begin;
  std::size_t end;
  std::size_t length;

  /// One query's `letters` without the columns at each end that do not vary.
  [[nodiscard]] std::string_view without_flanks(std::string_view letters) const {
    for (std::size_t column = 0; !letters.empty() && varying(column, 1) == 0; ++column)
      letters.remove_prefix(1);
    for (std::size_t column = length - 1; !letters.empty() && varying(column, 1) == 0; --column)
      letters.remove_suffix(1);
    return letters;
  }

  struct Anchor {
    std::size_t offset = 0;
    std::size_t varying = 0;  ///< The varying columns in the first or the last q-gram, whichever has fewer.
  };
  /// Where `count` successive q-grams of `size` columns hold the most columns that vary.
  [[nodiscard]] Anchor best_anchor(std::size_t size, std::size_t count) const {
    if (varying_before_.empty()) return {0, size};
    Anchor best;
    for (std::size_t offset = 0; offset + count - 1 + size <= length; ++offset) {
      const std::size_t columns = std::min(varying(offset, size), varying(offset + count - 1, size));
      if (columns > best.varying) best = {offset, columns};
    }
    return best;
  }

 private:
  // How many of the `size` columns from `first` on vary from query to query.
  [[nodiscard]] std::size_t varying(std::size_t first, std::size_t size) const {
    return varying_before_.empty() ? size : varying_before_[first + size] - varying_before_[first];
  }

  std::vector<std::uint32_t> varying_before_;
};

}  // namespace dowse::seq
