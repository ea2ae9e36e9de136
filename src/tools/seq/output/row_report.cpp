// One row for each match.
#include <utility>
#include <vector>

#include "cli/display.hpp"
#include "io/output/output_part.hpp"
#include "tools/seq/output/overlap_filter.hpp"
#include "tools/seq/output/report.hpp"
#include "tools/seq/output/rows.hpp"

namespace dowse::seq {
namespace {

class RowReport final : public Report {
 public:
  RowReport(const Settings& settings, std::size_t slots, io::OutputFile& output)
      : settings_(settings), output_(output), slots_(slots), filter_(output) {}

  void begin_file(const std::string& name) override { file_ = cli::printable(name); }

  void process(std::size_t number, std::span<const Reads> reads, io::Turn& turn) override {
    const Batch& batch = reads[0].batch;
    Matcher& matcher = reads[0].matcher;
    const Queries& queries = matcher.queries();
    Slot& slot = slots_[number];
    slot.rows.clear();
    slot.positions.clear();
    const auto add = [&](const Segment& segment, Hit hit) {
      const Motif motif = queries.motif(hit.query());
      const Row row{batch.name(segment),
                    motif,
                    queries.on_minus_strand(hit.query()),
                    segment.position + (hit.begin() - segment.begin),
                    batch.letters.view().substr(hit.begin(), motif.letters.size()),
                    settings_.show_mismatches ? matcher.mismatches(batch, hit) : 0,
                    file_};
      append_row(row, settings_, queries.alphabet(), slot.rows.bytes);
      if (settings_.non_overlapping)
        slot.positions.push_back(
            {segment.record, row.begin, row.begin + row.letters.size(), hit.query(), row.on_minus_strand});
      if (slot.rows.bytes.size() + slot.positions.size() * sizeof(RowPosition) >
          max_held_bytes / slots_.size()) {
        turn.wait();
        deliver(number);
      }
      return true;
    };
    if (settings_.best && settings_.rules.mismatches > 0) {
      matcher.for_each_record(batch, [&](const Segment& segment, std::span<const Hit> hits) {
        for (const Hit hit : hits) add(segment, hit);
      });
    } else {
      matcher.for_each_match(batch, add);
    }
    if (!settings_.non_overlapping) slot.rows.prepare_for(output_);
  }

  void deliver(std::size_t number) override {
    print_heading();
    Slot& slot = slots_[number];
    if (!settings_.non_overlapping) return slot.rows.write_to(output_);
    std::string_view rows = slot.rows.bytes.view();
    for (const RowPosition& position : slot.positions) {
      const std::size_t size = rows.find('\n') + 1;
      filter_.add(position, rows.substr(0, size));
      rows.remove_prefix(size);
    }
    slot.rows.clear();
    slot.positions.clear();
  }

  void end_file(bool whole) override {
    filter_.finish();
    if (whole) print_heading();
  }

 private:
  // For all slots together. Past its share, a thread waits for its turn and prints.
  static constexpr std::size_t max_held_bytes = std::size_t{6} << 20;

  struct alignas(64) Slot {
    io::OutputPart rows;
    std::vector<RowPosition> positions;  // one for each row, if overlaps are filtered
  };

  // Not sooner than needed, so that a search that cannot start prints nothing.
  void print_heading() {
    if (!std::exchange(heading_printed_, true)) output_.write(heading(settings_));
  }

  const Settings& settings_;
  io::OutputFile& output_;
  std::vector<Slot> slots_;
  OverlapFilter filter_;
  std::string file_;
  bool heading_printed_ = false;
};

}  // namespace

std::unique_ptr<Report> make_row_report(const Settings& settings, std::size_t slots, io::OutputFile& output) {
  return std::make_unique<RowReport>(settings, slots, output);
}

}  // namespace dowse::seq
