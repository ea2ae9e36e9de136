// Prints one file's selected lines with their context, chunk after chunk.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <string_view>

#include "io/input.hpp"
#include "io/output/spill_buffer.hpp"
#include "io/parallel/chunks.hpp"
#include "text/utf8.hpp"
#include "tools/grep/match/query.hpp"
#include "tools/grep/print/printer.hpp"
#include "tools/grep/search/selection.hpp"

namespace dowse::grep {

inline constexpr std::string_view ellipsis = "...";

/// The part of a long line that --max-columns shows.
struct Excerpt {
  std::uint64_t begin;
  std::uint64_t end;
};

/// `count` characters of `line`, or all of it, with the match [begin, end) as near to their middle as the
/// line allows. A byte that is not UTF-8 counts as a character.
inline Excerpt excerpt_around(std::string_view line, std::size_t begin, std::size_t end, std::size_t count) {
  if (line.size() <= count) return {0, line.size()};
  begin = begin < line.size() ? detail::character_start(line, begin) : line.size();
  Excerpt excerpt{begin, begin};
  const auto extend_right = [&](std::size_t limit) {
    for (; count > 0 && excerpt.end < limit; --count)
      excerpt.end += std::max<std::size_t>(detail::decode_utf8(line, excerpt.end).size, 1);
  };
  const auto extend_left = [&](std::size_t spared) {
    for (; count > spared && excerpt.begin > 0; --count)
      excerpt.begin = detail::character_start(line, excerpt.begin - 1);
  };
  extend_right(std::min(end, line.size()));
  extend_left(count - count / 2);
  extend_right(line.size());
  extend_left(0);
  return excerpt;
}

/// A line from earlier chunks is fetched and printed in blocks of this size.
inline constexpr std::uint64_t block_size = 256 << 10;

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

/// `write` and `print_line` are each compiled as one flat function. Left to itself, the compiler keeps calls
/// to the printer and to the lambdas, which cost a tenth of the time.
class LineWriter {
 public:
  LineWriter(const Settings& settings, const Query& query, const io::Input& input, Printer& printer)
      : settings_(settings), query_(query), printer_(printer), backlog_(input) {}

  /// Prints from the lines of a mapped chunk that begin at or after `from` and end before `until`, at most
  /// `most` of them as selected. `first_number` is the number of the chunk's first line.
  /// Returns how many were selected.
  [[gnu::flatten, gnu::noinline]] std::uint64_t write(const io::Chunk& chunk, const Selection& selection,
                                                      std::size_t from, std::size_t until,
                                                      std::uint64_t first_number, std::uint64_t most) {
    chunk_ = &chunk;
    selection_ = &selection;
    first_number_ = first_number;
    done_ = from;
    next_match_ = 0;
    if (!chunk.continued) {
      first_line_offset_ = chunk.offset;
    } else if (from == 0) {
      backlog_.keep(chunk.text.substr(0, std::min(selection.ends.next(0), chunk.text.size()) + 1),
                    chunk.offset);
    }

    const bool context = settings_.has_context();
    const bool verbatim = !context && printer_.verbatim();
    std::uint64_t count = 0;
    for (std::size_t end = 0; count < most && (end = selection.selected.next(done_)) < until; ++count) {
      const std::size_t begin = selection.line_begin(end);
      if (context) {
        write_trailing_context(begin);
        write_leading_context(begin);
        context_left_ = settings_.after.value_or(0);
      }
      if (verbatim && begin > 0 && end < chunk.text.size()) {
        if (begin != done_) flush_verbatim();
        verbatim_ = {chunk.text.data() + begin - verbatim_.size(), verbatim_.size() + end + 1 - begin};
        done_ = end + 1;
      } else {
        flush_verbatim();
        write_line(begin, end, true);
      }
      selected_to_ = chunk.offset + std::min(done_, chunk.text.size());
    }
    flush_verbatim();
    write_trailing_context(until);
    if (chunk.continues || settings_.before) hold_back();
    return count;
  }

  /// Whether lines of trailing context are still to come.
  [[nodiscard]] bool has_context_left() const { return context_left_ > 0; }

  /// The offset after the last selected line.
  [[nodiscard]] std::uint64_t selected_to() const { return selected_to_; }

 private:
  /// A line, by its offsets in the file.
  struct Line {
    std::uint64_t begin;
    std::uint64_t end;
    bool has_end;
  };

  [[nodiscard]] std::uint64_t offset_of(std::size_t line_begin) const {
    return line_begin == 0 ? first_line_offset_ : chunk_->offset + line_begin;
  }

  void write_trailing_context(std::size_t until) {
    for (std::size_t end = 0; context_left_ > 0 && (end = selection_->ends.next(done_)) < until;
         --context_left_) {
      write_line(done_, end, false);
    }
  }

  void write_leading_context(std::size_t begin) {
    std::uint64_t wanted = settings_.before.value_or(0);
    std::size_t first = begin;
    for (; wanted > 0 && first > done_; --wanted) first = selection_->line_begin(first - 1);
    const std::size_t held = std::min<std::uint64_t>(wanted, held_.size());
    if ((held > 0 ? held_[held_.size() - held] : offset_of(first)) != printed_to_) printer_.begin_group();
    for (std::size_t back = held; back > 0; --back) {
      const std::size_t index = held_.size() - back;
      const std::uint64_t next_begin = back > 1 ? held_[index + 1] : first_line_offset_;
      print_line<true>({held_[index], next_begin - 1, true}, first_number_ - back, false);
    }
    held_.clear();
    for (done_ = first; done_ < begin;) write_line(done_, selection_->ends.next(done_), false);
  }

  void write_line(std::size_t begin, std::size_t end, bool selected) {
    const std::uint64_t number = settings_.line_numbers ? first_number_ + selection_->lines_before(end) : 0;
    const Line line{offset_of(begin), chunk_->offset + end, end < chunk_->text.size()};
    done_ = end + 1;
    printed_to_ = line.end + 1;
    line.begin < chunk_->offset ? print_line<true>(line, number, selected)
                                : print_line<false>(line, number, selected);
  }

  // A line `is_earlier` if it began before the chunk. Such a line is fetched from the backlog and searched
  // again, block by block. Any other line is one block, whose matches the selection has.

  template <bool is_earlier>
  std::string_view bytes(std::uint64_t begin, std::uint64_t end) {
    return is_earlier ? backlog_.read(begin, end) : chunk_->text.substr(begin - chunk_->offset, end - begin);
  }

  /// The bytes [begin, stop) of an earlier line, and as many more as decide the matches that begin there.
  std::string_view fetch_with_context(const Line& line, std::uint64_t begin, std::uint64_t stop) {
    const std::uint64_t last = line.end + (line.has_end ? 1 : 0);
    for (std::uint64_t margin = query_.lookahead();; margin *= 2) {
      const std::string_view block = backlog_.read(begin, std::min(stop + margin, last));
      if (stop + margin >= last || query_.context_end(block, stop - begin) <= block.size()) return block;
    }
  }

  /// Calls `on_match` with each match that begins in [from, limit) of `block`, until it returns false.
  /// Returns whether it never did.
  template <bool is_earlier, class OnMatch>
  bool for_each_match(std::string_view block, std::size_t from, std::size_t limit, OnMatch on_match) {
    if constexpr (is_earlier) {
      if (!scanner_) scanner_ = query_.make_scanner();
      scanner_->reset(block, from, limit);
      return scanner_->for_each(
          [&](const Match& match) { return match.begin == match.end || on_match(match); });
    }
    const std::vector<Span>& matches = selection_->matches;
    for (; next_match_ < matches.size() && matches[next_match_].begin < limit; ++next_match_) {
      if (matches[next_match_].begin >= from && !on_match(matches[next_match_])) return false;
    }
    return true;
  }

  /// Divides the part [from, until) of a line into matches, if it `finds_matches`, and the plain text between
  /// them. Calls `use(text, offset, is_match)` for each piece, until that returns false for a match.
  template <bool is_earlier, class Use>
  void for_each_piece(const Line& line, std::uint64_t from, std::uint64_t until, bool finds_matches,
                      Use use) {
    const std::uint64_t lookahead = query_.lookahead();
    while (from < until) {
      const std::uint64_t stop = is_earlier ? std::min(until, from + std::max(block_size, lookahead)) : until;
      const std::uint64_t base =
          is_earlier ? from - std::min<std::uint64_t>(from - line.begin, query_.max_lookbehind())
                     : chunk_->offset;
      const std::string_view block = is_earlier ? fetch_with_context(line, base, stop) : chunk_->text;
      const auto pass_up_to = [&](std::uint64_t end, bool is_match) {
        const std::uint64_t begin = std::exchange(from, std::max(from, end));
        return begin >= end || use(block.substr(begin - base, end - begin), begin, is_match);
      };
      const auto on_match = [&](const auto& match) {
        return pass_up_to(base + match.begin, false) &&
               pass_up_to(std::min<std::uint64_t>(base + match.end, until), true);
      };
      if (finds_matches && !for_each_match<is_earlier>(block, from - base, stop - base, on_match)) return;
      pass_up_to(stop, false);
    }
  }

  template <bool is_earlier>
  [[gnu::flatten, gnu::noinline]] void print_line(const Line& line, std::uint64_t number, bool selected) {
    const bool shows_matches = printer_.style().shows_matches(selected);
    if (settings_.only_matching && !shows_matches) return;
    if (settings_.only_matching && settings_.has_fields()) return print_decoded_matches(line, number);
    const bool cuts = settings_.max_columns && !settings_.only_matching;
    const bool ends_in_return = line.begin < line.end && bytes<is_earlier>(line.end - 1, line.end) == "\r";
    const std::uint64_t plain_end = line.end - (ends_in_return ? 1 : 0);
    Match first{line.begin, line.begin, 0};  // This stands in for the first match if there is none.
    if (shows_matches && (settings_.column || cuts)) {
      for_each_piece<is_earlier>(line, line.begin, line.end, true,
                                 [&](std::string_view text, std::uint64_t at, bool is_match) {
                                   if (is_match) first = {at, at + text.size(), 0};
                                   return !is_match;
                                 });
    }
    const std::uint64_t column = selected && !settings_.invert ? first.begin - line.begin + 1 : 0;
    printer_.open_line({number, line.begin, selected, column}, line.begin == line.end);

    Excerpt shown{line.begin, line.end};
    if (cuts) {
      const std::uint64_t reach = detail::longest_character * (*settings_.max_columns + 1);
      const std::uint64_t base = first.begin - std::min(reach, first.begin - line.begin);
      const Excerpt part = excerpt_around(bytes<is_earlier>(base, std::min(plain_end, first.begin + reach)),
                                          first.begin - base, first.end - base, *settings_.max_columns);
      shown = {base + part.begin, base + part.end < plain_end ? base + part.end : line.end};
      if (shown.begin > line.begin) printer_.plain(ellipsis);
    }
    bool match_ends_line = false;
    for_each_piece<is_earlier>(line, shown.begin, shown.end, shows_matches,
                               [&](std::string_view text, std::uint64_t at, bool is_match) {
                                 is_match ? printer_.match(text, at)
                                          : printer_.plain(text.substr(0, plain_end - at));
                                 match_ends_line = is_match && at + text.size() == line.end;
                                 return true;
                               });
    if (shown.end < line.end) printer_.plain(ellipsis);
    printer_.close_line(ends_in_return && !match_ends_line);
  }

  void print_decoded_matches(const Line& line, std::uint64_t number) {
    printer_.open_line({number, 0, true}, false);
    const std::vector<DecodedMatch>& matches = selection_->decoded_matches;
    for (; next_match_ < matches.size() && chunk_->offset + matches[next_match_].line_end <= line.end;
         ++next_match_)
      printer_.match(matches[next_match_].text, matches[next_match_].offset);
  }

  void flush_verbatim() {
    if (!verbatim_.empty()) printer_.output().write(std::exchange(verbatim_, {}));
  }

  void hold_back() {
    const std::size_t size = chunk_->text.size();
    const std::size_t unfinished = selection_->line_begin(size);
    const std::uint64_t wanted = settings_.before.value_or(0);
    std::size_t first = unfinished;
    for (std::uint64_t count = 0; count < wanted && first > done_; ++count)
      first = selection_->line_begin(first - 1);
    for (; first < unfinished; first = selection_->ends.next(first) + 1) {
      held_.push_back(offset_of(first));
      if (held_.size() > wanted) held_.pop_front();
    }
    first_line_offset_ = offset_of(unfinished);
    backlog_.drop_before(held_.empty() ? first_line_offset_ : held_.front());
    backlog_.keep(chunk_->text, chunk_->offset);
  }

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
