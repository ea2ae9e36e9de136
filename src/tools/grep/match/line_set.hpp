// -x for a list: each line is looked up in a hash set. A finder would first find every pattern inside every
// line, which for a dictionary is many times the work.
#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/options.hpp>

#include "containers/string_set.hpp"
#include "tools/grep/match/scanner.hpp"

namespace dowse::grep {

/// What ends a line, for -x.
struct LineEnding {
  char line_end;
  bool nul_too;
  bool crlf;

  [[nodiscard]] bool is_end(char byte) const { return byte == line_end || (nul_too && byte == '\0'); }
};

class LineSet {
 public:
  LineSet(detail::PatternList patterns, Case ignore_case, LineEnding ending);

  /// The most bytes of text that a match can take.
  [[nodiscard]] std::size_t max_lookahead() const;

  [[nodiscard]] const detail::PatternList& patterns() const { return patterns_.strings(); }

  /// The scanner refers to this object.
  [[nodiscard]] std::unique_ptr<Scanner> scanner() const;

 private:
  class Lookups;

  /// `lengths_` records only the lengths below this one.
  static constexpr std::size_t long_length = 255;

  [[nodiscard]] bool has_length(std::size_t length) const {
    return length < long_length ? lengths_[length] : length <= longest_;
  }

  StringSet patterns_;
  Case ignore_case_;
  LineEnding ending_;
  std::bitset<long_length> lengths_;
  std::size_t longest_ = 0;
};

}  // namespace dowse::grep
