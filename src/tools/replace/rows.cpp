#include "tools/replace/rows.hpp"

#include <algorithm>
#include <string>

#include <dowse/find.hpp>

#include "cli/format.hpp"

namespace dowse::replace {
namespace {

// One reading of a list, with or without a spreadsheet's quotes.
class Reading {
 public:
  Reading(std::string_view text, bool quoting, bool raw) : rest_(text), quoting_(quoting), raw_(raw) {}

  // False at the first fault.
  bool run(const std::function<void(const Row&)>& use) {
    std::string pattern;
    std::string replacement;
    std::string extra;
    while (!rest_.empty() && fault.empty()) {
      const std::size_t line = line_;
      skip_mark();
      bool more = read_cell(pattern);
      const bool has_tab = more;
      replacement.clear();
      if (more) more = read_cell(replacement);
      for (extra.clear(); more && extra.empty();) more = read_cell(extra);

      if (!extra.empty()) {
        refuse(line, "has more than two columns");
      } else if (!has_tab) {
        if (pattern.find_first_not_of(' ') != npos) refuse(line, "has no tab between OLD and NEW");
      } else if (pattern.empty()) {
        if (!replacement.empty()) refuse(line, "has an empty OLD");
      } else if (fault.empty()) {
        use({line, pattern, replacement});
      }
    }
    return fault.empty();
  }

  std::string fault;
  std::size_t first_quoted_line = 0;
  bool doubled_quotes = false;  // in a quoted cell
  bool quoted_breaks = false;   // a tab or line end in a quoted cell
  bool bare_quotes = false;     // in a cell that is not quoted

 private:
  // Lists that were joined, as by cat, bring their marks along. A mark alone in its cell is meant as an OLD.
  void skip_mark() {
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    if (!raw_ && rest_.starts_with(mark) && !rest_.substr(mark.size()).starts_with('\t'))
      rest_.remove_prefix(mark.size());
  }

  // Whether a tab, and so another cell, follows.
  bool read_cell(std::string& cell) {
    if (quoting_ && rest_.starts_with('"')) {
      read_quoted(cell);
      if (rest_.starts_with("\r\n") || rest_ == "\r") rest_.remove_prefix(1);
    } else {
      const auto* end =
          std::find_if(rest_.begin(), rest_.end(), [](char c) { return c == '\t' || c == '\n'; });
      cell.assign(rest_.begin(), end);
      rest_.remove_prefix(cell.size());
      if (!raw_ && !rest_.starts_with('\t') && cell.ends_with('\r')) cell.pop_back();
      bare_quotes |= quoting_ && cell.find('"') != npos;
    }
    if (rest_.empty()) return false;
    const char next = rest_.front();
    rest_.remove_prefix(1);
    if (next != '\t' && next != '\n') refuse(line_, "has text after a closing quote");
    line_ += next == '\n' ? 1 : 0;
    return next == '\t';
  }

  void read_quoted(std::string& cell) {
    const std::size_t line = line_;
    if (first_quoted_line == 0) first_quoted_line = line;
    cell.clear();
    for (rest_.remove_prefix(1); !rest_.empty();) {
      const char c = rest_.front();
      rest_.remove_prefix(1);
      if (c == '"') {
        if (!rest_.starts_with('"')) return;
        rest_.remove_prefix(1);
        doubled_quotes = true;
      }
      quoted_breaks |= c == '\t' || c == '\n';
      line_ += c == '\n' ? 1 : 0;
      if (raw_ || c != '\r' || !rest_.starts_with('\n')) cell += c;
    }
    refuse(line, "has a quote that is never closed");
  }

  void refuse(std::size_t line, std::string_view why) {
    if (fault.empty()) fault = cli::format("line {} {}", line, why);
  }

  std::string_view rest_;
  bool quoting_;
  bool raw_;
  std::size_t line_ = 1;
};

bool came_from_spreadsheet(const io::ListFile& list) {
  if (list.text().find('"') == npos) return false;
  Reading quoted(list.text(), true, false);
  if (!quoted.run([](const Row&) {}) || quoted.bare_quotes) return false;
  if (!Reading(list.text(), false, false).run([](const Row&) {})) return true;
  // Both readings give sound rows, which a real cell of several lines would not allow.
  if (quoted.quoted_breaks) return false;
  if (quoted.doubled_quotes) return true;
  throw io::Error(list.name(), cli::format("line {} has quotes that could be text or a spreadsheet's; add "
                                           "--quotes=literal or --quotes=spreadsheet",
                                           quoted.first_quoted_line));
}

}  // namespace

void read_rows(const io::ListFile& list, Quotes quotes, bool raw,
               const std::function<void(const Row&)>& use) {
  const bool quoting =
      quotes == Quotes::guess ? !raw && came_from_spreadsheet(list) : quotes == Quotes::spreadsheet;
  Reading reading(list.text(), quoting, raw);
  if (!reading.run(use)) throw io::Error(list.name(), reading.fault);
}

}  // namespace dowse::replace
