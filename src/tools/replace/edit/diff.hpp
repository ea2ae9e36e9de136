// A unified diff, made straight from the edits: nothing has to be compared, so it takes linear time. A hunk's
// header counts its lines, so the hunk is spooled until it ends; so is each line that may become context.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

#include "io/output/output.hpp"
#include "io/output/spill_buffer.hpp"

namespace dowse::replace {

class Diff {
 public:
  struct Style {
    bool colour;
    /// Whether control characters are escaped, for a terminal.
    bool escapes;
  };

  /// Prints nothing unless there is a change.
  Diff(std::string_view path, io::Output& output, Style style);

  /// `keep` and `change` take the file's bytes in order.
  void keep(std::string_view bytes);
  void change(std::string_view before, std::string_view after);
  void finish();

 private:
  // Writes bytes as lines of one kind.
  struct Lines {
    void write(std::string_view bytes);
    void write(io::SpillBuffer& bytes);
    void end_file();

    io::SpillBuffer& into;
    std::string_view prefix;
    std::string_view suffix;
    bool escapes;
    std::uint64_t count = 0;
    bool inside = false;
  };

  [[nodiscard]] bool inside_change() const { return removed_.inside || added_.inside; }
  void skip_to_context(std::string_view& bytes);
  void write_context(std::size_t lines);
  void close_hunk();

  std::string header_;
  io::Output& output_;
  bool colour_;
  io::SpillBuffer hunk_;
  io::SpillBuffer additions_;  // Added lines follow all the removed lines of a run.
  Lines context_;
  Lines removed_;
  Lines added_;
  bool in_hunk_ = false;
  std::deque<io::SpillBuffer> recent_;  // whole lines since the last change
  io::SpillBuffer line_;                // the unchanged beginning of the current line
  // How many lines of each file come before the open hunk, or else before `recent_`.
  std::uint64_t old_lines_ = 0;
  std::uint64_t new_lines_ = 0;
};

}  // namespace dowse::replace
