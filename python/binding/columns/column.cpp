// Threads take chunks of rows. Short rows go to the library's `ColumnSearch`, many at a time. A long row is
// searched in blocks, so that the search can be cancelled within it.
#include "columns/column.hpp"

#include <algorithm>
#include <optional>

#include "engine/planner/plan.hpp"
#include "engine/search/column_search.hpp"
#include "io/parallel/ordered.hpp"
#include "text/utf8.hpp"

namespace dowse::python {
namespace {

constexpr std::size_t max_chunk_rows = 4096;
constexpr std::size_t sampled_rows = 64;
constexpr std::size_t chunk_bytes = std::size_t{64} << 10;
// The most bytes that are searched between two checks for cancellation.
constexpr std::size_t block_bytes = std::size_t{1} << 20;

struct RowChunk {
  std::size_t first = 0;
  std::vector<CodeUnits> rows;
  std::vector<std::size_t> counts;
  std::vector<Match> matches;
  std::vector<std::size_t> sizes;  // The size of each row in `replaced`.
  std::string replaced;
};

// Searches chunks of rows. Each thread has its own.
class ChunkSearch {
 public:
  explicit ChunkSearch(const ColumnJob& job)
      : job_(job),
        search_(job.patterns.finder),
        may_cut_characters_(job.column.holds_strings() &&
                            detail::Plan::of(job.patterns.finder).empty_pattern()),
        lists_(job.operation > Operation::count || may_cut_characters_) {}

  void run(RowChunk& chunk) {
    job_.column.get(chunk.first, chunk.rows);
    chunk.counts.assign(chunk.rows.size(), 0);
    chunk.matches.clear();
    chunk.sizes.clear();
    chunk.replaced.clear();
    for (std::size_t row = 0; row < chunk.rows.size() && !job_.cancelled; row += texts_.size()) {
      gather(std::span(chunk.rows).subspan(row));
      const std::size_t first_match = chunk.matches.size();
      std::size_t* const counts = &chunk.counts[row];
      if (texts_[0].size() > block_bytes) {
        search_long(texts_[0], *counts, chunk.matches);
      } else {
        search_short(counts, chunk.matches);
      }
      if (lists_) finish_rows(chunk, counts, first_match);
    }
  }

 private:
  // Sets `texts_` to the UTF-8 of one long row, or of about a block of short ones.
  void gather(std::span<const CodeUnits> rows) {
    const auto max_size = [](CodeUnits row) {
      return row.searchable ? row.bytes.size() : 2 * row.bytes.size();
    };
    std::size_t count = 1;
    std::size_t bytes = max_size(rows[0]);
    for (; count < rows.size() && bytes + max_size(rows[count]) <= block_bytes; ++count)
      bytes += max_size(rows[count]);
    texts_.clear();
    converted_.clear();
    for (const CodeUnits row : rows.first(count)) {
      if (row.searchable) {
        texts_.push_back(is_missing(row) ? "" : row.bytes);
        continue;
      }
      if (converted_.empty()) converted_.reserve(bytes);  // The views must stay valid.
      const std::size_t begin = converted_.size();
      append_utf8(row, converted_);
      texts_.push_back(std::string_view(converted_).substr(begin));
    }
  }

  void search_short(std::size_t* counts, std::vector<Match>& matches) {
    if (lists_) return search_.matches(texts_, matches, counts);
    if (job_.operation == Operation::count) return search_.count(texts_, counts);
    found_.resize(texts_.size());
    search_.contains(texts_, found_.data());
    std::copy(found_.begin(), found_.end(), counts);
  }

  void search_long(std::string_view text, std::size_t& count, std::vector<Match>& matches) {
    detail::Cursor cursor(job_.patterns.finder);
    const std::size_t block_size =
        std::max(block_bytes, detail::Plan::of(job_.patterns.finder).max_lookahead());
    for (std::size_t from = 0; from <= text.size() && !job_.cancelled;
         from = std::max(from + block_size, cursor.position())) {
      cursor.reset(text, from, from + block_size);
      // One block can hold a billion overlapping matches, so cancellation is checked within it too.
      for (auto found = cursor.next(); !found.empty() && !job_.cancelled; found = cursor.next()) {
        count += found.size();
        if (lists_) matches.insert(matches.end(), found.begin(), found.end());
        if (lists_ || job_.operation != Operation::contains) continue;
        count = 1;
        return;
      }
    }
  }

  void finish_rows(RowChunk& chunk, std::size_t* counts, std::size_t first_match) const {
    Match* next = chunk.matches.data() + first_match;
    Match* kept = next;
    for (std::size_t i = 0; i < texts_.size(); ++i) {
      const std::string_view text = texts_[i];
      Match* const first = kept;
      // The empty pattern also matches inside a character.
      for (const Match match : std::span(next, counts[i])) {
        if (!may_cut_characters_ || match.begin == text.size() || !detail::is_continuation(text[match.begin]))
          *kept++ = match;
      }
      next += std::exchange(counts[i], kept - first);
      if (job_.operation == Operation::replace) {
        replace(text, {first, kept}, chunk);
      } else if (first != kept && job_.column.holds_strings() && !detail::is_ascii(text)) {
        count_in_characters(text, {first, kept});
      }
    }
    chunk.matches.resize(job_.operation == Operation::matches ? kept - chunk.matches.data() : 0);
  }

  void count_in_characters(std::string_view text, std::span<Match> matches) const {
    std::size_t at = 0;
    std::size_t characters = 0;
    MatchLengths lengths;
    const bool normalizes = job_.patterns.normalizes();
    for (Match& match : matches) {
      for (; at < match.begin; ++at) characters += detail::is_continuation(text[at]) ? 0 : 1;
      const std::size_t length =
          normalizes ? lengths.of(text, match.begin, match.end) : job_.patterns.lengths[match.pattern];
      match = {characters, characters + length, match.pattern};
    }
  }

  void replace(std::string_view text, std::span<const Match> matches, RowChunk& chunk) const {
    const std::size_t before = chunk.replaced.size();
    std::size_t done = 0;
    for (const Match match : matches) {
      chunk.replaced.append(text.substr(done, match.begin - done));
      chunk.replaced.append(job_.replacements.of(match.pattern));
      done = match.end;
    }
    chunk.replaced.append(text.substr(done));
    chunk.sizes.push_back(chunk.replaced.size() - before);
  }

  const ColumnJob& job_;
  detail::ColumnSearch search_;
  bool may_cut_characters_;
  bool lists_;  // Whether the matches themselves are needed.
  std::vector<std::string_view> texts_;
  std::string converted_;
  std::vector<std::uint8_t> found_;
};

void append(const RowChunk& chunk, Operation operation, ColumnResults& results) {
  for (std::size_t i = 0; i < chunk.rows.size(); ++i) {
    results.present[chunk.first + i] = is_missing(chunk.rows[i]) ? 0 : 1;
    results.counts[chunk.first + i] = static_cast<std::int64_t>(chunk.counts[i]);
  }
  if (operation <= Operation::count) return;
  for (const std::size_t size : operation == Operation::matches ? chunk.counts : chunk.sizes)
    results.offsets.push_back(results.offsets.back() + static_cast<std::int64_t>(size));
  results.replaced += chunk.replaced;
  auto& [begins, ends, patterns] = results.matches;
  for (const Match match : chunk.matches) {
    begins.push_back(static_cast<std::int64_t>(match.begin));
    ends.push_back(static_cast<std::int64_t>(match.end));
    patterns.push_back(static_cast<std::int64_t>(match.pattern));
  }
}

// The mean size of up to `samples` rows, which are evenly spread over the column.
std::size_t mean_row_bytes(const Column& column, std::size_t samples) {
  const std::size_t stride = column.size() / samples + 1;
  std::size_t bytes = 0;
  for (std::size_t row = 0; row < column.size(); row += stride) {
    CodeUnits units;
    column.get(row, {&units, 1});
    bytes += units.bytes.size();
  }
  return bytes * stride / std::max<std::size_t>(column.size(), 1) + 1;
}

}  // namespace

std::size_t estimated_bytes(const Column& column) {
  return mean_row_bytes(column, sampled_rows) * column.size();
}

bool is_small(const Column& column) {
  return column.size() < max_chunk_rows &&
         mean_row_bytes(column, max_chunk_rows) * column.size() <= 2 * chunk_bytes;
}

ColumnResults search_column(const ColumnJob& job) {
  const std::size_t size = job.column.size();
  const std::size_t chunk_rows =
      std::clamp<std::size_t>(chunk_bytes / mean_row_bytes(job.column, sampled_rows), 1, max_chunk_rows);
  ColumnResults results;
  results.present.resize(size);
  results.counts.resize(size);
  results.offsets.push_back(0);
  const auto threads = static_cast<unsigned>(std::min<std::size_t>(job.threads, size / chunk_rows + 1));
  std::vector<std::optional<ChunkSearch>> searches(threads);
  std::size_t taken = 0;
  io::Ordered<RowChunk>(threads).run(
      [&](RowChunk& chunk) {
        chunk.first = taken;
        chunk.rows.resize(std::min(chunk_rows, size - taken));
        taken += chunk.rows.size();
        return !chunk.rows.empty();
      },
      [&](RowChunk& chunk, io::Turn& turn) {
        std::optional<ChunkSearch>& search = searches[turn.thread()];
        (search ? *search : search.emplace(job)).run(chunk);
      },
      [&](const RowChunk& chunk) {
        append(chunk, job.operation, results);
        return !job.cancelled;
      });
  return results;
}

}  // namespace dowse::python
