// The search by lines. Threads select the lines of each chunk; then, in order, each chunk is joined to the
// one before it, counted and printed. Where a chunk's output does not depend on its neighbours, its thread
// also formats that, while the text is in its cache.

#include <algorithm>
#include <optional>

#include "tools/grep/print/line_writer.hpp"
#include "tools/grep/search/record_check.hpp"
#include "tools/grep/search/search.hpp"
#include "tools/grep/search/selection.hpp"

namespace dowse::grep {
namespace {

/// Fewer lines than this cost less to print in turn than to format ahead.
constexpr std::size_t min_lines_to_format_ahead = 32;

/// Threads that share a mapping of a file contend for its page tables, while copying scales with their
/// number.
constexpr unsigned max_threads_in_place = 2;

/// Whether chunks may be searched where the system caches them. That pays for one pattern, whose search takes
/// no longer than a copy. Context is printed from any chunk, and normalising and the engines for lists rely
/// on bytes that stay as they are.
bool searches_in_place(const Settings& settings, const Terms& terms) {
  return settings.threads <= max_threads_in_place && !settings.has_context() && !settings.rewrites() &&
         std::ranges::all_of(terms.all_patterns(),
                             [](const detail::PatternList* list) { return list->size() == 1; });
}

struct Result {
  Records records;
  Selection selection;
  bool formatted = false;
  ChunkOutput output;
};

/// The state of one file, which sees the chunks in order.
class LineSequence {
 public:
  /// `skip_to` is where the wanted lines start, if the chunks begin before that.
  LineSequence(const Settings& settings, const Terms& terms, const Task& task, std::uint64_t skip_to)
      : settings_(settings),
        terms_(terms),
        task_(task),
        findings_(task.findings),
        skip_to_(skip_to),
        // A hole reads as NUL bytes, so grep takes such a file as binary from its start.
        binary_(settings.detects_binary() && task.input.seekable() && task.input.file().has_hole()) {}

  /// Returns whether later chunks matter.
  bool add(const io::Chunk& chunk, Selection& selection, std::optional<std::string_view> formatted) {
    if (selection.mapped)
      settings_.has_line_conditions() ? join_terms(chunk, selection) : join_first_line(chunk, selection);
    const std::size_t from = selection.mapped ? first_wanted(chunk, selection) : npos;
    const std::size_t binary_from = start_of_binary(chunk, selection);
    if (binary_from > 0 && from != npos) {
      if (formatted && binary_from == npos) {
        task_.printer.output().write(*formatted);
        findings_.selected += selection.selected_count;
      } else if (settings_.show == Show::items) {
        print(chunk, selection, from, binary_from);
      } else {
        count(chunk, selection, from, binary_from);
      }
    }
    if (binary_from != npos && !satisfied() && !add_binary(chunk, selection, std::max(from, binary_from)))
      return false;
    next_number_ += selection.line_count();
    return !satisfied() || (binary_from == npos && writer_ && writer_->has_context_left());
  }

 private:
  [[nodiscard]] std::uint64_t remaining() const { return settings_.max_count - findings_.selected; }
  [[nodiscard]] bool satisfied() const { return settings_.is_enough(findings_.selected); }

  /// A line that began in earlier chunks matches if any part of it does.
  void join_first_line(const io::Chunk& chunk, Selection& selection) {
    const bool matched_earlier = chunk.continued && unfinished_matches_;
    const std::size_t end = matched_earlier ? selection.ends.next(0) : npos;
    if (end != npos) selection.select_line(end, !settings_.invert);
    unfinished_matches_ = selection.unfinished_line_matches || (matched_earlier && end == npos);
  }

  /// Likewise, such a line holds a term if any part of it does.
  void join_terms(const io::Chunk& chunk, Selection& selection) {
    const auto add_earlier = [&](TermFlags& held) {
      for (std::size_t term = 0; term < unfinished_terms_.size(); ++term)
        held[term] = held[term] || unfinished_terms_[term];
    };
    if (const std::size_t end = chunk.continued ? selection.ends.next(0) : npos; end != npos) {
      add_earlier(selection.first_line_terms);
      selection.select_line(end, terms_.satisfied_by(selection.first_line_terms) != settings_.invert);
    } else if (chunk.continued) {
      add_earlier(selection.unfinished_line_terms);
    }
    if (chunk.continues) unfinished_terms_ = selection.unfinished_line_terms;
  }

  /// Where the first line of --byte-range begins in the chunk, or `npos`.
  std::size_t first_wanted(const io::Chunk& chunk, const Selection& selection) {
    if (skip_to_ == 0) return 0;
    std::size_t from = 0;
    if (skip_to_ > chunk.offset || chunk.continued) {
      const std::size_t end = selection.ends.next(skip_to_ > chunk.offset ? skip_to_ - 1 - chunk.offset : 0);
      if (end == npos) return npos;
      from = end + 1;
    }
    skip_to_ = 0;
    return from;
  }

  /// The lines that end before this position are text; `npos` if all are.
  [[nodiscard]] std::size_t start_of_binary(const io::Chunk& chunk, const Selection& selection) const {
    if (binary_) return 0;
    if (selection.first_nul == npos || !settings_.detects_binary()) return npos;
    return selection.first_nul -
           std::min<std::uint64_t>(selection.first_nul, (chunk.offset + selection.first_nul) % binary_block);
  }

  bool add_binary(const io::Chunk& chunk, const Selection& selection, std::size_t from) {
    binary_ = true;
    if (settings_.binary_files == BinaryFiles::without_match) {
      findings_.selected = 0;
      return false;
    }
    const std::uint64_t before = findings_.selected;
    if (from != npos) count(chunk, selection, from, npos);
    findings_.binary_match = settings_.show == Show::items && findings_.selected > before;
    return !findings_.binary_match;
  }

  void print(const io::Chunk& chunk, const Selection& selection, std::size_t from, std::size_t until) {
    if (selection.selected_count == 0 && !settings_.has_context() && !chunk.continues) return;
    if (!writer_) writer_.emplace(settings_, terms_.shown(), task_.input, task_.printer);
    findings_.selected += writer_->write(chunk, selection, from, until, next_number_, remaining());
    findings_.resume_at = writer_->selected_to();
  }

  void count(const io::Chunk& chunk, const Selection& selection, std::size_t from, std::size_t until) {
    if (from == 0 && until == npos && selection.selected_count < remaining() &&
        settings_.show == Show::count) {
      findings_.selected += selection.selected_count;
      return;
    }
    for (std::size_t end = 0; !satisfied() && (end = selection.selected.next(from)) < until; from = end + 1) {
      ++findings_.selected;
      findings_.resume_at = chunk.offset + std::min(end + 1, chunk.text.size());
      if (settings_.show == Show::items) break;
    }
  }

  const Settings& settings_;
  const Terms& terms_;
  const Task& task_;
  Findings& findings_;
  std::uint64_t skip_to_;
  bool binary_;
  bool unfinished_matches_ = false;
  TermFlags unfinished_terms_;
  std::uint64_t next_number_ = 1;
  std::optional<LineWriter> writer_;
};

class LineSearch final : public Search {
 public:
  LineSearch(const Settings& settings, const Terms& terms, const Style& style, unsigned threads)
      : settings_(settings),
        terms_(terms),
        keep_matches_(style.shows_matches()),
        in_place_(searches_in_place(settings, terms)),
        formats_ahead_(threads > 1 && settings.show == Show::items && !settings.has_context() &&
                       settings.max_count == unlimited &&
                       !(settings.line_numbers && settings.range_begin > 0)),
        chunks_(threads),
        selectors_(threads) {}

  bool run(const Task& task) override {
    // Line numbers count from the start of the file, whatever the range.
    const bool numbered = settings_.line_numbers && settings_.show == Show::items;
    LineSequence sequence(settings_, terms_, task, numbered ? settings_.range_begin : 0);
    io::ChunkOptions options = chunk_options(settings_, terms_, task);
    options.begin = numbered ? 0 : settings_.range_begin;
    options.allows_in_place = in_place_;
    return chunks_.run(
        task.input, options,
        [&](const io::Chunk& chunk, Result& result, io::Turn& turn) {
          std::unique_ptr<Selector>& own = selectors_[turn.thread()];
          if (!own) own = std::make_unique<Selector>(settings_, terms_, keep_matches_);
          Selection& selection = result.selection;
          if (settings_.has_fields()) {
            result.records.decode(chunk, settings_, settings_.range_begin);
            own->select(chunk, result.records, selection, task.rejected);
          } else {
            own->select(chunk, selection, task.rejected);
          }
          own->find_nul(chunk, selection);
          const bool copy = needs_copy(chunk, selection);
          if (copy && chunk.in_place) return true;
          result.formatted = formats_ahead_ && format_ahead(task, chunk, result, turn);
          return copy;
        },
        [&](const io::Chunk& chunk, Result& result) {
          const bool more =
              sequence.add(chunk, result.selection, result.formatted ? result.output.text() : std::nullopt);
          if (settings_.has_fields()) task.check.add(task, chunk, result.records);
          // A misspelt field changes what -v and --not select, so there is no answer until all have been
          // seen.
          return task.after_chunk(chunk) && (more || task.check.lacks_field());
        });
  }

 private:
  /// Nothing is printed from bytes that may change, and a NUL among them may stand for a part that is lost.
  [[nodiscard]] bool needs_copy(const io::Chunk& chunk, const Selection& selection) const {
    return selection.first_nul != npos || chunk.continued || chunk.continues ||
           (settings_.show == Show::items && selection.selected_count > 0);
  }

  /// Formats the chunk's lines ahead of its turn, if that pays. Returns whether it has done so.
  bool format_ahead(const Task& task, const io::Chunk& chunk, Result& result, io::Turn& turn) const {
    const Selection& selection = result.selection;
    const bool pays =
        selection.selected_count >= min_lines_to_format_ahead && !chunk.continued && !chunk.continues;
    if (!pays) {
      if (settings_.line_numbers) turn.add_to_sum(selection.line_count());
      return false;
    }
    const std::uint64_t first_number =
        settings_.line_numbers ? 1 + turn.sum_before(selection.line_count()) : 0;
    result.output.begin();
    Printer printer(task.printer, result.output);
    LineWriter(settings_, terms_.shown(), task.input, printer)
        .write(chunk, selection, 0, npos, first_number, unlimited);
    return true;
  }

  const Settings& settings_;
  const Terms& terms_;
  bool keep_matches_;
  bool in_place_;
  bool formats_ahead_;
  io::Chunks<Result> chunks_;
  std::vector<std::unique_ptr<Selector>> selectors_;
};

}  // namespace

std::unique_ptr<Search> make_line_search(const Settings& settings, const Terms& terms, const Style& style,
                                         unsigned threads) {
  return std::make_unique<LineSearch>(settings, terms, style, threads);
}

}  // namespace dowse::grep
