// The lists of patterns that are benchmarked, and the text for each.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include <dowse/options.hpp>

#include "measure.hpp"

namespace dowse::bench {

struct ListRow {
  std::string name;
  std::string text;
  Strings patterns;  ///< No two are equal, since peers would report both.
  Case ignore_case = Case::sensitive;
  std::string set{};  ///< Rows of one set share a mean.

  [[nodiscard]] std::size_t pattern_bytes() const;

  /// The text is cut in two near its middle, after a line feed if one follows soon.
  [[nodiscard]] std::string_view first_half() const;
  [[nodiscard]] std::string_view second_half() const {
    return std::string_view(text).substr(first_half().size());
  }
};

/// Makes the rows that the settings want, one at a time.
void for_list_rows(const Settings& settings, const std::function<void(const ListRow&)>& visit);

/// Makes the rows of real lists on real texts: the corpus's, and then those in `settings.lists`.
void for_real_rows(const Settings& settings, const std::function<void(const ListRow&)>& visit);

}  // namespace dowse::bench
