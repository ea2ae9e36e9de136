// For --counts --best: settles a tie between names by where the file's other records have their match.
//
// A guide that is another one shifted by a base matches the same reads, with the vector's last base:
//
//   read   A C A C C G A T T A C A G G C A G T T T
//   g1               G A T T A C A G G C                 after CACC
//   g2                 A T T A C A G G C A               after ACCG, as most guides of the file are
//
// A place is told first by the letters before it, which stay the same where primers are staggered, and then
// by its position and strand. Which places are usual is known only at the file's end, so ties wait until
// then.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "io/output/spill_buffer.hpp"

namespace dowse::seq {

/// One of a record's best matches.
struct Candidate {
  /// In place of a name, for a k-mer that has more than one.
  static constexpr std::uint32_t several = ~std::uint32_t{0};

  Candidate() = default;
  /// For the match [begin, end) of `record`.
  Candidate(std::uint32_t name_number, std::string_view record, std::size_t begin, std::size_t end,
            bool on_minus_strand);

  std::uint32_t name = several;
  std::uint16_t flank = 0;
  std::uint16_t position = 0;
};

class TieBreaker {
 public:
  /// Takes one record's candidates. If they agree on a name, that is counted at once.
  void add(std::span<const Candidate> record, std::span<std::uint64_t> counts);

  /// Counts the ties that it can settle, and returns the number of the others. Call it once, at the file's
  /// end.
  std::uint64_t settle(std::span<std::uint64_t> counts);

 private:
  // How many of the records without a tie have each flank and each position.
  std::vector<std::uint64_t> flanks_;
  std::vector<std::uint64_t> positions_;
  std::uint64_t counted_ = 0;
  std::uint64_t unsettled_ = 0;
  io::SpillBuffer ties_{std::size_t{8} << 20};  // for each, the number of its candidates and then those
};

}  // namespace dowse::seq
