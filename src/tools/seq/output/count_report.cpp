// For each name of a motif and each file, the number of records that hold it.
#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "cli/format.hpp"
#include "cli/messages.hpp"
#include "cli/numbers.hpp"
#include "cli/table_cell.hpp"
#include "tools/seq/output/report.hpp"
#include "tools/seq/output/tie_breaker.hpp"

namespace dowse::seq {
namespace {

class CountReport final : public Report {
 public:
  CountReport(const Settings& settings, std::size_t slots, const Motifs& motifs, io::Output& output)
      : settings_(settings), motifs_(motifs), output_(output), slots_(slots) {}

  void begin_file(const std::string& name) override {
    columns_.push_back({name, std::vector<std::uint64_t>(motifs_.names().size())});
    tally_ = {};
    tie_breaker_.emplace();
  }

  void process(std::size_t number, std::span<const Reads> reads, io::Turn& /*turn*/) override {
    Slot& slot = slots_[number];
    slot.sets.clear();
    slot.candidates.clear();
    slot.ends.clear();
    slot.name_sets = &reads[0].matcher.name_sets();
    reads[0].matcher.for_each_record(reads[0].batch, [&](const Segment& segment, std::span<const Hit> hits) {
      settings_.best ? add_candidates(slot, reads[0], segment, hits) : add_sets(slot, hits);
    });
  }

  void deliver(std::size_t number) override {
    const Slot& slot = slots_[number];
    std::size_t begin = 0;
    for (const std::size_t end : slot.ends) {
      if (settings_.best) {
        tie_breaker_->add(std::span(slot.candidates).subspan(begin, end - begin), columns_.back().counts);
      } else {
        tally_.add(*slot.name_sets, std::span(slot.sets).subspan(begin, end - begin), columns_.back().counts);
      }
      begin = end;
    }
  }

  // A part of a file's counts would pass for all of them.
  void end_file(bool whole) override {
    Column column = std::move(columns_.back());
    columns_.pop_back();
    if (!whole) return;
    tally_.flush(column.counts);
    column.ties = tie_breaker_->settle(column.counts);
    columns_.push_back(std::move(column));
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
    // What the records with a match hold: sets, or under --best candidates; and where each record's end.
    std::vector<NameSet> sets;
    std::vector<Candidate> candidates;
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
      slot.sets.resize(begin + SetTally::arrange(*slot.name_sets, std::span(slot.sets).subspan(begin)));
    slot.ends.push_back(slot.sets.size());
  }

  // Of the hits with the fewest mismatches, the longest are candidates.
  static void add_candidates(Slot& slot, const Reads& reads, const Segment& segment,
                             std::span<const Hit> hits) {
    const Queries& queries = reads.matcher.queries();
    const std::string_view record =
        reads.batch.letters.view().substr(segment.begin, segment.end - segment.begin);
    std::size_t longest = 0;
    for (const Hit hit : hits) longest = std::max(longest, queries.length(hit.query()));
    for (const Hit hit : hits) {
      if (queries.length(hit.query()) < longest) continue;
      const NameSet set = slot.name_sets->of(hit.query());
      const std::size_t begin = hit.begin() - segment.begin;
      slot.candidates.emplace_back(slot.name_sets->size(set) == 1 ? set : Candidate::several, record, begin,
                                   begin + longest, queries.on_minus_strand(hit.query()));
    }
    slot.ends.push_back(slot.candidates.size());
  }

  const Settings& settings_;
  const Motifs& motifs_;
  io::Output& output_;
  std::vector<Slot> slots_;
  std::vector<Column> columns_;
  SetTally tally_;
  std::optional<TieBreaker> tie_breaker_;
};

}  // namespace

std::unique_ptr<Report> make_count_report(const Settings& settings, std::size_t slots, const Motifs& motifs,
                                          io::Output& output) {
  return std::make_unique<CountReport>(settings, slots, motifs, output);
}

}  // namespace dowse::seq
