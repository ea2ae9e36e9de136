// Decides how each query is searched for. No choice here changes a result.
//  - An exact query goes to the library whole.
//  - A query with codes, or with k mismatches, has k + 1 exact pieces cut from it. Every match leaves one of
//    them intact, so the library finds the pieces and the rest is checked around them.
//  - Where the pieces would turn up too often, the query is left to the bit-parallel scan.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "tools/seq/piece_index.hpp"
#include "tools/seq/queries.hpp"
#include "tools/seq/screen.hpp"

namespace dowse::seq {

/// Lets tests overrule the plan's choice for the queries that are not exact.
enum class Method : std::uint8_t { cheapest, pieces, scan };

/// Queries together with their letters.
struct SpelledQueries {
  std::vector<Query> queries;
  detail::PatternList letters;

  void add(Query query, std::string_view spelling) {
    queries.push_back(query);
    letters.add(spelling);
  }
};

struct Plan {
  /// In CPU cycles: finding a piece and screening the place, and then checking each 8 letters.
  static constexpr std::size_t candidate_cost = 60;
  static constexpr std::size_t word_cost = 6;

  explicit Plan(Queries all, Method method = Method::cheapest);

  Queries queries;
  /// Its owners are queries.
  std::optional<PieceIndex> exact;
  /// Its owners are positions in `pieced`.
  std::optional<PieceIndex> pieces;
  SpelledQueries pieced;
  std::vector<Screen> screens;  ///< One for each of `pieced`.
  SpelledQueries scanned;
  /// The cycles that checking may take for each letter of text. Beyond that, it pays to scan for `pieced`.
  double allowance = 0;
};

}  // namespace dowse::seq
