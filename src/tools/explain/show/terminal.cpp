#include "tools/explain/show/terminal.hpp"

#include <cstdlib>
#include <span>

#include "cli/format.hpp"
#include "io/output/output.hpp"
#include "os/file.hpp"
#include "tools/explain/run/tables.hpp"

namespace dowse::explain {
namespace {

using Kind = Step::Kind;

constexpr std::size_t default_width = 100;
constexpr std::size_t min_width = 40;
/// The columns to the left of the text hold its label.
constexpr std::size_t margin = 10;
constexpr std::size_t max_offsets_listed = 20;

/// What became of a letter at one shift. Each outcome has a sign as well as a colour.
struct Mark {
  std::string_view sign;
  std::string_view style;
  /// Whether the letter was compared.
  bool compared = false;
};
constexpr Mark matched{"=", "1;32", true};
constexpr Mark mismatched{"x", "1;7;31", true};
constexpr Mark known{"~", "36"};
constexpr Mark hashed{"#", "35"};
constexpr Mark skipped{".", "2"};
constexpr Mark outside{" ", ""};

std::string padding(std::string_view shown, std::size_t width) {
  return std::string(width - std::min(width, cli::display_width(shown)), ' ');
}

void print_line(std::string line = {}) {
  line.erase(line.find_last_not_of(' ') + 1);
  io::standard_output().write(line + '\n');
}

/// Labels are aligned to the left, and cells to the right. The columns that do not fit in `width` follow
/// below.
void print_rows(const std::vector<Row>& rows, std::size_t width, const Terminal& terminal) {
  std::size_t label_width = 0;
  std::vector<std::size_t> widths(rows.front().cells.size());
  for (const Row& row : rows) {
    label_width = std::max(label_width, cli::display_width(row.label));
    for (std::size_t c = 0; c < widths.size(); ++c)
      widths[c] = std::max(widths[c], cli::display_width(row.cells[c]) + 2);
  }
  for (std::size_t begin = 0, end = 0; begin < widths.size(); begin = end) {
    std::size_t used = 2 + label_width + widths[end++];
    while (end < widths.size() && (used += widths[end]) <= width) ++end;
    for (const Row& row : rows) {
      std::string line = "  " + row.label + padding(row.label, label_width);
      for (std::size_t c = begin; c < end; ++c) line += padding(row.cells[c], widths[c]) + row.cells[c];
      print_line(terminal.styled(row.heading ? "1" : "", line));
    }
    print_line();
  }
}

std::string example_summary(const Example& example) {
  const std::string patterns =
      example.patterns.size() == 1
          ? cli::format("Pattern {} (m = {})", in_quotes(example.patterns.front()),
                        cli::grouped(example.pattern_bytes()))
          : cli::format("{} ({} in all)", cli::counted(example.patterns.size(), "pattern"),
                        cli::counted(example.pattern_bytes(), "byte"));
  return cli::format("{}, text {} (n = {})", patterns, in_quotes(example.text),
                     cli::grouped(example.text.size()));
}

/// Draws the steps that were taken while the pattern lay at one shift.
class AlignmentPrinter {
 public:
  AlignmentPrinter(const Example& example, const Terminal& terminal)
      : terminal_(terminal), text_(example.text), pattern_(example.patterns.front()) {}

  void print(std::size_t at, std::size_t known_letters, std::span<const Step> steps) {
    at_ = at;
    set_marks(known_letters, steps);
    // The same part of the text is shown for as long as the pattern fits under it, so that the pattern is
    // seen to move.
    const std::size_t fit = (terminal_.width - margin) / cell_;
    const std::size_t end = at + marks_.size();
    if (end > left_ + fit) left_ = at - std::min(at, marks_.size() < fit ? (fit - marks_.size()) / 8 : 0);
    print_line(terminal_.styled("1", cli::format("Shift {}", at)));
    print_slices(fit, end);
    for (const Step& step : steps) {
      const bool needs_words =
          step.kind == Kind::hash || step.kind == Kind::spurious || step.kind == Kind::shift;
      if (step.kind == Kind::match)
        print_line("  " + terminal_.styled(step.equal ? "1;32" : "1;31", step.note));
      if (needs_words) print_line("  " + step.note);
    }
    print_line();
  }

 private:
  void set_marks(std::size_t known_letters, std::span<const Step> steps) {
    marks_.assign(pattern_.size(), skipped);
    std::fill_n(marks_.begin(), known_letters, known);
    for (const Step& step : steps) {
      if (step.kind == Kind::hash) marks_.assign(pattern_.size(), hashed);
      if (step.kind != Kind::compare && step.kind != Kind::read) continue;
      if (step.j == marks_.size()) marks_.push_back(outside);  // An automaton reads on after a whole pattern.
      marks_[step.j] = step.equal ? matched : mismatched;
    }
  }

  /// A pattern wider than the terminal is shown in slices, but only those in which a letter was compared.
  void print_slices(std::size_t fit, std::size_t end) const {
    if (std::ranges::none_of(marks_, &Mark::compared)) return print_slice(left_, left_ + fit);
    for (std::size_t left = left_; left < end; left += fit) {
      const std::size_t from = std::max(left, at_);
      const auto slice = std::span(marks_).subspan(from - at_, std::min(left + fit, end) - from);
      if (std::ranges::any_of(slice, &Mark::compared)) print_slice(left, left + fit);
    }
  }

  void print_slice(std::size_t left, std::size_t right) const {
    const std::string label = left == 0 ? "  text" : cli::format("  {}…", left);
    std::string text = label + padding(label, margin);
    std::string pattern = "  pattern ";
    std::string signs(margin, ' ');
    for (std::size_t i = left; i < right; ++i) {
      const std::size_t j = i - at_;
      const Mark& mark = i >= at_ && j < marks_.size() ? marks_[j] : outside;
      text += cell(i < text_.size() ? column_at(text_, i) : "", mark.sign == skipped.sign ? outside : mark);
      pattern += cell(i >= at_ && j < pattern_.size() ? column_at(pattern_, j) : "", mark);
      signs += cell(mark.sign, mark);
    }
    print_line(text);
    print_line(pattern);
    print_line(signs);
  }

  [[nodiscard]] std::string cell(std::string_view glyph, const Mark& mark) const {
    return terminal_.styled(glyph.empty() ? "" : mark.style, glyph) + padding(glyph, cell_);
  }

  const Terminal& terminal_;
  const std::string_view text_;
  const std::string_view pattern_;
  /// Hex digits and double-width characters need a third column to keep a gap.
  const std::size_t cell_ = detail::is_ascii(text_) && detail::is_ascii(pattern_) ? 2 : 3;
  /// The offset of the leftmost letter that is shown.
  std::size_t left_ = 0;
  std::size_t at_ = 0;
  std::vector<Mark> marks_;
};

void print_alignments(const Trace& trace, const Terminal& terminal) {
  const auto legend = [&](const Mark& mark, std::string_view meaning) {
    return cli::format("{} {}   ", terminal.styled(mark.style, mark.sign), meaning);
  };
  print_line(legend(matched, "matched") + legend(mismatched, "mismatched") +
             (trace.counts.hashes > 0 ? legend(hashed, "only hashed")
                                      : legend(known, "known to match") + legend(skipped, "skipped")));
  print_line();
  AlignmentPrinter printer(trace.example, terminal);
  std::size_t at = 0;
  std::size_t known_letters = 0;
  for (auto begin = trace.steps.begin(); begin != trace.steps.end();) {
    auto end = std::ranges::find(begin, trace.steps.end(), Kind::shift, &Step::kind);
    if (end != trace.steps.end()) ++end;
    printer.print(at, known_letters, {begin, end});
    at = end[-1].at;
    known_letters = end[-1].j;
    begin = end;
  }
}

/// Prints a line for each move in the trie. The shifts are left out, since they follow from the moves.
void print_walk(const Trace& trace, const Terminal& terminal) {
  print_line(terminal.styled("1", "The walk"));
  for (const Step& step : trace.steps) {
    if (step.kind == Kind::match) print_line("    " + terminal.styled("1;32", step.note));
    if (step.kind == Kind::read || step.kind == Kind::fail) print_line("  " + step.note);
  }
  print_line();
}

std::string listed(const std::vector<std::size_t>& offsets, std::string_view one, std::string_view many) {
  if (offsets.empty()) return cli::format("No {}.", one);
  std::string list;
  for (std::size_t k = 0; k < std::min(offsets.size(), max_offsets_listed); ++k)
    list += cli::format(", {}", offsets[k]);
  return cli::format("{}, at {}{}", cli::counted(offsets.size(), one, many), list.substr(2),
                     offsets.size() > max_offsets_listed ? ", …" : ".");
}

void print_totals(const Trace& trace, const Terminal& terminal) {
  const Counts& counts = trace.counts;
  print_line(terminal.styled("1", listed(trace.offsets_of(Kind::match), "match", "matches")));
  if (counts.hashes > 0) print_line(listed(trace.offsets_of(Kind::spurious), "spurious hit", {}));
  if (trace.algorithm == Algorithm::aho_corasick) {
    return print_line(cli::format("{}, of which {} found no edge and followed a failure link.",
                                  cli::counted(counts.comparisons, "look-up"),
                                  cli::grouped(trace.offsets_of(Kind::fail).size())));
  }
  const std::string hashes = counts.hashes > 0 ? " and " + cli::counted(counts.hashes, "hash", "hashes") : "";
  print_line(cli::format("{}{} in {}.", cli::counted(counts.comparisons, "comparison"), hashes,
                         cli::counted(counts.alignments, "alignment")));
}

std::string duration(double seconds) {
  if (seconds < 1e-6) return cli::format("{:.0f} ns", seconds * 1e9);
  if (seconds < 1e-3) return cli::format("{:.1f} µs", seconds * 1e6);
  return seconds < 1 ? cli::format("{:.1f} ms", seconds * 1e3) : cli::format("{:.2f} s", seconds);
}

Row cost_row(const Cost& cost, const Example& example) {
  const Counts& counts = cost.counts;
  const std::string name(describe(cost.algorithm).name);
  if (!cost.seconds)
    return {name, {"?", "> " + cli::grouped(counts.comparisons), "?", "?", "?", "?", "?", "given up"}};
  const auto hashing = [&](std::size_t count) { return counts.hashes > 0 ? cli::grouped(count) : "-"; };
  return {name,
          {cli::grouped(counts.matches), cli::grouped(counts.comparisons), hashing(counts.hashes),
           hashing(counts.spurious_hits), cli::format("{:.3f}", counts.per_byte(example.text.size())),
           cli::grouped(counts.alignments), cli::grouped(cost.table_entries), duration(*cost.seconds)}};
}

}  // namespace

Terminal::Terminal(bool use_colour) : colour(use_colour) {
  const char* const columns = std::getenv("COLUMNS");
  width = columns != nullptr ? std::strtoul(columns, nullptr, 10) : 0;
  if (width == 0) width = os::terminal_columns(os::standard_output).value_or(0);
  width = width == 0 ? default_width : std::clamp<std::size_t>(width, min_width, 4 * max_pattern_bytes);
}

std::string Terminal::styled(std::string_view style, std::string_view words) const {
  return colour && !style.empty() ? cli::format("\33[{}m{}\33[m", style, words) : std::string(words);
}

void print_trace(const Trace& trace, const Terminal& terminal) {
  const AlgorithmDescription& description = describe(trace.algorithm);
  print_line(cli::format("{}: {}", terminal.styled("1", description.title), description.idea));
  print_line(example_summary(trace.example) + '\n');
  for (const Table& table : tables_of(trace.searcher)) {
    print_line(terminal.styled("1", table.title));
    print_line("  " + terminal.styled("2", table.caption));
    print_rows(table.rows, terminal.width, terminal);
  }
  if (uses_hash(trace.algorithm) && !trace.example.modulus) {
    print_line(cli::format("These hashes have up to 19 digits. To follow them by hand, add --modulus {}.\n",
                           small_modulus));
  }
  (trace.algorithm == Algorithm::aho_corasick ? print_walk : print_alignments)(trace, terminal);
  print_totals(trace, terminal);
}

void print_costs(const std::vector<Cost>& costs, const Example& example, const Terminal& terminal) {
  print_line(example_summary(example) + '\n');
  std::vector<Row> rows{
      {"algorithm",
       {"matches", "comparisons", "hashes", "spurious", "per byte", "alignments", "table", "time"},
       true}};
  for (const Cost& cost : costs) rows.push_back(cost_row(cost, example));
  print_rows(rows, npos, terminal);
  print_line("per byte: comparisons and hashes for each byte of the text. table: its entries.");
  if (example.patterns.size() > 1) {
    print_line("rabin-karp and aho-corasick pass over the text once; the others, once for each pattern.");
  }
}

}  // namespace dowse::explain
