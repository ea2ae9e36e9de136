// The lists of patterns that are benchmarked, and the text for each.
#pragma once

#include <functional>
#include <string>

#include <dowse/options.hpp>

#include "measure.hpp"

namespace dowse::bench {

struct ListRow {
  std::string name;
  std::string text;
  Strings patterns;  ///< No two are equal, since peers would report both.
  Case ignore_case = Case::sensitive;
};

/// Makes the rows that the settings want, one at a time.
void for_list_rows(const Settings& settings, const std::function<void(const ListRow&)>& visit);

}  // namespace dowse::bench
