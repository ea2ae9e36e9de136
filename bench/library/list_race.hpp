// Times a list on text that the contender has never read. Nobody searches one text twice, and a second search
// would find the caches, the branch predictor and any table that fills as it searches trained on that very
// text. So each round builds the list anew, searches the text's first half, and then times the second, once.
#pragma once

#include <limits>
#include <vector>

#include "list_peers.hpp"

namespace dowse::bench {

/// The time of a contender that cannot do the work.
inline constexpr double absent = std::numeric_limits<double>::infinity();

/// How a half of the text is handed over.
enum class Calls { one, by_line };

struct ListWork {
  Mode mode;
  Scanner::Search Scanner::*search;
  Calls calls;
};

/// The medians of one contender's rounds, in seconds.
struct ListTimes {
  double building = absent;
  double with_first_half = absent;  ///< Building, and the search of the first half.
  double unseen = absent;           ///< The search of the second half.
  Digest digest{};                  ///< Of the second half.
};

/// The times of each of `peers`, which take turns. Throws unless all find what the first finds.
std::vector<ListTimes> race(const std::vector<ListPeer>& peers, const ListRow& row, ListWork work);

}  // namespace dowse::bench
