// For --field: the records of one chunk, decoded. The strings at the fields are copied end to end, each
// followed by `Settings::string_end`, and the copy is searched as one text. So short strings are searched as
// fast as a long one, no match spans two strings, and to -w and -x a string is what a line is otherwise.
//
//   chunk    {"t":"a\nb"}   {"n":1}   {"t":["c","\u00e9"]}
//   text     a LF b 1F                c 1F é 1F
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "containers/buffer.hpp"
#include "io/json_lines.hpp"
#include "io/parallel/chunks.hpp"
#include "tools/grep/match/terms.hpp"

namespace dowse::grep {

/// The bytes [begin, end) of a chunk or a string, neither of which reaches 4 GiB.
struct Span {
  std::uint32_t begin;
  std::uint32_t end;

  Span(std::size_t from, std::size_t to)
      : begin(static_cast<std::uint32_t>(from)), end(static_cast<std::uint32_t>(to)) {}
};

class Records {
 public:
  /// The bytes [begin, end) of the chunk, without the line end.
  struct Line {
    std::size_t begin;
    std::size_t end;
    bool is_record;
    std::string_view fault;  ///< Why the line is not valid, or empty.
    bool passes = true;      ///< Whether the record meets all that `require` has asked.
  };

  /// The bytes [begin, end) of `text`. `field` and `indices` are those of an `io::FieldString`.
  struct String {
    std::size_t begin;
    std::size_t end;
    std::size_t line;  ///< An index into `lines`.
    std::size_t field;
    std::string indices;
  };

  std::vector<Line> lines;
  std::vector<String> strings;
  io::FieldsSeen seen;

  /// Takes a chunk of whole lines in place of the last one. Lines that begin before the offset `from` count
  /// as blank.
  void decode(const io::Chunk& chunk, const Settings& settings, std::uint64_t from = 0) {
    if (!parser_) parser_.emplace(settings.fields, settings.json);
    parser_->take_seen();  // `literals` may have parsed records of the last chunk again.
    chunk_ = chunk;
    string_end_ = settings.string_end;
    lines.clear();
    strings.clear();
    text_.clear();
    for (std::size_t begin = 0, end = 0; begin < chunk.text.size(); begin = end + 1) {
      end = std::min(chunk.text.find('\n', begin), chunk.text.size());
      const std::string_view fault =
          parser_->parse(chunk.offset + begin < from ? "" : chunk.text.substr(begin, end - begin));
      for (const io::FieldString& each : parser_->strings()) {
        const std::size_t at = text_.size();
        text_.append(each.text);
        strings.push_back({at, text_.size(), lines.size(), each.field, each.indices});
        // To -x, a string that has the byte itself must not look like two.
        if (settings.whole_lines)
          std::replace(text_.data() + at, text_.data() + text_.size(), string_end_, '\xFF');
        text_.append({&string_end_, 1});
      }
      lines.push_back({begin, end, parser_->is_record(), fault});
    }
    seen = parser_->take_seen();
  }

  /// The joined strings, as a chunk that stands for the one that was decoded. They never take more bytes.
  [[nodiscard]] io::Chunk joined() const {
    return {.text = text_.view(), .offset = chunk_.offset, .with_margins = text_.view(), .continues = true};
  }
  [[nodiscard]] std::string_view text(const String& string) const {
    return text_.view().substr(string.begin, string.end - string.begin);
  }
  /// The string that has a position of the joined text.
  [[nodiscard]] const String& string_at(std::size_t position) const {
    return *std::ranges::lower_bound(strings, position, {}, &String::end);
  }

  /// Calls `use(string, span)` for each match, with offsets in `text(string)`.
  template <class Use>
  void for_each_match(Scanner& scanner, Use use) const {
    scanner.reset(text_.view(), 0, text_.size());
    scanner.for_each([&, string = strings.data()](const Match& match) mutable {
      while (string->end < match.begin) ++string;
      use(*string, Span(match.begin - string->begin, match.end - string->begin));
      return true;
    });
  }

  /// Lets only those records pass that hold a match of `query` or, if `negated`, none.
  void require(const Query& query, Scanner& scanner, bool negated = false) {
    std::vector<bool> holds(lines.size());
    if (query.facts().matches_every_line) {
      for (const String& string : strings) holds[string.line] = true;
    } else {
      for_each_match(scanner, [&](const String& string, Span) { holds[string.line] = true; });
    }
    for (std::size_t line = 0; line < lines.size(); ++line) lines[line].passes &= holds[line] != negated;
  }

  /// Lets only those records pass that satisfy the terms, and hides the strings of the others from later
  /// searches.
  void require(const Terms& terms, TermScanners& scanners) {
    for (std::size_t term = 0; term < terms.size() && std::ranges::any_of(lines, &Line::passes); ++term)
      require(terms[term], scanners[term], terms.negated(term));
    for (const String& string : strings) {
      if (!lines[string.line].passes)
        std::fill(text_.data() + string.begin, text_.data() + string.end, string_end_);
    }
  }

  /// Calls `use(span)` for each match that is not empty, with the bytes of the chunk that spell it.
  template <class Use>
  void locate_matches(Scanner& scanner, Use use) {
    std::vector<std::string_view> literals;  // Of the record whose strings begin at `first`.
    const String* first = nullptr;
    const String* current = nullptr;
    std::size_t decoded = 0;  // How much of the current string is passed. Its literal has lost as much.
    for_each_match(scanner, [&](const String& string, Span match) {
      if (first == nullptr || first->line != string.line) {
        const Line& line = lines[string.line];
        parser_->parse(chunk_.text.substr(line.begin, line.end - line.begin));
        literals = parser_->literals(chunk_.text.substr(line.begin));
        first = &*std::ranges::lower_bound(strings, string.line, {}, &String::line);
      }
      if (std::exchange(current, &string) != &string) decoded = 0;
      std::string_view& literal = literals[&string - first];
      const auto pass_up_to = [&](std::size_t offset) {
        literal.remove_prefix(io::escaped_size(literal, offset - decoded));
        decoded = offset;
        return static_cast<std::size_t>(literal.data() - chunk_.text.data());
      };
      if (match.begin < match.end) use(Span{pass_up_to(match.begin), pass_up_to(match.end)});
    });
  }

 private:
  std::optional<io::RecordParser> parser_;
  io::Chunk chunk_;
  Buffer text_;
  char string_end_ = '\0';
};

}  // namespace dowse::grep
