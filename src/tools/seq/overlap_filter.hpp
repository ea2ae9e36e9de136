// For -G: drops each row that overlaps an earlier one of the same motif and strand. A strand is read in its
// own direction, so on the minus strand "earlier" means further right, and a run of overlapping matches is
// held back until it has ended. Rows keep their order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "cli/output.hpp"
#include "tools/seq/queries.hpp"

namespace dowse::seq {

/// What the filter needs to know of a row.
struct Place {
  std::uint64_t record = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  Query query = 0;
  bool on_minus_strand = false;
};

class OverlapFilter {
 public:
  explicit OverlapFilter(cli::Output& output) : output_(output) {}

  /// Takes the next row.
  void add(const Place& place, std::string_view row);

  /// Writes what is held back. Call it after each file.
  void finish();

 private:
  enum class Fate : std::uint8_t { open, kept, dropped };
  struct Held {
    Place place;
    std::string row;
    Fate fate;
  };
  struct Track {
    std::uint64_t kept_end = 0;
    std::vector<Held*> run;
  };

  static void settle(Track& track);
  void release(std::uint64_t position);

  cli::Output& output_;
  std::uint64_t record_ = 0;
  std::unordered_map<Query, Track> tracks_;
  std::deque<Held> held_;
  std::size_t held_bytes_ = 0;
};

}  // namespace dowse::seq
