// Searching one input, by lines or by occurrences.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "cli/hints.hpp"
#include "io/input.hpp"
#include "io/json_lines.hpp"
#include "io/parallel/chunks.hpp"
#include "tools/grep/match/terms.hpp"
#include "tools/grep/print/printer.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {

/// What a search has found so far.
struct Findings {
  /// Selected lines, or occurrences.
  std::uint64_t selected = 0;
  /// Whether a selected line was withheld because the file is binary.
  bool binary_match = false;
  /// Once -m is reached: the offset after the last selected item.
  std::uint64_t resume_at = 0;
};

class RecordCheck;

/// One input, and where its results go.
struct Task {
  io::Input& input;
  /// The options that `input` was made with.
  const io::InputOptions& options;
  Printer& printer;
  Findings& findings;
  cli::TextObserver& observer;
  RecordCheck& check;
  /// Called in order after each chunk. False gives the search up.
  std::function<bool(const io::Chunk&)> after_chunk;
  /// Called when a pipe has nothing more for now.
  std::function<void()> on_idle;
  /// Whether --per-file has found that no line of the input matches.
  bool rejected = false;
};

/// Holds the buffers and scanners for a number of threads, and is reused from file to file.
class Search {
 public:
  virtual ~Search() = default;

  /// Returns false if it stopped before the end of the input. Throws `os::FileError`.
  virtual bool run(const Task& task) = 0;
};

/// For --count-by-pattern: a count for each of `Query::typed`.
using PatternCounts = std::vector<std::atomic<std::uint64_t>>;

std::unique_ptr<Search> make_line_search(const Settings& settings, const Terms& terms, const Style& style,
                                         unsigned threads);
std::unique_ptr<Search> make_occurrence_search(const Settings& settings, const Terms& terms,
                                               PatternCounts& pattern_counts, unsigned threads);

/// For --per-file: applies the conditions to the whole of each input, and then has `search` search it.
std::unique_ptr<Search> make_per_file_search(const Settings& settings, const Terms& terms,
                                             std::unique_ptr<Search> search, unsigned threads);

/// GNU grep reads blocks of this size, and decides whether each is binary before it searches it.
inline constexpr std::size_t binary_block = 96 << 10;

/// Under --ignore-spacing, runs may stretch a lookahead some thousand times. Past this one, a margin could be
/// many times a chunk of fixed size.
inline constexpr std::size_t longest_lookahead_to_seek = 256;

/// The chunks for --field.
inline io::ChunkOptions whole_records(std::uint64_t end = unlimited, std::function<void()> on_idle = {}) {
  return {.max_line = io::max_record_size,
          .max_line_is_for = "a record",
          .end = end,
          .on_idle = std::move(on_idle)};
}

/// Chunks of lines with the margins that a match needs. They fit a core's cache, and are large beside the
/// margins, which two neighbours both read. A match may show `around` more bytes on each side.
inline io::ChunkOptions chunk_options(const Settings& settings, const Terms& terms, const Task& task,
                                      std::size_t around = 0) {
  if (settings.has_fields()) return whole_records(settings.range_end, task.on_idle);
  const Query& query = terms.farthest();
  const auto context_end = [&query, around](std::string_view text, std::size_t cut) {
    return query.context_end(text, cut) + around;
  };
  return {.cut = settings.crosses_lines ? io::Cut::anywhere : io::Cut::short_lines,
          .line_end = settings.line_end,
          .size = (2 + 2 * (query.lookahead() + around) / binary_block) * binary_block,
          .margin_before = terms.shown().max_lookbehind() + around,
          .margin_after = query.lookahead() + around,
          .context_end = settings.ignores_spacing() ? std::function(context_end) : nullptr,
          .in_order = settings.ignores_spacing() && query.lookahead() > longest_lookahead_to_seek,
          .end = settings.range_end,
          .skips_holes = terms.may_skip_holes(),
          .on_idle = task.on_idle};
}

/// The searches of a run, which are made when first needed and reused from file to file.
class SearchPool {
 public:
  SearchPool(const Settings& settings, const Terms& terms, const Style& style)
      : settings_(settings),
        terms_(terms),
        style_(style),
        pattern_counts_(settings.show == Show::pattern_counts ? terms.shown().typed().size() : 0),
        searches_(2 * settings.threads + 1) {}

  /// For a file that one thread has to itself.
  Search& for_file(unsigned thread) { return get(thread, 1); }
  /// Only the file whose turn it is may use these two: all threads at once, or one for a member of an
  /// archive.
  Search& with_all_threads() { return get(2 * settings_.threads, settings_.threads); }
  Search& for_member(unsigned thread) { return get(settings_.threads + thread, 1); }

  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] const PatternCounts& pattern_counts() const { return pattern_counts_; }

 private:
  Search& get(std::size_t index, unsigned threads) {
    std::unique_ptr<Search>& search = searches_[index];
    if (search) return *search;
    search = settings_.by_occurrence() ? make_occurrence_search(settings_, terms_, pattern_counts_, threads)
                                       : make_line_search(settings_, terms_, style_, threads);
    if (settings_.per_file) search = make_per_file_search(settings_, terms_, std::move(search), threads);
    return *search;
  }

  const Settings& settings_;
  const Terms& terms_;
  const Style& style_;
  PatternCounts pattern_counts_;
  std::vector<std::unique_ptr<Search>> searches_;
};

}  // namespace dowse::grep
