// The search by occurrences, for --matches, --json and --count-by-pattern. Threads search each chunk as if no
// match reached into it from the one before. Where one does and that changes the result, the chunk is
// searched again in its turn. Under --field, the joined strings of a chunk's records stand in for the chunk.
#include <algorithm>

#include <dowse/find.hpp>

#include "io/encoding.hpp"
#include "simd/lines.hpp"
#include "tools/grep/search/record_check.hpp"
#include "tools/grep/search/search.hpp"

namespace dowse::grep {
namespace {

/// A chunk with more matches than this is searched in its turn, and its matches are never held.
constexpr std::size_t max_held = 32 << 10;

/// How far before --byte-range to look for a place that no match can cross.
constexpr std::size_t resync_distance = 64 << 10;

/// A thread's findings in one chunk, at their offsets in `Chunk::with_margins`.
struct ChunkMatches {
  std::uint64_t count = 0;
  std::uint64_t first_begin = 0;
  std::uint64_t last_end = 0;
  std::vector<Match> matches;
  std::uint64_t lines = 0;
  Records records;
};

class OccurrenceSearch final : public Search {
 public:
  OccurrenceSearch(const Settings& settings, const Terms& terms, PatternCounts& pattern_counts,
                   unsigned threads)
      : settings_(settings),
        terms_(terms),
        query_(terms.shown()),
        pattern_counts_(pattern_counts),
        numbered_(settings.show == Show::items && (settings.json || settings.line_numbers)),
        only_counts_(settings.show == Show::count && settings.max_count == unlimited &&
                     !settings.has_line_conditions()),
        chunks_(threads),
        scanners_(threads + 1),
        term_scanners_(threads) {}

  bool run(const Task& task) override {
    if (settings_.detects_binary() && settings_.binary_files == BinaryFiles::without_match &&
        io::is_binary(task.input.head())) {
      return false;
    }
    task_ = &task;
    covered_to_ = 0;
    line_number_ = 1;
    line_begin_ = task.input.text_begin();
    io::ChunkOptions options = chunk_options(settings_, terms_, task, settings_.around.value_or(0));
    options.cut = cut_for(task.input);
    options.begin = starting_point(task.input);
    return chunks_.run(
        task.input, options,
        [&](const io::Chunk& chunk, ChunkMatches& found, io::Turn& turn) {
          if (numbered_) found.lines = simd::count_byte(chunk.text, settings_.line_end);
          search(settings_.has_fields() ? decode(chunk, found.records, turn.thread()) : chunk, found,
                 scanner(turn.thread()));
        },
        [&](const io::Chunk& chunk, ChunkMatches& found) {
          records_ = settings_.has_fields() ? &found.records : nullptr;
          const bool more = deliver(records_ != nullptr ? records_->joined() : chunk, found);
          if (records_ != nullptr) task.check.add(task, chunk, *records_);
          return task.after_chunk(chunk) && (more || task.check.lacks_field());
        });
  }

 private:
  /// Returns the strings of the records that are in the range and meet the conditions.
  io::Chunk decode(const io::Chunk& chunk, Records& records, unsigned thread) {
    records.decode(chunk, settings_, settings_.range_begin);
    if (settings_.has_line_conditions()) {
      if (!term_scanners_[thread]) term_scanners_[thread].emplace(terms_);
      records.require(terms_, *term_scanners_[thread]);
    }
    return records.joined();
  }

  Scanner& scanner(std::size_t index) {
    if (!scanners_[index])
      scanners_[index] = settings_.has_line_conditions() && !settings_.has_fields()
                             ? make_conditional_scanner(terms_, settings_.line_end)
                             : query_.scanner();
    return *scanners_[index];
  }
  Scanner& ordered_scanner() { return scanner(scanners_.size() - 1); }

  /// A chunk that ends at a newline need not wait for the bytes after it, which keeps a live pipe prompt.
  [[nodiscard]] io::Cut cut_for(const io::Input& input) const {
    if (settings_.has_line_conditions() || settings_.has_fields()) return io::Cut::lines;
    const bool newlines_part =
        !settings_.bytewise() && !settings_.around && !settings_.crosses_lines && settings_.line_end == '\n';
    return input.file().live() && newlines_part && !settings_.has_range() ? io::Cut::short_lines
                                                                          : io::Cut::anywhere;
  }

  /// An offset at or before the range from which a search gives the same matches as one from the start.
  std::uint64_t starting_point(const io::Input& input) {
    const std::uint64_t begin = settings_.range_begin;
    const std::size_t lookahead = query_.lookahead();
    if (numbered_ || settings_.has_line_conditions()) return 0;
    if (settings_.overlapping || settings_.has_fields()) return begin;
    const std::size_t behind = resync_distance + 2 * lookahead;
    if (!input.seekable() || begin < input.text_begin() + behind) return 0;
    std::string text(behind + lookahead, '\0');
    text.resize(input.read_at(begin - behind, text));
    if (text.size() < behind) return begin;
    // After a whole context in which nothing begins, every earlier match has ended.
    std::size_t free_from = query_.max_lookbehind();
    Scanner& probe = ordered_scanner();
    probe.reset(text, free_from, behind);
    probe.for_each([&](const Match& match) {
      // The first test only spares most matches the second, which may read far.
      if (match.begin >= free_from + lookahead && match.begin >= query_.context_end(text, free_from))
        return false;
      free_from = match.end;
      return true;
    });
    const std::size_t start = query_.context_end(text, free_from);
    return start <= behind && query_.context_end(text, start) <= text.size() ? begin - behind + start : 0;
  }

  void search(const io::Chunk& chunk, ChunkMatches& found, Scanner& with) const {
    found.count = 0;
    found.matches.clear();
    with.reset(chunk.with_margins, chunk.lead(), chunk.lead() + chunk.text.size());
    for (auto batch = with.next(); !batch.empty(); batch = with.next()) {
      if (found.count == 0) found.first_begin = batch.front().begin;
      found.last_end = batch.back().end;
      found.count += batch.size();
      if (only_counts_) continue;
      if (found.count > max_held) return;
      found.matches.insert(found.matches.end(), batch.begin(), batch.end());
    }
  }

  /// Returns whether later chunks matter.
  bool deliver(const io::Chunk& chunk, const ChunkMatches& found) {
    if (settings_.is_enough(task_->findings.selected)) return false;
    const std::uint64_t base = chunk.offset - chunk.lead();
    const std::uint64_t next_number = line_number_ + found.lines;
    const auto on_match = [&](const Match& match) { return take(chunk, match); };
    const bool valid = settings_.overlapping || base + found.first_begin >= covered_to_;
    counted_to_ = chunk.lead();
    bool more = true;
    if (valid && found.matches.size() == found.count) {
      more = std::all_of(found.matches.begin(), found.matches.end(), on_match);
    } else if (valid && only_counts_ && chunk.offset >= settings_.range_begin) {
      task_->findings.selected += found.count;
      covered_to_ = base + found.last_end;
    } else if (found.count > 0) {
      const std::uint64_t from = settings_.overlapping ? chunk.offset : std::max(chunk.offset, covered_to_);
      ordered_scanner().reset(chunk.with_margins, from - base, chunk.lead() + chunk.text.size());
      more = ordered_scanner().for_each(on_match);
    }
    line_number_ = next_number;
    note_line_begin(chunk.text, chunk.offset);
    return more;
  }

  bool take(const io::Chunk& chunk, const Match& match) {
    const std::uint64_t base = chunk.offset - chunk.lead();
    covered_to_ = base + match.end;
    const Records::String* const string = records_ != nullptr ? &records_->string_at(match.begin) : nullptr;
    if (string == nullptr &&
        (base + match.begin < settings_.range_begin || base + match.begin >= settings_.range_end))
      return true;
    if (settings_.show == Show::pattern_counts)
      pattern_counts_[query_.form_of(match).pattern].fetch_add(1, std::memory_order_relaxed);
    if (settings_.show == Show::items)
      string != nullptr ? print(*string, match) : print(chunk.with_margins, base, match);
    Findings& findings = task_->findings;
    findings.resume_at = string != nullptr ? base + records_->lines[string->line].end + 1 : covered_to_;
    return !settings_.is_enough(++findings.selected);
  }

  void note_line_begin(std::string_view passed, std::uint64_t offset) {
    const std::size_t end = settings_.column ? passed.rfind(settings_.line_end) : npos;
    if (end != npos) line_begin_ = offset + end + 1;
  }

  void print(std::string_view with_margins, std::uint64_t base, const Match& match) {
    if (numbered_) {
      line_number_ +=
          simd::count_byte(with_margins.substr(counted_to_, match.begin - counted_to_), settings_.line_end);
      note_line_begin(with_margins.substr(counted_to_, match.begin - counted_to_), base + counted_to_);
      counted_to_ = match.begin;
    }
    print({line_number_, base + match.begin, true, base + match.begin - line_begin_ + 1}, with_margins,
          match);
  }

  void print(const Records::String& string, const Match& match) {
    const Match inside{match.begin - string.begin, match.end - string.begin, match.pattern};
    print({line_number_ + string.line, inside.begin, true, inside.begin + 1}, records_->text(string), inside,
          string.field, string.indices);
  }

  /// `match` has its offsets in `text`.
  void print(const LinePosition& place, std::string_view text, const Match& match, std::size_t field = 0,
             std::string_view indices = {}) {
    const Form form = query_.form_of(match);
    const std::size_t around = settings_.around.value_or(0);
    const std::size_t from = match.begin - std::min<std::size_t>(match.begin, around);
    const Occurrence occurrence{place,
                                place.offset + match.end - match.begin,
                                query_.typed()[form.pattern],
                                settings_.labelled ? query_.label(form.pattern) : "",
                                text.substr(from, match.end + around - from),
                                form.is_utf16,
                                field,
                                indices};
    settings_.json ? task_->printer.json_occurrence(occurrence) : task_->printer.occurrence(occurrence);
  }

  const Settings& settings_;
  const Terms& terms_;
  const Query& query_;
  PatternCounts& pattern_counts_;
  bool numbered_;
  bool only_counts_;
  io::Chunks<ChunkMatches> chunks_;
  /// One for each thread, and the last for whichever has the turn.
  std::vector<std::shared_ptr<Scanner>> scanners_;
  std::vector<std::optional<TermScanners>> term_scanners_;  ///< For --field.

  const Task* task_ = nullptr;
  /// Under --field, the records of the chunk that has the turn.
  const Records* records_ = nullptr;
  /// The end of the last match.
  std::uint64_t covered_to_ = 0;
  /// The line at position `counted_to_` of `Chunk::with_margins`.
  std::uint64_t line_number_ = 1;
  std::uint64_t line_begin_ = 0;  ///< Kept only for --column.
  std::size_t counted_to_ = 0;
};

}  // namespace

std::unique_ptr<Search> make_occurrence_search(const Settings& settings, const Terms& terms,
                                               PatternCounts& pattern_counts, unsigned threads) {
  return std::make_unique<OccurrenceSearch>(settings, terms, pattern_counts, threads);
}

}  // namespace dowse::grep
