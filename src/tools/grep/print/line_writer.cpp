#include "tools/grep/print/line_writer.hpp"

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "text/utf8.hpp"

namespace dowse::grep {
namespace {

constexpr std::string_view ellipsis = "...";

/// The part of a long line that --max-columns shows.
struct Excerpt {
  std::size_t begin;
  std::size_t end;
};

/// `count` characters of `line`, or all of it, with the match [begin, end) as near to their middle as the
/// line allows. A byte that is not UTF-8 counts as a character.
Excerpt excerpt_around(std::string_view line, std::size_t begin, std::size_t end, std::size_t count) {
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
constexpr std::uint64_t block_size = 256 << 10;

}  // namespace

std::uint64_t LineWriter::write(const io::Chunk& chunk, const Selection& selection, std::size_t from,
                                std::size_t until, std::uint64_t first_number, std::uint64_t most) {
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

void LineWriter::flush_verbatim() {
  if (!verbatim_.empty()) printer_.output().write(std::exchange(verbatim_, {}));
}

void LineWriter::write_trailing_context(std::size_t until) {
  for (std::size_t end = 0; context_left_ > 0 && (end = selection_->ends.next(done_)) < until;
       --context_left_) {
    write_line(done_, end, false);
  }
}

void LineWriter::write_leading_context(std::size_t begin) {
  std::uint64_t wanted = settings_.before.value_or(0);
  std::size_t first = begin;
  for (; wanted > 0 && first > done_; --wanted) first = selection_->line_begin(first - 1);
  const std::size_t held = std::min<std::uint64_t>(wanted, held_.size());
  if ((held > 0 ? held_[held_.size() - held] : offset_of(first)) != printed_to_) printer_.begin_group();
  for (std::size_t back = held; back > 0; --back) {
    const std::size_t index = held_.size() - back;
    const std::uint64_t next_begin = back > 1 ? held_[index + 1] : first_line_offset_;
    write_earlier_line({first_number_ - back, held_[index], false}, next_begin - 1, true);
  }
  held_.clear();
  for (done_ = first; done_ < begin;) write_line(done_, selection_->ends.next(done_), false);
}

void LineWriter::write_line(std::size_t begin, std::size_t end, bool selected) {
  const std::string_view text = chunk_->text;
  const std::uint64_t number = settings_.line_numbers ? first_number_ + selection_->lines_before(end) : 0;
  LinePosition place{number, offset_of(begin), selected};
  done_ = end + 1;
  printed_to_ = chunk_->offset + done_;
  if (place.offset < chunk_->offset)
    return write_earlier_line(place, chunk_->offset + end, end < text.size());

  const bool shows_matches = printer_.style().shows_matches(selected);
  const std::vector<Span>& matches = selection_->matches;
  while (shows_matches && next_match_ < matches.size() && matches[next_match_].begin < begin) ++next_match_;
  const auto has_match = [&](std::size_t limit) {
    return shows_matches && next_match_ < matches.size() && matches[next_match_].begin < limit;
  };
  const Span first = has_match(end)
                         ? matches[next_match_]
                         : Span{static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(begin)};
  if (selected && !settings_.invert) place.column = first.begin - begin + 1;
  printer_.open_line(place, begin == end);

  const bool carriage_return = begin < end && text[end - 1] == '\r';
  const std::size_t plain_end = end - (carriage_return ? 1 : 0);
  std::size_t shown_end = end;
  if (cuts_lines()) {
    const Excerpt excerpt = excerpt_around(text.substr(begin, plain_end - begin), first.begin - begin,
                                           first.end - begin, *settings_.max_columns);
    if (begin + excerpt.end < plain_end) shown_end = begin + excerpt.end;
    if (excerpt.begin > 0) printer_.plain(ellipsis);
    begin += excerpt.begin;
  }
  for (; has_match(shown_end); ++next_match_) {
    const Span match = matches[next_match_];
    printer_.plain(text.substr(begin, match.begin - begin));
    begin = std::min<std::size_t>(match.end, shown_end);
    printer_.match(text.substr(match.begin, begin - match.begin), chunk_->offset + match.begin);
  }
  if (begin < std::min(shown_end, plain_end))
    printer_.plain(text.substr(begin, std::min(shown_end, plain_end) - begin));
  if (shown_end < end) printer_.plain(ellipsis);
  printer_.close_line(carriage_return && begin < end);
}

/// Calls `use(block, base, stop)` for each block of an earlier line from `from` on, with the scanner
/// set to the matches that begin before `stop`, if it `scans`. `use` returns the offset to go on from.
template <class Use>
void LineWriter::for_each_block(const EarlierLine& line, std::uint64_t from, std::uint64_t until, bool scans,
                                Use use) {
  if (scans && !scanner_) scanner_ = query_.scanner();
  while (from < until) {
    const std::uint64_t stop =
        std::min(until, from + std::max<std::uint64_t>(block_size, query_.max_lookahead()));
    const std::uint64_t base = from - std::min<std::uint64_t>(from - line.begin, Query::max_lookbehind);
    const std::string_view block =
        backlog_.read(base, std::min(stop + query_.max_lookahead(), line.end + (line.has_end ? 1 : 0)));
    if (scans) scanner_->reset(block, from - base, stop - base);
    from = use(block, base, stop);
  }
}

Match LineWriter::first_match(const EarlierLine& line) {
  Match first{line.begin, line.begin, 0};
  for_each_block(line, line.begin, line.end, true,
                 [&](std::string_view, std::uint64_t base, std::uint64_t stop) {
                   const bool none = scanner_->for_each([&](const Match& match) {
                     if (match.begin < match.end) first = {base + match.begin, base + match.end, 0};
                     return match.begin == match.end;
                   });
                   return none ? stop : line.end;
                 });
  return first;
}

void LineWriter::write_earlier_line(LinePosition place, std::uint64_t end, bool has_end) {
  const bool shows_matches = printer_.style().shows_matches(place.selected);
  if (settings_.only_matching && !shows_matches) return;
  const EarlierLine line{place.offset, end, has_end};
  const bool ends_in_return = place.offset < end && backlog_.read(end - 1, end) == "\r";
  const std::uint64_t plain_end = end - (ends_in_return ? 1 : 0);
  const Match first = shows_matches && (settings_.column || cuts_lines()) ? first_match(line)
                                                                          : Match{line.begin, line.begin, 0};
  if (place.selected && !settings_.invert) place.column = first.begin - line.begin + 1;
  printer_.open_line(place, place.offset == end);

  std::uint64_t done = line.begin;
  std::uint64_t shown_end = end;
  if (cuts_lines()) {
    const std::uint64_t reach = detail::longest_character * (*settings_.max_columns + 1);
    const std::uint64_t base = first.begin - std::min(reach, first.begin - line.begin);
    const Excerpt excerpt = excerpt_around(backlog_.read(base, std::min(plain_end, first.begin + reach)),
                                           first.begin - base, first.end - base, *settings_.max_columns);
    done = base + excerpt.begin;
    if (base + excerpt.end < plain_end) shown_end = base + excerpt.end;
    if (done > line.begin) printer_.plain(ellipsis);
  }
  for_each_block(line, done, shown_end, shows_matches,
                 [&](std::string_view block, std::uint64_t base, std::uint64_t stop) {
                   const auto print_match = [&](const Match& match) {
                     if (match.begin == match.end) return true;
                     printer_.plain(block.substr(done - base, base + match.begin - done));
                     done = std::min<std::uint64_t>(base + match.end, shown_end);
                     printer_.match(block.substr(match.begin, done - base - match.begin), base + match.begin);
                     return true;
                   };
                   if (shows_matches) scanner_->for_each(print_match);
                   const std::uint64_t plain_to = std::max(done, std::min(stop, plain_end));
                   printer_.plain(block.substr(done - base, plain_to - done));
                   done = plain_to;
                   return std::max(stop, done);
                 });
  if (shown_end < end) printer_.plain(ellipsis);
  printer_.close_line(ends_in_return && done < end);
}

void LineWriter::hold_back() {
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

}  // namespace dowse::grep
