// Writes one row for each match: seqkit's table, BED or GTF. A dense search prints many millions of rows, so
// each thread formats its own straight into a buffer.
#pragma once

#include <charconv>
#include <unordered_map>

#include "cli/display.hpp"
#include "io/output/output_file.hpp"
#include "tools/seq/output/report.hpp"

namespace dowse::seq {

inline constexpr std::size_t longest_number = 20;

// Each `put` writes a value at `at`, where there is room for it, and returns the end of what it wrote.
inline char* put(char* at, std::string_view text) {
  return std::copy(text.begin(), text.end(), at);
}

inline char* put(char* at, char c) {
  *at = c;
  return at + 1;
}

inline char* put(char* at, std::uint64_t number) {
  // Dividing a 32-bit number is quicker, and nearly every position is one.
  if (number <= UINT32_MAX)
    return std::to_chars(at, at + longest_number, static_cast<std::uint32_t>(number)).ptr;
  return std::to_chars(at, at + longest_number, number).ptr;
}

// A name in the table, which is written as it stands unless a spreadsheet would run it or take it to be
// quoted.
struct Name {
  std::string_view text;
};

[[gnu::always_inline]] inline char* put(char* at, Name name) {
  const char first = name.text.empty() ? ' ' : name.text.front();
  if (first != '=' && first != '+' && first != '-' && first != '@' && first != '"') return put(at, name.text);
  return put(at, cli::table_cell(name.text, '\t'));
}

// Puts tabs between the values.
template <class First, class... Others>
char* put_columns(char* at, First first, Others... others) {
  at = put(at, first);
  ((at = put(put(at, '\t'), others)), ...);
  return at;
}

// GTF has no way to escape the quote that would end an attribute, so it is written as in GFF3.
inline char* put_attribute(char* at, std::string_view text) {
  for (const char c : text) at = c == '"' ? put(at, "%22") : put(at, c);
  return at;
}

// What -G needs to know of a row.
struct RowPosition {
  std::uint64_t record = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  Query query = 0;
  bool on_minus_strand = false;
};

// For -G: drops each row that overlaps an earlier one of the same motif and strand. A strand is read in its
// own direction, so on the minus strand "earlier" means further right. There, a run of overlapping matches is
// held back until it has ended, and is then decided from its right end. Rows keep their order, so the rows
// behind an undecided one are held back too.
class OverlapFilter {
 public:
  explicit OverlapFilter(io::Output& output) : output_(output) {}

  // Takes the next row.
  void add(const RowPosition& where, std::string_view row) {
    if (where.record != record_) finish();
    record_ = where.record;
    release(where.begin);

    QueryState& state = states_[where.query];
    if (state.last != 0 && state.run_end <= where.begin) decide_run(state);
    if (where.begin < state.kept_end) return;
    std::uint64_t previous = 0;
    if (where.on_minus_strand) {
      previous = std::exchange(state.last, first_number_ + held_.size());
      state.run_end = where.end;
    } else {
      state.kept_end = where.end;
      if (released_ == held_.size()) return output_.write(row);
    }
    held_.push_back({where.begin, previous, static_cast<std::uint32_t>(where.end - where.begin),
                     static_cast<std::uint32_t>(row.size()), where.query,
                     where.on_minus_strand ? Decision::open : Decision::kept});
    rows_ += row;
  }

  // Writes the rows that are held back. Call this after each file.
  void finish() {
    release(UINT64_MAX);
    // `clear` would take time for the most buckets that there ever were, at each record.
    states_ = decltype(states_)();
  }

 private:
  // A run that holds back more than this is decided in parts, so that memory is bounded in any repeat.
  static constexpr std::size_t max_held_bytes = std::size_t{4} << 20;

  enum class Decision : std::uint8_t { open, kept, dropped };
  // Held rows are numbered from 1 in the order in which they come, and 0 stands for none.
  struct HeldRow {
    std::uint64_t begin;
    std::uint64_t previous;  // the number of the row before this one in its run
    std::uint32_t length;
    std::uint32_t row_size;
    Query query;
    Decision decision;
  };
  struct QueryState {
    std::uint64_t kept_end = 0;
    std::uint64_t run_end = 0;
    std::uint64_t last = 0;  // the number of the last row of the open run
  };

  void decide_run(QueryState& state) {
    state.kept_end = state.run_end;
    for (std::uint64_t kept_begin = UINT64_MAX; state.last != 0;) {
      HeldRow& row = held_[state.last - first_number_];
      row.decision = row.begin + row.length <= kept_begin ? Decision::kept : Decision::dropped;
      if (row.decision == Decision::kept) kept_begin = row.begin;
      state.last = row.previous;
    }
  }

  // Writes the rows that no match from `position` on can affect.
  void release(std::uint64_t position) {
    for (; released_ < held_.size(); ++released_) {
      const HeldRow& first = held_[released_];
      if (first.decision == Decision::open) {
        QueryState& state = states_[first.query];
        const std::size_t held_bytes =
            (held_.size() - released_) * sizeof(HeldRow) + rows_.size() - released_bytes_;
        if (state.run_end > position && held_bytes <= max_held_bytes) break;
        decide_run(state);
      }
      if (first.decision == Decision::kept) output_.write({rows_.data() + released_bytes_, first.row_size});
      released_bytes_ += first.row_size;
    }
    if (2 * released_bytes_ <= rows_.size()) return;
    first_number_ += released_;
    held_.erase(held_.begin(), held_.begin() + static_cast<std::ptrdiff_t>(std::exchange(released_, 0)));
    rows_.erase(0, std::exchange(released_bytes_, 0));
  }

  io::Output& output_;
  std::uint64_t record_ = 0;
  std::unordered_map<Query, QueryState> states_;

  // `held_` and `rows_` are two queues, whose released fronts are erased now and then. Rows are not allocated
  // one by one: threads take turns here, and each would keep the memory that it had freed.
  std::vector<HeldRow> held_;
  std::string rows_;
  std::size_t released_ = 0;
  std::size_t released_bytes_ = 0;
  std::uint64_t first_number_ = 1;
};

class RowReport final : public Report {
 public:
  RowReport(const Settings& settings, std::size_t slots, io::OutputFile& output)
      : settings_(settings), output_(output), slots_(slots), filter_(output) {}

  void begin_file(const std::string& name) override { file_ = cli::printable(name); }

  void process(std::size_t number, std::span<const BatchAndMatcher> sides, io::Turn& turn) override {
    const BatchAndMatcher& side = sides[0];
    Slot& slot = slots_[number];
    slot.rows.clear();
    slot.positions.clear();
    const auto add = [&](const Segment& segment, Hit hit) {
      append_row(side, segment, hit, slot);
      if (slot.rows.bytes.size() + slot.positions.size() * sizeof(RowPosition) >
          max_held_bytes / slots_.size()) {
        turn.wait();
        deliver(number);
      }
      return true;
    };
    if (settings_.best && settings_.rules.mismatches > 0) {
      side.matcher.for_each_record(side.batch, [&](const Segment& segment, std::span<const Hit> hits) {
        for (const Hit hit : hits) add(segment, hit);
      });
    } else {
      side.matcher.for_each_match(side.batch, add);
    }
    if (!settings_.non_overlapping) slot.rows.prepare_for(output_);
  }

  void deliver(std::size_t number) override {
    print_heading();
    Slot& slot = slots_[number];
    if (!settings_.non_overlapping) return slot.rows.write_to(output_);
    std::string_view rows = slot.rows.bytes.view();
    for (const RowPosition& position : slot.positions) {
      const std::size_t size = rows.find('\n') + 1;
      filter_.add(position, rows.substr(0, size));
      rows.remove_prefix(size);
    }
    slot.rows.clear();
    slot.positions.clear();
  }

  void end_file(bool whole) override {
    filter_.finish();
    if (whole) print_heading();
  }

 private:
  // The limit on the rows that all slots hold. Past its slot's share, a thread waits for its turn and prints.
  static constexpr std::size_t max_held_bytes = std::size_t{6} << 20;

  struct alignas(64) Slot {
    io::OutputPart rows;
    std::vector<RowPosition> positions;  // under -G, one for each row
  };

  // The heading is printed no sooner than needed, so that a search that cannot start prints nothing.
  void print_heading() {
    if (std::exchange(heading_printed_, true) || settings_.format != OutputFormat::table) return;
    output_.write(cli::format(
        "seqID\tpatternName\tpattern\tstrand\tstart\tend{}{}{}\n", settings_.show_matched ? "\tmatched" : "",
        settings_.show_mismatches ? "\tmismatches" : "", settings_.show_file ? "\tfile" : ""));
  }

  void append_row(const BatchAndMatcher& side, const Segment& segment, Hit hit, Slot& slot) const {
    const Queries& queries = side.matcher.queries();
    const std::string_view record = side.batch.name_of(segment);
    const Motif motif = queries.motif(hit.query());
    const std::string_view matched = side.batch.letters.view().substr(hit.begin(), motif.letters.size());
    const char strand = queries.on_minus_strand(hit.query()) ? '-' : '+';
    const std::uint64_t begin = segment.position + (hit.begin() - segment.begin);
    const std::uint64_t end = begin + matched.size();
    const std::uint64_t mismatches = settings_.show_mismatches ? side.matcher.mismatches(side.batch, hit) : 0;
    if (settings_.non_overlapping)
      slot.positions.push_back({segment.record, begin, end, hit.query(), strand == '-'});

    // Escaping makes a name three times as long at most.
    constexpr std::size_t max_fixed_bytes = 3 * longest_number + 96;
    Buffer& out = slot.rows.bytes;
    out.reserve(out.size() + 3 * (record.size() + motif.name.size() + file_.size()) + 2 * matched.size() +
                max_fixed_bytes);
    char* at = out.data() + out.size();
    if (settings_.format == OutputFormat::bed) {
      at = put_columns(at, record, begin, end, motif.name, '0', strand);
    } else if (settings_.format == OutputFormat::gtf) {
      at = put_columns(at, record, "dowse\tlocation", begin + 1, end, '0', strand, ".\tgene_id \"");
      at = put(put_attribute(at, motif.name), "\"; ");
      if (settings_.show_mismatches) at = put(put(put(at, "mismatches \""), mismatches), "\"; ");
      if (settings_.show_file) at = put(put_attribute(put(at, "file \""), file_), "\"; ");
    } else {
      at = put_columns(at, Name{record}, Name{motif.name}, motif.letters, strand, begin + 1, end);
      if (settings_.show_matched) {
        at = put(at, '\t');
        at = strand == '-' ? queries.alphabet().reverse_complement(matched, at) : put(at, matched);
      }
    }
    if (settings_.format != OutputFormat::gtf) {
      if (settings_.show_mismatches) at = put(put(at, '\t'), mismatches);
      if (settings_.show_file) at = put(put(at, '\t'), Name{file_});
    }
    out.resize(put(at, '\n') - out.data());
  }

  const Settings& settings_;
  io::OutputFile& output_;
  std::vector<Slot> slots_;
  OverlapFilter filter_;
  std::string file_;
  bool heading_printed_ = false;
};

}  // namespace dowse::seq
