// A unified diff, made straight from the edits: nothing has to be compared, so it takes linear time. A hunk's
// header counts its lines, so the hunk is spooled until it ends; so is each line that may become context.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <utility>

#include "cli/display.hpp"
#include "cli/format.hpp"
#include "io/encoding.hpp"
#include "io/output/output.hpp"
#include "io/output/spill_buffer.hpp"
#include "os/memory.hpp"
#include "simd/lines.hpp"
#include "text/utf8.hpp"

namespace dowse::replace {

inline constexpr std::size_t context_lines = 3;

inline constexpr std::string_view plain = "\x1b[m";

// A name that patch would misread goes in quotes, with C's escapes.
inline std::string patch_name(std::string_view path) {
  std::string escaped;
  for (const char c : path) {
    if (c == '"' || c == '\\') escaped += '\\';
    escaped += detail::is_control(c) || c == '\x7f' ? cli::format("\\{:03o}", int{c}) : std::string(1, c);
  }
  return escaped == path && path.find(' ') == path.npos ? escaped : '"' + escaped + '"';
}

inline std::string range(std::uint64_t lines_before, std::uint64_t count) {
  if (count == 1) return std::to_string(lines_before + 1);
  return cli::format("{},{}", lines_before + (count == 0 ? 0 : 1), count);
}

class Diff {
 public:
  struct Style {
    bool colour;
    /// Whether control characters are escaped, for a terminal.
    bool escapes;
  };

  /// Prints nothing unless there is a change.
  Diff(std::string_view path, io::Output& output, Style style)
      : header_(cli::format("{1}--- {0}{2}\n{1}+++ {0}{2}\n",
                            style.escapes ? cli::printable(patch_name(path)) : patch_name(path),
                            style.colour ? "\x1b[1m" : "", style.colour ? plain : "")),
        output_(output),
        colour_(style.colour),
        context_{hunk_, " ", "\n", style.escapes},
        removed_{hunk_, colour_ ? "\x1b[31m-" : "-", colour_ ? "\x1b[m\n" : "\n", style.escapes},
        added_{additions_, colour_ ? "\x1b[32m+" : "+", colour_ ? "\x1b[m\n" : "\n", style.escapes} {}

  /// `keep` and `change` take the file's bytes in order.
  void keep(std::string_view bytes) {
    while (!bytes.empty()) {
      if (!in_hunk_) skip_to_context(bytes);
      const std::string_view line = io::take_line(bytes);
      if (inside_change()) {
        removed_.write(line);
        added_.write(line);
        continue;
      }
      line_.append(line);
      if (!line.ends_with('\n')) continue;
      recent_.push_back(std::exchange(line_, io::SpillBuffer()));
      if (in_hunk_ && recent_.size() > 2 * context_lines) {
        write_context(context_lines);
        close_hunk();
      }
      for (; !in_hunk_ && recent_.size() > context_lines; recent_.pop_front()) {
        ++old_lines_;
        ++new_lines_;
      }
    }
  }

  void change(std::string_view before, std::string_view after) {
    if (before.size() == after.size() && (before.data() == after.data() || before == after))
      return keep(before);
    in_hunk_ = true;
    if (!recent_.empty()) write_context(recent_.size());
    line_.drain([this](std::string_view block) {
      removed_.write(block);
      added_.write(block);
    });
    removed_.write(before);
    added_.write(after);
  }

  void finish() {
    if (!in_hunk_) return;
    removed_.end_file();
    added_.end_file();
    const bool last_line_shows = recent_.size() < context_lines;
    write_context(std::min(recent_.size(), context_lines));
    if (last_line_shows) context_.write(line_);
    context_.end_file();
    close_hunk();
  }

 private:
  // Writes bytes as lines of one kind.
  struct Lines {
    void write(std::string_view bytes) {
      while (!bytes.empty()) {
        if (!inside) into.append(prefix);
        count += inside ? 0 : 1;
        const std::string_view line = io::take_line(bytes);
        inside = !line.ends_with('\n');
        const std::string escaped = escapes ? cli::without_control_codes(line) : std::string();
        const std::string_view shown = escapes ? escaped : line;
        into.append(shown.substr(0, shown.size() - (inside ? 0 : 1)));
        if (!inside) into.append(suffix);
      }
    }

    void write(io::SpillBuffer& bytes) {
      bytes.drain([this](std::string_view block) { write(block); });
    }

    void end_file() {
      if (!inside) return;
      write("\n");
      into.append("\\ No newline at end of file\n");
    }

    io::SpillBuffer& into;
    std::string_view prefix;
    std::string_view suffix;
    bool escapes;
    std::uint64_t count = 0;
    bool inside = false;
  };

  [[nodiscard]] bool inside_change() const { return removed_.inside || added_.inside; }

  /// Between hunks, all but the last few lines of `bytes` need only be counted.
  void skip_to_context(std::string_view& bytes) {
    std::size_t end = bytes.size();
    for (std::size_t line = 0; line <= context_lines; ++line) {
      end = os::find_last_byte(bytes.substr(0, end), '\n');
      if (end == std::string_view::npos) return;
    }
    const std::uint64_t skipped = recent_.size() + simd::count_byte(bytes.substr(0, end + 1), '\n');
    old_lines_ += skipped;
    new_lines_ += skipped;
    recent_.clear();
    line_.clear();
    bytes.remove_prefix(end + 1);
  }

  /// Ends a run of changed lines, and moves the first of the recent ones into the hunk.
  void write_context(std::size_t lines) {
    additions_.drain([this](std::string_view block) { hunk_.append(block); });
    for (; lines > 0; --lines, recent_.pop_front()) context_.write(recent_.front());
  }

  void close_hunk() {
    const std::uint64_t old_count = context_.count + removed_.count;
    const std::uint64_t new_count = context_.count + added_.count;
    output_.write(std::exchange(header_, {}));
    output_.write(cli::format("{}@@ -{} +{} @@{}\n", colour_ ? "\x1b[36m" : "", range(old_lines_, old_count),
                              range(new_lines_, new_count), colour_ ? plain : ""));
    hunk_.drain([this](std::string_view block) { output_.write(block); });
    old_lines_ += old_count;
    new_lines_ += new_count;
    context_.count = removed_.count = added_.count = 0;
    in_hunk_ = false;
  }

  std::string header_;
  io::Output& output_;
  bool colour_;
  io::SpillBuffer hunk_;
  io::SpillBuffer additions_;  // Added lines follow all the removed lines of a run.
  Lines context_;
  Lines removed_;
  Lines added_;
  bool in_hunk_ = false;
  std::deque<io::SpillBuffer> recent_;  // The whole lines since the last change.
  io::SpillBuffer line_;                // The unchanged beginning of the current line.
  // How many lines of each file come before the open hunk, or else before `recent_`.
  std::uint64_t old_lines_ = 0;
  std::uint64_t new_lines_ = 0;
};

}  // namespace dowse::replace
