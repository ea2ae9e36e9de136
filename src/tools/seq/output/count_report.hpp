// For --counts: a table with a row for each name of a motif and a column for each file, of how many records
// hold that motif. The table is printed at the end of the run.
#pragma once

#include "cli/console.hpp"
#include "cli/display.hpp"
#include "io/output/output.hpp"
#include "io/output/spill_buffer.hpp"
#include "tools/seq/output/report.hpp"

namespace dowse::seq {

// One of a record's best matches: its name and its place.
struct BestMatch {
  // This number stands in for the name of a k-mer that has more than one.
  static constexpr std::uint32_t several = UINT32_MAX;
  // All positions from 32,767 on count as this one, which is never the usual position.
  static constexpr std::uint16_t far = UINT16_MAX;

  // Describes the match [begin, end) of `record`.
  static BestMatch of(std::uint32_t name, std::string_view record, std::size_t begin, std::size_t end,
                      bool on_minus_strand) {
    // With four letters, a flank is the usual one by chance at one place in 256. The flank is read along the
    // strand that matches, with the two bits of packed_text.hpp for a letter. A leading 1 tells how many
    // letters there are.
    const std::size_t size = std::min<std::size_t>(4, on_minus_strand ? record.size() - end : begin);
    unsigned flank = 1;
    for (std::size_t i = 0; i < size; ++i)
      flank =
          flank << 2 | (on_minus_strand ? (record[end + i] >> 1 & 3) ^ 2 : record[begin - 1 - i] >> 1 & 3);
    const std::size_t position = std::min<std::size_t>(2 * begin + (on_minus_strand ? 1 : 0), far);
    return {name, static_cast<std::uint16_t>(flank), static_cast<std::uint16_t>(position)};
  }

  std::uint32_t name;
  std::uint16_t flank;
  std::uint16_t position;
};

// For --best: breaks a tie between names by where the file's other records have their match.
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
class TieBreaker {
 public:
  // Takes one record's best matches. If they agree on a name, the record is counted at once.
  void add(std::span<const BestMatch> record, std::span<std::uint64_t> counts) {
    if (agree(record)) {
      ++counts[record.front().name];
      ++counted_;
      count_at(flanks_, record.front().flank);
      if (record.front().position != BestMatch::far) count_at(positions_, record.front().position);
    } else if (std::ranges::count(record, BestMatch::several, &BestMatch::name) == std::ssize(record)) {
      ++unsettled_;
    } else {
      const std::size_t size = record.size();
      ties_.append({reinterpret_cast<const char*>(&size), sizeof size});
      ties_.append({reinterpret_cast<const char*>(record.data()), record.size_bytes()});
    }
  }

  // Counts the ties that can be settled, and returns the number of the others. Call this once, at the file's
  // end.
  std::uint64_t settle(std::span<std::uint64_t> counts) {
    std::vector<BestMatch> matches;
    const auto prefer_usual = [&](std::uint16_t BestMatch::*place,
                                  const std::vector<std::uint64_t>& records) {
      const auto is_unusual = [&](const BestMatch& match) {
        return match.*place >= records.size() || 2 * records[match.*place] <= counted_;
      };
      if (!std::ranges::all_of(matches, is_unusual)) std::erase_if(matches, is_unusual);
    };
    for (std::uint64_t at = 0; at < ties_.end();) {
      std::size_t size = 0;
      at += ties_.read(at, at + sizeof size).copy(reinterpret_cast<char*>(&size), sizeof size);
      matches.resize(size);
      size *= sizeof(BestMatch);
      at += ties_.read(at, at + size).copy(reinterpret_cast<char*>(matches.data()), size);
      prefer_usual(&BestMatch::flank, flanks_);
      prefer_usual(&BestMatch::position, positions_);
      ++(agree(matches) ? counts[matches.front().name] : unsettled_);
    }
    return unsettled_;
  }

 private:
  static bool agree(std::span<const BestMatch> matches) {
    const std::uint32_t name = matches.front().name;
    return name != BestMatch::several &&
           std::ranges::count(matches, name, &BestMatch::name) == std::ssize(matches);
  }

  static void count_at(std::vector<std::uint64_t>& counts, std::size_t index) {
    if (index >= counts.size()) counts.resize(index + 1);
    ++counts[index];
  }

  // How many of the records without a tie have each flank and each position.
  std::vector<std::uint64_t> flanks_;
  std::vector<std::uint64_t> positions_;
  std::uint64_t counted_ = 0;
  std::uint64_t unsettled_ = 0;
  // For each tie, the number of its matches and then the matches.
  io::SpillBuffer ties_{std::size_t{8} << 20};
};

class CountReport final : public Report {
 public:
  CountReport(const Settings& settings, std::size_t slots, const Motifs& motifs, io::Output& output)
      : settings_(settings), motifs_(motifs), output_(output), slots_(slots) {}

  void begin_file(const std::string& name) override {
    column_ = {name, std::vector<std::uint64_t>(motifs_.names().size())};
    tally_ = {};
    tie_breaker_.emplace();
  }

  void process(std::size_t number, std::span<const BatchAndMatcher> sides, io::Turn& /*turn*/) override {
    Slot& slot = slots_[number];
    slot.sets.clear();
    slot.best_matches.clear();
    slot.ends.clear();
    slot.name_sets = &sides[0].matcher.name_sets();
    sides[0].matcher.for_each_record(sides[0].batch, [&](const Segment& segment, std::span<const Hit> hits) {
      settings_.best ? add_best_matches(slot, sides[0], segment, hits) : add_sets(slot, hits);
    });
  }

  void deliver(std::size_t number) override {
    const Slot& slot = slots_[number];
    std::size_t begin = 0;
    for (const std::size_t end : slot.ends) {
      if (settings_.best) {
        tie_breaker_->add(std::span(slot.best_matches).subspan(begin, end - begin), column_.counts);
      } else {
        tally_.add(*slot.name_sets, std::span(slot.sets).subspan(begin, end - begin), column_.counts);
      }
      begin = end;
    }
  }

  // A file with a fault gets no column, since a part of its counts would be taken for the whole.
  void end_file(bool whole) override {
    if (!whole) return;
    tally_.flush(column_.counts);
    column_.ties = tie_breaker_->settle(column_.counts);
    columns_.push_back(std::move(column_));
  }

  void finish() override {
    if (columns_.empty()) return;
    std::string line = "patternName";
    for (const Column& column : columns_) line.append(1, '\t').append(cli::table_cell(column.file, '\t'));
    output_.write(line.append(1, '\n'));
    for (std::size_t name = 0; name < motifs_.names().size(); ++name) {
      line = cli::table_cell(motifs_.names()[name], '\t');
      for (const Column& column : columns_) line.append(1, '\t').append(std::to_string(column.counts[name]));
      output_.write(line.append(1, '\n'));
    }
    output_.flush();
    for (const Column& column : columns_) {
      if (column.ties == 0 || settings_.quiet) continue;
      cli::report(column.file, cli::format("{} counted for no motif, because of a tie between names",
                                           cli::counted(column.ties, "record")));
    }
  }

 private:
  struct alignas(64) Slot {
    const NameSets* name_sets = nullptr;
    // Each record with a match adds its sets of names, or under --best its best matches. `ends` has the size
    // of that vector after each record.
    std::vector<NameSet> sets;
    std::vector<BestMatch> best_matches;
    std::vector<std::size_t> ends;
  };
  struct Column {
    std::string file;
    std::vector<std::uint64_t> counts;
    std::uint64_t ties = 0;
  };

  static void add_sets(Slot& slot, std::span<const Hit> hits) {
    const std::size_t begin = slot.sets.size();
    for (const Hit hit : hits) slot.sets.push_back(slot.name_sets->of(hit.query()));
    if (hits.size() > 1)
      slot.sets.resize(begin + slot.name_sets->arrange(std::span(slot.sets).subspan(begin)));
    slot.ends.push_back(slot.sets.size());
  }

  // Of the hits with the fewest mismatches, the longest are the best matches.
  static void add_best_matches(Slot& slot, const BatchAndMatcher& side, const Segment& segment,
                               std::span<const Hit> hits) {
    const Queries& queries = side.matcher.queries();
    std::size_t longest = 0;
    for (const Hit hit : hits) longest = std::max(longest, queries.length(hit.query()));
    for (const Hit hit : hits) {
      if (queries.length(hit.query()) < longest) continue;
      const NameSet set = slot.name_sets->of(hit.query());
      const std::size_t begin = hit.begin() - segment.begin;
      slot.best_matches.push_back(BestMatch::of(slot.name_sets->size(set) == 1 ? set : BestMatch::several,
                                                side.batch.letters_of(segment), begin, begin + longest,
                                                queries.on_minus_strand(hit.query())));
    }
    slot.ends.push_back(slot.best_matches.size());
  }

  const Settings& settings_;
  const Motifs& motifs_;
  io::Output& output_;
  std::vector<Slot> slots_;
  std::vector<Column> columns_;
  Column column_;  // of the current file
  SetTally tally_;
  std::optional<TieBreaker> tie_breaker_;
};

}  // namespace dowse::seq
