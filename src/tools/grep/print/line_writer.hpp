// Prints one file's selected lines with their context, chunk after chunk.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string_view>

#include "io/input.hpp"
#include "io/output/spill_buffer.hpp"
#include "io/parallel/chunks.hpp"
#include "tools/grep/match/query.hpp"
#include "tools/grep/print/printer.hpp"
#include "tools/grep/search/selection.hpp"

namespace dowse::grep {

/// The text of earlier chunks that may yet be printed: lines of context, and the start of a long line. A
/// plain file is simply read again, and other text is kept. Every call may throw `os::FileError`.
class Backlog {
 public:
  explicit Backlog(const io::Input& input) : input_(input) {}

  /// Keeps what is new in `text`, which lies at `offset` and leaves no gap after what is kept.
  void keep(std::string_view text, std::uint64_t offset) {
    const std::uint64_t known = kept_.end() - offset;
    if (!input_.seekable() && known < text.size()) kept_.append(text.substr(known));
  }

  /// Lets go of the bytes before `offset`.
  void drop_before(std::uint64_t offset) { kept_.drop_before(offset); }

  /// The bytes [begin, end), valid until the next call.
  [[nodiscard]] std::string_view read(std::uint64_t begin, std::uint64_t end) {
    if (!input_.seekable()) return kept_.read(begin, end);
    fetched_.clear();
    fetched_.resize(end - begin);
    if (input_.read_at(begin, {fetched_.data(), fetched_.size()}) < fetched_.size())
      throw os::FileError(input_.name(), "file shrank while it was read");
    return fetched_.view();
  }

 private:
  const io::Input& input_;
  // The threshold is far above any ordinary line, and small enough for each thread to have one.
  io::SpillBuffer kept_{std::size_t{4} << 20};
  Buffer fetched_;
};

class LineWriter {
 public:
  LineWriter(const Settings& settings, const Query& query, const io::Input& input, Printer& printer)
      : settings_(settings), query_(query), printer_(printer), backlog_(input) {}

  /// Prints from the lines of a mapped chunk that begin at or after `from` and end before `until`, at most
  /// `most` of them as selected. `first_number` is the number of the chunk's first line.
  /// Returns how many were selected.
  std::uint64_t write(const io::Chunk& chunk, const Selection& selection, std::size_t from, std::size_t until,
                      std::uint64_t first_number, std::uint64_t most);

  /// Whether lines of trailing context are still to come.
  [[nodiscard]] bool has_context_left() const { return context_left_ > 0; }

  /// The offset after the last selected line.
  [[nodiscard]] std::uint64_t selected_to() const { return selected_to_; }

 private:
  /// A line that began before the chunk, by its offsets in the file.
  struct EarlierLine {
    std::uint64_t begin;
    std::uint64_t end;
    bool has_end;
  };

  [[nodiscard]] std::uint64_t offset_of(std::size_t line_begin) const {
    return line_begin == 0 ? first_line_offset_ : chunk_->offset + line_begin;
  }
  void write_trailing_context(std::size_t until);
  void write_leading_context(std::size_t begin);
  void write_line(std::size_t begin, std::size_t end, bool selected);
  void write_earlier_line(LinePosition place, std::uint64_t end, bool has_end);
  template <class Use>
  void for_each_block(const EarlierLine& line, std::uint64_t from, std::uint64_t until, bool scans, Use use);
  /// The line's first match, in the file's offsets. If it has none, an empty match at its start.
  Match first_match(const EarlierLine& line);
  [[nodiscard]] bool cuts_lines() const { return settings_.max_columns && !settings_.only_matching; }
  void flush_verbatim();
  void hold_back();

  const Settings& settings_;
  const Query& query_;
  Printer& printer_;
  Backlog backlog_;
  std::unique_ptr<Scanner> scanner_;

  /// Where the unprinted lines just before the chunk begin, as many as leading context may need.
  std::deque<std::uint64_t> held_;
  std::uint64_t first_line_offset_ = 0;
  std::uint64_t printed_to_ = unlimited;
  std::uint64_t selected_to_ = 0;
  std::uint64_t context_left_ = 0;

  // Within one `write`:
  const io::Chunk* chunk_ = nullptr;
  const Selection* selection_ = nullptr;
  std::uint64_t first_number_ = 0;
  std::size_t done_ = 0;  ///< The lines before this position need no more printing.
  std::size_t next_match_ = 0;
  std::string_view verbatim_;  ///< Adjoining lines that wait to be copied in one block.
};

}  // namespace dowse::grep
