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

#include "tools/grep/scanner.hpp"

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
  [[nodiscard]] std::size_t reach() const;

  /// The scanner refers to this object.
  [[nodiscard]] std::unique_ptr<Scanner> scanner() const;

 private:
  class Lookups;

  /// Lengths from this on share one bit of `lengths_`.
  static constexpr std::size_t long_length = 255;

  struct Slot {
    std::uint32_t tag = 0;  ///< Part of the hash, and never 0 in a slot that is used.
    std::uint32_t pattern = 0;
  };

  [[nodiscard]] bool has_length(std::size_t length) const {
    return length < long_length ? lengths_[length] : length <= longest_;
  }
  [[nodiscard]] std::uint64_t hash(std::string_view line) const;
  [[nodiscard]] std::size_t home(std::uint64_t hash) const { return (hash >> 32) * slots_.size() >> 32; }
  /// The index of the slot that holds `line`, or of the empty one where it would go.
  [[nodiscard]] std::size_t find(std::string_view line, std::uint64_t hash) const;

  detail::PatternList patterns_;
  Case ignore_case_;
  LineEnding ending_;
  /// Differs from run to run, so that no list can be made to collide.
  std::uint64_t seed_;
  std::bitset<long_length> lengths_;
  std::size_t longest_ = 0;
  std::vector<Slot> slots_;
};

}  // namespace dowse::grep
