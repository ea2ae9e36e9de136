// Reads FASTA and FASTQ from bytes that arrive in chunks, which may be cut anywhere. The parser keeps one
// name and no line, so its memory is bounded, and what it yields does not depend on the cuts.
//
// Both CR and LF end a line, and blank lines count for nothing, which covers every style of line end. A FASTQ
// record may be wrapped: its quality ends where it is as long as its sequence, whatever it holds.
//
//   parser.feed(bytes);
//   for (Event event; (event = parser.next(letters)) != Event::need_input;) ...
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "cli/format.hpp"
#include "containers/buffer.hpp"
#include "os/error.hpp"
#include "simd/lines.hpp"
#include "text/utf8.hpp"
#include "tools/seq/sequence_kernels.hpp"

namespace dowse::seq {

/// A byte as messages show it: 'x', or "the byte 0x1F".
inline std::string describe_byte(char byte) {
  return byte >= ' ' && byte <= '~' ? cli::format("'{}'", byte)
                                    : cli::format("the byte 0x{:02X}", static_cast<unsigned char>(byte));
}

/// The start of a name or a motif, in quotes and safe to print.
inline std::string in_quotes(std::string_view text) {
  constexpr std::size_t max_shown = 60;
  std::string shown(text.substr(0, max_shown));
  for (char& c : shown) c = detail::is_control(c) ? '?' : c;
  return cli::format("'{}{}'", shown, text.size() > max_shown ? "..." : "");
}

constexpr bool is_blank(char c) {
  return c == ' ' || c == '\t';
}

constexpr bool is_space(char c) {
  return is_blank(c) || simd::is_line_end(c);
}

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
  Event next(Buffer& letters) {
    while (!rest_.empty()) {
      if (skipping_line_) {
        skip_line();
      } else if (state_ == State::between) {
        read_between();
      } else if (state_ == State::name) {
        if (read_name()) return Event::begin;
      } else if (state_ == State::sequence) {
        if (read_sequence(letters)) return Event::end;
      } else {
        read_quality();
      }
    }
    if (!fed_.empty()) {
      newlines_ += simd::count_byte(fed_, '\n');
      if (newlines_ == 0) returns_ += simd::count_byte(fed_, '\r');
      bytes_ += fed_.size();
      last_byte_ = fed_.back();
      fed_ = rest_ = {};
    }
    return ended_ ? finish() : Event::need_input;
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  /// How many bytes come before the latest record's `>` or `@`.
  [[nodiscard]] std::uint64_t record_offset() const { return record_offset_; }
  [[nodiscard]] bool is_fastq() const { return marker_ == '@'; }
  /// Whether any sequence so far had a `-` or a `.`.
  [[nodiscard]] bool has_gaps() const { return has_gaps_; }

 private:
  enum class State : std::uint8_t { between, name, sequence, quality };

  static bool is_sign(char c) { return is_gap(c) || c == '*' || c == '?'; }

  // The length of the start of `text` that has no line end, nor a blank if `blanks_stop`.
  static std::size_t span_of(std::string_view text, bool blanks_stop) {
    for (std::size_t at = 0;; ++at) {
      at += simd::find_at_most(text.substr(at), static_cast<simd::Byte>(blanks_stop ? ' ' : '\r'));
      if (at == text.size() || (blanks_stop ? is_space(text[at]) : simd::is_line_end(text[at]))) return at;
    }
  }

  // Each `read_` function reads on in its own state. Where it returns true, it has come to an event.

  void read_between() {
    const char c = rest_.front();
    if (marker_ == 0 && (c == '>' || c == '@')) marker_ = c;
    if (marker_ != 0 && c == marker_) {
      state_ = State::name;
      record_offset_ = bytes_ + (fed_.size() - rest_.size());
      name_.clear();
      length_ = qualities_ = 0;
    } else if (marker_ == 0 && c == ';') {
      skipping_line_ = true;
    } else if (!is_space(c)) {
      fail(marker_ == 0 ? "not FASTA or FASTQ, whose records begin with '>' or '@'"
                        : cli::format("expected the '@' of the record after {}", in_quotes(name_)));
    }
    rest_.remove_prefix(1);
  }

  bool read_name() {
    while (name_.empty() && !rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
    const std::size_t size = span_of(rest_, naming_ == Naming::first_word);
    if (name_.size() + size > max_name_bytes)
      fail(cli::format("a name is longer than {} bytes", max_name_bytes));
    name_.append(rest_.data(), size);
    rest_.remove_prefix(size);
    if (rest_.empty()) return false;
    if (naming_ == Naming::ncbi) shorten_to_ncbi_id();
    state_ = State::sequence;
    skipping_line_ = !simd::is_line_end(rest_.front());
    return true;
  }

  bool read_sequence(Buffer& letters) {
    const std::size_t before = letters.size();
    letters.reserve(before + rest_.size());
    auto [at, count] = simd::unwrap_letters(rest_, letters.data() + before);
    for (; at < rest_.size() && is_sign(rest_[at]); ++at) {
      letters.data()[before + count++] = rest_[at];
      has_gaps_ = has_gaps_ || is_gap(rest_[at]);
    }
    letters.resize(before + count);
    length_ += count;
    if (at > 0) line_blank_ = simd::is_line_end(rest_[at - 1]);
    rest_.remove_prefix(at);
    if (rest_.empty()) return false;

    const char c = rest_.front();
    if (is_blank(c)) {
      rest_.remove_prefix(1);
    } else if (line_blank_ && marker_ == '>' && c == '>') {
      state_ = State::between;
      return true;
    } else if (line_blank_ && marker_ == '>' && c == ';') {
      skipping_line_ = true;
    } else if (line_blank_ && marker_ == '@' && c == '+') {
      state_ = State::quality;
      skipping_line_ = true;
      return true;
    } else if (line_blank_ && marker_ == '@' && c == '@') {
      fail(cli::format("the record {} has no '+' line", in_quotes(name_)));
    } else if (!simd::is_letter(c) && !simd::is_line_end(c)) {
      fail(cli::format("{} in the sequence of {} is not a letter{}", describe_byte(c), in_quotes(name_),
                       c == '>' && marker_ == '>' ? "; a header must begin its line" : ""));
    }
    return false;
  }

  void read_quality() {
    const std::size_t size = is_space(rest_.front()) ? 0 : span_of(rest_, true);
    qualities_ += size;
    if (qualities_ > length_) {
      fail(cli::format("the quality of {} is not as long as its sequence of {} letters", in_quotes(name_),
                       length_));
    }
    rest_.remove_prefix(size);
    if (rest_.empty()) return;
    if (qualities_ == length_ && simd::is_line_end(rest_.front())) state_ = State::between;
    rest_.remove_prefix(1);
  }

  // As in seqkit, the ID is the first field between two bars that a space follows, or else the whole header.
  void shorten_to_ncbi_id() {
    std::replace(name_.begin(), name_.end(), '\t', ' ');
    for (std::size_t open = name_.find('|'), close = 0; open != std::string::npos; open = close) {
      close = name_.find('|', open + 1);
      if (close == std::string::npos || close == open + 1 || name_[close + 1] != ' ') continue;
      name_ = name_.substr(open + 1, close - open - 1);
      return;
    }
  }

  void skip_line() {
    rest_.remove_prefix(span_of(rest_, false));
    skipping_line_ = rest_.empty();
  }

  // The events at the end of the file. FASTA may end anywhere, but FASTQ only after a whole quality.
  Event finish() {
    if (state_ == State::between || (state_ == State::quality && qualities_ == length_))
      return Event::need_input;
    if (marker_ == '@') fail(cli::format("the file ends inside the record {}", in_quotes(name_)));
    const bool in_header = state_ == State::name;
    state_ = in_header ? State::sequence : State::between;
    return in_header ? Event::begin : Event::end;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    const std::string_view read = fed_.substr(0, fed_.size() - rest_.size());
    std::uint64_t ends = newlines_ + simd::count_byte(read, '\n');
    const char line_end = ends > 0 ? '\n' : '\r';
    if (ends == 0) ends = returns_ + simd::count_byte(read, '\r');
    const bool past_last_line = ended_ && last_byte_ == line_end;
    // In UTF-16 without a byte-order mark, the first fault is always a NUL byte.
    const std::string_view cure =
        rest_.starts_with('\0') ? "; the file has NUL bytes, so if it is UTF-16, give --encoding" : "";
    throw os::FileError(file_, cli::format("line {}: {}{}", past_last_line ? ends : ends + 1, cause, cure));
  }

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
