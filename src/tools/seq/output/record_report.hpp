// For --records: prints the records that have a match, or that have none, byte for byte. A match in either
// read of a pair counts for both.
#pragma once

#include "tools/seq/output/output_files.hpp"
#include "tools/seq/output/report.hpp"

namespace dowse::seq {

class RecordReport final : public Report {
 public:
  RecordReport(const Settings& settings, std::size_t slots, OutputFiles& outputs)
      : invert_(settings.invert), outputs_(outputs), slots_(slots) {}

  void process(std::size_t number, std::span<const BatchAndMatcher> sides, io::Turn& /*turn*/) override {
    Slot& slot = slots_[number];
    slot.matched.assign(sides[0].batch.segments.size(), false);
    for (const BatchAndMatcher& side : sides) {
      side.matcher.for_each_match(side.batch, [&](const Segment& segment, Hit) {
        slot.matched[&segment - side.batch.segments.data()] = true;
        return false;
      });
    }
    for (std::size_t i = 0; i < slot.matched.size(); ++i) {
      if (sides[0].batch.segments[i].follows_mate && slot.matched[i] != slot.matched[i - 1])
        slot.matched[i] = slot.matched[i - 1] = true;
    }
    for (std::size_t side = 0; side < sides.size(); ++side) {
      io::OutputPart& part = slot.parts[side];
      part.clear();
      for (std::size_t i = 0; i < slot.matched.size(); ++i) {
        if (slot.matched[i] != invert_) part.bytes.append(sides[side].batch.bytes_of(i));
      }
      part.prepare_for(outputs_[side]);
    }
  }

  void deliver(std::size_t number) override {
    for (std::size_t side = 0; side < slots_[number].parts.size(); ++side) {
      io::OutputPart& part = slots_[number].parts[side];
      if (part.bytes.size() == 0) continue;
      // A file's last line may lack its end, and another file's records follow.
      if (line_open_[side]) outputs_[side].write("\n");
      line_open_[side] = !simd::is_line_end(part.bytes.view().back());
      part.write_to(outputs_[side]);
    }
  }

 private:
  struct alignas(64) Slot {
    std::vector<bool> matched;
    std::array<io::OutputPart, 2> parts;
  };

  bool invert_;
  OutputFiles& outputs_;
  std::vector<Slot> slots_;
  std::array<bool, 2> line_open_{};
};

}  // namespace dowse::seq
