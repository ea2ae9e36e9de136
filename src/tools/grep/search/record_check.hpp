// For --field: the errors of one input, which are lines that are not JSON, and fields that no record has.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>

#include "cli/format.hpp"
#include "tools/grep/search/records.hpp"
#include "tools/grep/search/search.hpp"

namespace dowse::grep {

class RecordCheck {
 public:
  /// `fail` reports an error after which the search goes on.
  RecordCheck(const Settings& settings, std::function<void(std::string_view)> fail)
      : settings_(settings), fail_(std::move(fail)) {}

  /// Takes the chunks in order, each after its results. A second reading of a line is passed over.
  void add(const Task& task, const io::Chunk& chunk, const Records& records) {
    seen_.add(records.seen);
    if (chunk.offset != next_offset_) next_number_ = chunk.offset == task.input.text_begin() ? 1 : 0;
    // A fault after the last line that -m or -l wants is none, wherever the chunk happens to end.
    const std::uint64_t until =
        settings_.is_enough(task.findings.selected) ? task.findings.resume_at : unlimited;
    for (std::size_t index = 0; index < records.lines.size(); ++index) {
      const std::string_view fault = records.lines[index].fault;
      const std::uint64_t offset = chunk.offset + records.lines[index].begin;
      if (fault.empty() || offset < reported_to_ || offset >= until) continue;
      reported_to_ = offset + 1;
      if (++faults_ == max_named + 1) fail_("more lines are not valid records, and are not named");
      if (faults_ > max_named) continue;
      fail_(next_number_ > 0 ? cli::format("line {} {}", next_number_ + index, fault)
                             : cli::format("the line at offset {} {}", offset, fault));
    }
    if (next_number_ > 0) next_number_ += records.lines.size();
    next_offset_ = chunk.offset + chunk.text.size();
    for (const Records::String& string : records.strings) task.observer.look_at(records.text(string));
  }

  /// Whether `finish` could still find a field missing.
  [[nodiscard]] bool lacks_field() const { return !seen_.have_strings(settings_.fields.size()); }

  /// Once the input or its range has been read to the end: throws if no record has had one of the fields.
  void finish(const Task& task) {
    const bool can_reread = task.input.file().can_be_reopened();
    if (seen_.error(settings_.fields) && settings_.has_range() && can_reread) {
      io::Input whole(task.input.file().reopened(), task.options);
      io::Chunks<Records>(1).run(
          whole, whole_records(),
          [&](const io::Chunk& chunk, Records& records, io::Turn&) { records.decode(chunk, settings_); },
          [&](const io::Chunk&, const Records& records) { return seen_.add(records.seen), lacks_field(); });
    }
    if (const std::optional<std::string> error = seen_.error(settings_.fields)) {
      task.findings.selected = 0;  // Otherwise -qv would succeed.
      throw os::FileError(task.input.name(),
                          *error + (settings_.has_range() && !can_reread ? " in the range" : ""));
    }
  }

 private:
  // A file of another format must not bring a message for each of its lines.
  static constexpr std::uint64_t max_named = 10;

  const Settings& settings_;
  std::function<void(std::string_view)> fail_;
  io::FieldsSeen seen_;
  std::uint64_t next_offset_ = unlimited;
  std::uint64_t next_number_ = 0;  // It is 0 if reading began inside the file.
  std::uint64_t reported_to_ = 0;
  std::uint64_t faults_ = 0;
};

}  // namespace dowse::grep
