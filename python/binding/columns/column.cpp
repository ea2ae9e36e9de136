// Threads take chunks of rows. Short rows go to the library's `ColumnSearch`, many at a time. A long row is
// searched in blocks, so that the search can be cancelled within it.
#include "columns/column.hpp"

#include <algorithm>
#include <optional>

#include "engine/planner/plan.hpp"
#include "engine/search/column_search.hpp"
#include "io/parallel/ordered.hpp"
#include "match_lengths.hpp"
#include "simd/bytes.hpp"
#include "text/utf8.hpp"

namespace dowse::python {
namespace {

constexpr std::size_t max_chunk_rows = 4096;
constexpr std::size_t sampled_rows = 64;
constexpr std::size_t chunk_bytes = std::size_t{64} << 10;
// A chunk takes fewer rows if they would have more than this many matches, which then stay in the L2 cache.
constexpr std::size_t chunk_matches = 16384;
// The most bytes that are searched between two checks for cancellation.
constexpr std::size_t block_bytes = std::size_t{1} << 20;

struct RowChunk {
  std::size_t first = 0;
  std::vector<CodeUnits> rows;
  std::vector<std::size_t> counts;
  std::vector<Match> matches;
  std::string texts;               // The replaced rows, or the texts of the matches that no view holds.
  std::vector<std::size_t> sizes;  // The size of each of the `texts`, unless there are views.
  Array<TextView> views;           // The view of a long text does not yet say where that lies.
};

// The view of a text of up to `max_inline` bytes. That many bytes must be readable at `bytes`: reading them
// all and clearing the rest is several times quicker than a copy of unknown size.
TextView inline_view(const char* bytes, std::size_t size) {
  static constexpr std::array<std::uint32_t, 6> masks{~0U, ~0U, ~0U, 0, 0, 0};
  const char* const mask = reinterpret_cast<const char*>(masks.data()) + TextView::max_inline - size;
  const auto word = [&](std::size_t at) {
    return simd::load<std::uint32_t>(bytes + at) & simd::load<std::uint32_t>(mask + at);
  };
  return {static_cast<std::uint32_t>(size), word(0), word(4), word(8)};
}

void add_views(std::string_view text, std::span<const Match> matches, RowChunk& chunk) {
  // A short match near the row's end is read from this padded copy of the end.
  std::array<char, 2 * TextView::max_inline> last_bytes{};
  const std::size_t last_begin = text.size() - std::min(text.size(), TextView::max_inline);
  if (matches.back().begin >= last_begin) text.copy(last_bytes.data(), TextView::max_inline, last_begin);
  chunk.views.resize(chunk.views.size() + matches.size());
  TextView* view = chunk.views.data() + chunk.views.size() - matches.size();
  for (const Match& match : matches) {
    const std::size_t size = match.end - match.begin;
    const char* const bytes =
        match.begin < last_begin ? text.data() + match.begin : last_bytes.data() + (match.begin - last_begin);
    if (size <= TextView::max_inline) {
      *view++ = inline_view(bytes, size);
    } else {
      *view++ = {static_cast<std::uint32_t>(size), simd::load<std::uint32_t>(bytes), 0, 0};
      chunk.texts.append(bytes, size);
    }
  }
}

void add_texts(std::string_view text, std::span<const Match> matches, RowChunk& chunk) {
  for (const Match& match : matches) {
    chunk.texts.append(text.substr(match.begin, match.end - match.begin));
    chunk.sizes.push_back(match.end - match.begin);
  }
}

// Searches chunks of rows. Each thread has its own.
class ChunkSearch {
 public:
  explicit ChunkSearch(const ColumnJob& job)
      : job_(job),
        search_(job.patterns.finder),
        has_empty_pattern_(detail::Plan::of(job.patterns.finder).empty_pattern()),
        may_cut_characters_(has_empty_pattern_ && job.column.holds_strings()),
        lists_(job.operation > Operation::count || may_cut_characters_),
        pattern_counts_(job.operation == Operation::count_by_pattern ? job.patterns.lengths.size() : 0) {}

  // Under `count_by_pattern`, the counts over all the chunks that this object has searched.
  [[nodiscard]] std::span<const std::int64_t> pattern_counts() const { return pattern_counts_; }

  void run(RowChunk& chunk) {
    job_.column.get(chunk.first, chunk.rows);
    chunk.counts.assign(chunk.rows.size(), 0);
    chunk.matches.clear();
    chunk.sizes.clear();
    chunk.texts.clear();
    chunk.views.clear();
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
  // Sets `rows_` to one long row, or to about a block of short ones, and `texts_` to their UTF-8.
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
    rows_ = rows.first(count);
    for (const CodeUnits row : rows_) {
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
    const detail::Plan& plan = detail::Plan::of(job_.patterns.finder);
    for (std::size_t from = 0, limit = 0; from <= text.size() && !job_.cancelled;
         from = std::max(limit, cursor.position())) {
      limit = plan.block_at(text, from, block_bytes, text.size() + 1).limit;
      cursor.reset(text, from, limit);
      // One block can hold a billion overlapping matches, so cancellation is checked within it too.
      for (auto found = cursor.next(); !found.empty() && !job_.cancelled; found = cursor.next()) {
        if (job_.operation == Operation::count_by_pattern) {
          count_patterns(text, found);
          continue;
        }
        count += found.size();
        if (lists_) matches.insert(matches.end(), found.begin(), found.end());
        if (lists_ || job_.operation != Operation::contains) continue;
        count = 1;
        return;
      }
    }
  }

  // The empty pattern also matches inside a character.
  [[nodiscard]] bool cuts_character(std::string_view text, const Match& match) const {
    return may_cut_characters_ && match.begin < text.size() && detail::is_continuation(text[match.begin]);
  }

  // Drops the empty pattern's matches inside a character, and in a missing row, which was searched as an
  // empty text.
  void drop_false_matches(RowChunk& chunk, std::size_t* counts, std::size_t first_match) const {
    Match* next = chunk.matches.data() + first_match;
    Match* kept = next;
    for (std::size_t i = 0; i < texts_.size(); ++i) {
      const Match* const first = kept;
      for (const Match match : std::span(next, is_missing(rows_[i]) ? 0 : counts[i])) {
        if (!cuts_character(texts_[i], match)) *kept++ = match;
      }
      next += std::exchange(counts[i], kept - first);
    }
    chunk.matches.resize(kept - chunk.matches.data());
  }

  void finish_rows(RowChunk& chunk, std::size_t* counts, std::size_t first_match) {
    if (has_empty_pattern_) drop_false_matches(chunk, counts, first_match);
    Match* next = chunk.matches.data() + first_match;
    for (std::size_t i = 0; i < texts_.size(); next += counts[i++]) {
      const std::string_view text = texts_[i];
      const std::span<Match> matches(next, counts[i]);
      if (job_.operation == Operation::replace) {
        replace(text, matches, chunk);
      } else if (job_.operation == Operation::count_by_pattern) {
        count_patterns(text, matches);
      } else if (!matches.empty()) {
        if (job_.operation == Operation::extract)
          (job_.wants_views ? add_views : add_texts)(text, matches, chunk);
        if (job_.column.holds_strings() && !detail::is_ascii(text)) count_in_characters(text, matches);
      }
    }
    if (job_.operation != Operation::matches && job_.operation != Operation::extract) chunk.matches.clear();
  }

  void count_patterns(std::string_view text, std::span<const Match> matches) {
    for (const Match& match : matches) pattern_counts_[match.pattern] += cuts_character(text, match) ? 0 : 1;
  }

  void count_in_characters(std::string_view text, std::span<Match> matches) const {
    std::size_t at = 0;
    std::size_t characters = 0;
    MatchLengths lengths;
    const bool rewrites = job_.patterns.rewrites();
    for (Match& match : matches) {
      for (; at < match.begin; ++at) characters += detail::is_continuation(text[at]) ? 0 : 1;
      const std::size_t length =
          rewrites ? lengths.of(text, match.begin, match.end) : job_.patterns.lengths[match.pattern];
      match = {characters, characters + length, match.pattern};
    }
  }

  void replace(std::string_view text, std::span<const Match> matches, RowChunk& chunk) const {
    const std::size_t before = chunk.texts.size();
    std::size_t done = 0;
    detail::FirstOfDuplicates first;
    for (const Match match : matches) {
      if (!first.accepts(match.begin)) continue;
      chunk.texts.append(text.substr(done, match.begin - done));
      chunk.texts.append(job_.replacements.of(match.pattern));
      done = match.end;
    }
    chunk.texts.append(text.substr(done));
    chunk.sizes.push_back(chunk.texts.size() - before);
  }

  const ColumnJob& job_;
  detail::ColumnSearch search_;
  bool has_empty_pattern_;
  bool may_cut_characters_;
  bool lists_;  // Whether the matches themselves are needed.
  std::vector<std::int64_t> pattern_counts_;
  std::span<const CodeUnits> rows_;
  std::vector<std::string_view> texts_;
  std::string converted_;
  std::vector<std::uint8_t> found_;
};

// Adds the results of chunks, which come in order, to those of the whole column.
class ResultWriter {
 public:
  ResultWriter(const ColumnJob& job, ColumnResults& results) : job_(job), results_(results) {
    results.offsets.push_back(0);
    if (job.operation == Operation::count_by_pattern) {
      results.counts.resize(job.patterns.lengths.size());
    } else if (job.operation != Operation::extract) {
      results.present.resize(job.column.size());
      results.counts.resize(job.column.size());
    }
  }

  void add(const RowChunk& chunk) {
    if (job_.operation == Operation::count_by_pattern) return;
    rows_done_ = chunk.first + chunk.rows.size();
    add_matches(chunk.matches);
    if (job_.operation == Operation::extract) {
      add_rows_of_matches(chunk);
      return job_.wants_views ? place_views(chunk) : place_texts(chunk);
    }
    for (std::size_t i = 0; i < chunk.rows.size(); ++i) {
      results_.present[chunk.first + i] = is_missing(chunk.rows[i]) ? 0 : 1;
      results_.counts[chunk.first + i] = static_cast<std::int64_t>(chunk.counts[i]);
    }
    if (job_.operation == Operation::matches) add_offsets(chunk.counts);
    if (job_.operation == Operation::replace) place_texts(chunk);
  }

 private:
  // The first rows may be unlike the rest, so an array is never given room for more than this many times what
  // it holds.
  static constexpr std::size_t max_growth = 64;

  // Adds `count` values to an array, and returns the first. The array gets room for what the whole column is
  // likely to need, so that a large one lies in huge pages from the start. Faults on small pages would cost
  // more than the search.
  template <class Values>
  auto extend(Values& values, std::size_t count) const -> decltype(values.data()) {
    const std::size_t size = values.size() + count;
    const std::size_t growth = std::min(max_growth, (job_.column.size() - 1) / rows_done_ + 1);
    if (growth > 1 && values.size() < count) values.reserve(growth * (size + size / 4));
    values.resize(size);
    return values.data() + size - count;
  }

  void add_matches(std::span<const Match> matches) {
    std::int64_t* const begins = extend(results_.matches[0], matches.size());
    std::int64_t* const ends = extend(results_.matches[1], matches.size());
    std::int64_t* const patterns = extend(results_.matches[2], matches.size());
    for (std::size_t i = 0; i < matches.size(); ++i) {
      begins[i] = static_cast<std::int64_t>(matches[i].begin);
      ends[i] = static_cast<std::int64_t>(matches[i].end);
      patterns[i] = static_cast<std::int64_t>(matches[i].pattern);
    }
  }

  void add_rows_of_matches(const RowChunk& chunk) {
    std::int64_t* rows = extend(results_.rows, chunk.matches.size());
    for (std::size_t i = 0; i < chunk.rows.size(); ++i)
      rows = std::fill_n(rows, chunk.counts[i], static_cast<std::int64_t>(chunk.first + i));
  }

  void add_offsets(std::span<const std::size_t> sizes) {
    std::int64_t end = results_.offsets.view().back();
    std::int64_t* offsets = extend(results_.offsets, sizes.size());
    for (const std::size_t size : sizes) *offsets++ = end += static_cast<std::int64_t>(size);
  }

  void place_texts(const RowChunk& chunk) {
    add_offsets(chunk.sizes);
    chunk.texts.copy(extend(results_.texts, chunk.texts.size()), chunk.texts.size());
  }

  void place_views(const RowChunk& chunk) {
    const std::span views(extend(results_.views, chunk.views.size()), chunk.views.size());
    std::ranges::copy(chunk.views.view(), views.begin());
    if (chunk.texts.empty()) return;
    std::size_t at = results_.texts.size();
    chunk.texts.copy(extend(results_.texts, chunk.texts.size()), chunk.texts.size());
    for (TextView& view : views) {
      if (view.size <= TextView::max_inline) continue;
      view.buffer = static_cast<std::uint32_t>(at / TextView::buffer_step);
      view.offset = static_cast<std::uint32_t>(at % TextView::buffer_step);
      at += view.size;
    }
  }

  const ColumnJob& job_;
  ColumnResults& results_;
  std::size_t rows_done_ = 0;
};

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
  ResultWriter writer(job, results);
  const auto threads = static_cast<unsigned>(std::min<std::size_t>(job.threads, size / chunk_rows + 1));
  std::vector<std::optional<ChunkSearch>> searches(threads);
  std::size_t taken = 0;
  io::Ordered<RowChunk>(threads).run(
      [&](RowChunk& chunk) {
        // The chunk still holds the results of earlier rows, which show how dense the matches are.
        const std::size_t rows_that_fit =
            chunk.matches.empty() ? chunk_rows : chunk.rows.size() * chunk_matches / chunk.matches.size() + 1;
        chunk.first = taken;
        chunk.rows.resize(std::min({chunk_rows, rows_that_fit, size - taken}));
        taken += chunk.rows.size();
        return !chunk.rows.empty();
      },
      [&](RowChunk& chunk, io::Turn& turn) {
        std::optional<ChunkSearch>& search = searches[turn.thread()];
        (search ? *search : search.emplace(job)).run(chunk);
      },
      [&](const RowChunk& chunk) {
        writer.add(chunk);
        return !job.cancelled;
      });
  for (const std::optional<ChunkSearch>& search : searches) {
    if (!search) continue;
    for (std::size_t pattern = 0; const std::int64_t count : search->pattern_counts())
      results.counts[pattern++] += count;
  }
  return results;
}

}  // namespace dowse::python
