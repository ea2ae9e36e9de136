// Reads FASTA and FASTQ from bytes that arrive in chunks, which may be cut anywhere. The parser keeps one
// name and no line, so its memory is bounded, and what it yields does not depend on the cuts.
//
//   parser.feed(bytes);
//   for (Event event; (event = parser.next(letters)) != Event::need_input;) ...
#pragma once

#include <cstdint>
#include <string>

#include "containers/buffer.hpp"

namespace dowse::seq {

/// A byte as messages show it: 'x', or "the byte 0x1F".
std::string describe_byte(char byte);

/// The start of a name or a motif, in quotes and safe to print.
std::string in_quotes(std::string_view text);

/// `text` without blanks and line ends around it.
std::string_view trimmed(std::string_view text);

constexpr bool is_gap(char c) {
  return c == '-' || c == '.';
}

class Parser {
 public:
  enum class Event : std::uint8_t {
    begin,       ///< A record begins; `name` is its name.
    end,         ///< All of the record's letters have been given.
    need_input,  ///< All that was fed is used up.
  };
  enum class Naming : std::uint8_t { first_word, whole_header, ncbi };
  static constexpr std::size_t max_name_bytes = 65536;

  /// `file` is for messages.
  Parser(std::string file, Naming naming) : file_(std::move(file)), naming_(naming) {}

  /// Gives the parser its next chunk, which must last until it needs input again. An empty one marks the end.
  void feed(std::string_view bytes) {
    fed_ = rest_ = bytes;
    ended_ = bytes.empty();
  }

  /// Goes on to the next event, and appends the letters on the way to `letters`: A to Z, a to z and the signs
  /// `*-.?`. Throws `os::FileError`, with the line, where the bytes are not FASTA or FASTQ.
  Event next(Buffer& letters);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// How many bytes come before the latest record's `>` or `@`.
  [[nodiscard]] std::uint64_t record_offset() const { return record_offset_; }
  [[nodiscard]] bool is_fastq() const { return marker_ == '@'; }
  /// Whether any sequence so far had a `-` or a `.`.
  [[nodiscard]] bool has_gaps() const { return has_gaps_; }

 private:
  enum class State : std::uint8_t { between, name, sequence, quality };

  // Each `read_` function reads on in its own state. Where it returns true, it has come to an event.
  void read_between();
  bool read_name();
  bool read_sequence(Buffer& letters);
  void read_quality();
  Event finish();

  void shorten_to_ncbi_id();
  void skip_line();
  [[noreturn]] void fail(std::string_view cause) const;

  std::string file_;
  Naming naming_;
  std::string_view fed_;
  std::string_view rest_;
  bool ended_ = false;

  State state_ = State::between;
  char marker_ = 0;  // what headers begin with: '>', '@', or 0 before the first
  bool skipping_line_ = false;
  bool line_blank_ = true;  // whether the current line has had nothing but blanks
  std::string name_;
  std::uint64_t record_offset_ = 0;
  bool has_gaps_ = false;
  std::uint64_t length_ = 0;
  std::uint64_t qualities_ = 0;

  // These counts are of the bytes before `fed_`. Carriage returns number the lines only as long as there is
  // no newline.
  std::uint64_t bytes_ = 0;
  std::uint64_t newlines_ = 0;
  std::uint64_t returns_ = 0;
  char last_byte_ = 0;
};

}  // namespace dowse::seq
