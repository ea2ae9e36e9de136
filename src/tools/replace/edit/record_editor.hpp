// --field: turns JSON Lines into a series of edits. The decoded strings at the fields are searched, and each
// match is traced back to the bytes that spell it. Only those bytes change, so all other escapes stay.
//
//   decoded   c a f é      LF A n n        OLD is Ann, and NEW is "B"
//   line      c a f \u00e9 \n A n n
//   result    c a f \u00e9 \n \" B \"
//
// OLD and NEW are UTF-8, so no match splits a character or its escape. A faulty line is passed on as it is.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/json.hpp"
#include "containers/buffer.hpp"
#include "io/encoding.hpp"
#include "io/json_lines.hpp"
#include "replace/editor.hpp"
#include "tools/replace/pairs/case_keeper.hpp"
#include "tools/replace/pairs/rules.hpp"

namespace dowse::replace {

/// What some lines have shown as records.
struct RecordsSeen {
  /// Notes `count` more lines, and the fault of the last of them, if it has one.
  void add_lines(std::uint64_t count, std::string_view its_fault) {
    if (!fault.empty()) return;
    lines += count;
    fault = its_fault;
  }

  /// The lines are counted only as far as the first that has a fault.
  std::uint64_t lines = 0;
  /// A static phrase to follow "line 7 ", or empty.
  std::string_view fault;
  io::FieldsSeen fields;
};

class RecordEditor {
 public:
  RecordEditor(const Rule& rule, const Settings& settings)
      : rule_(rule), parser_(settings.fields), case_keeper_(settings) {}

  /// As `detail::Editor::feed`. A line is held back until it ends, or is too long for a record.
  void feed(std::string_view chunk, bool end, auto& edits, RecordsSeen& seen) {
    while (!chunk.empty() || (end && held_.size() > 0)) {
      std::string_view line = io::take_line(chunk);
      const bool is_complete = end || line.ends_with('\n');
      if (held_.size() > 0 || (!is_complete && !is_too_long_)) {
        held_.append(line);
        line = held_.view();
      }
      is_too_long_ = is_too_long_ || line.size() > io::max_record_size;
      if (!is_complete && !is_too_long_) break;
      if (is_too_long_) edits.keep(line);
      seen.add_lines(1, is_too_long_ ? io::record_is_too_long : edit_line(line, edits));
      is_too_long_ = !is_complete;
      held_.clear();
    }
    seen.fields.add(parser_.take_seen());
  }

 private:
  /// Returns the line's fault, if it has one.
  std::string_view edit_line(std::string_view line, auto& edits) {
    std::string_view fault = parser_.parse(line);
    std::vector<std::string_view> literals;  // Most records have no match, and need no tracing.
    const char* done = line.data();
    for (std::size_t i = 0; i < parser_.strings().size(); ++i) {
      const std::string_view text = parser_.strings()[i].text;
      std::size_t traced = 0;
      std::string_view before;  // The end of the result so far, if that may be a lone surrogate.
      for (const Match match : rule_.finder.matches(text)) {
        if (literals.empty()) literals = parser_.literals(line);
        const std::string_view kept = take(literals[i], match.begin - std::exchange(traced, match.end));
        const std::string_view old = text.substr(match.begin, match.end - match.begin);
        const std::string_view spelt = take(literals[i], old.size());
        const std::string_view replacement = case_keeper_.in_case_of(old, substitutes_[match.pattern]);
        if (!kept.empty()) before = text.substr(0, match.begin).ends_with("\uFFFD") ? kept : "";
        if (!replacement.empty()) before = {};
        if (would_pair(before, literals[i])) {
          fault = "has a match between two lone surrogates, which its removal would join into a character";
          continue;
        }
        const std::string quoted = cli::json_string(replacement);
        edits.keep({done, spelt.data()});
        edits.change(spelt, replacement == old ? spelt : std::string_view(&quoted[1], quoted.size() - 2));
        done = literals[i].data();
      }
    }
    edits.keep({done, line.data() + line.size()});
    return fault;
  }

  /// Takes the spelling of `size` decoded bytes off the start of `literal`.
  static std::string_view take(std::string_view& literal, std::size_t size) {
    const std::string_view taken = literal.substr(0, io::escaped_size(literal, size));
    literal.remove_prefix(taken.size());
    return taken;
  }

  /// Whether two parts of a literal end and begin with escapes that would be one character if they met.
  static bool would_pair(std::string_view before, std::string_view after) {
    constexpr std::size_t unit = 6;  // As in \ud83d.
    if (before.size() < unit) return false;
    const std::string joined = std::string(before.substr(before.size() - unit)).append(after.substr(0, unit));
    return io::escaped_size(joined, 1) > unit;
  }

  const Rule& rule_;
  detail::Substitutes substitutes_{rule_.finder, rule_.replacements};
  io::RecordParser parser_;
  CaseKeeper case_keeper_;
  Buffer held_;
  bool is_too_long_ = false;  // Whether the current line is past the limit, and is only passed on.
};

}  // namespace dowse::replace
