// The records of JSON Lines: one line is validated, and the strings at the named fields are decoded.
//
//   io::RecordParser parser(fields);                     // one for each thread
//   if (const auto fault = parser.parse(line); !fault.empty()) report(fault);
//   for (const io::FieldString& string : parser.strings()) search(string.text);
//
// A field's name is the keys that lead to it, joined by dots, so `a.b` names the string in both
// {"a":{"b":"x"}} and {"a.b":"x"}. An array stands for its items at every level: `messages.content` names
// the content of each message. A key that is repeated gives each of its values. Numbers, Booleans, nulls and
// objects hold no text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace dowse::io {

/// The longest record. The longest documents of public training corpora have about half as many bytes.
inline constexpr std::size_t max_record_size = std::size_t{256} << 20;
/// How deep arrays and objects may nest in a record.
inline constexpr std::size_t max_record_depth = 1000;
/// What is wrong with a line past `max_record_size`, as a phrase to follow "line 7 ".
inline constexpr std::string_view record_is_too_long = "is longer than the limit of 256 MiB for a record";

/// One string at one of the fields.
struct FieldString {
  /// The decoded string, which is valid UTF-8. The escape of a lone surrogate stands for U+FFFD.
  std::string_view text;
  /// The index of the field's name.
  std::size_t field = 0;
  /// The string's index in each array on the way to it, as "2,0". Empty if there is no array.
  std::string indices;
};

/// What some records have at each field. A misspelt name must not pass for a field without a match.
class FieldsSeen {
 public:
  /// In ascending order of precedence. `empty` is null or an empty array.
  enum class Value : std::uint8_t { absent, empty, other, string };

  void note(std::size_t field, Value value);
  void add(const FieldsSeen& more);
  /// Whether each of the first `count` fields has had a string, so that no later record can bring an `error`.
  [[nodiscard]] bool have_strings(std::size_t count) const;
  /// The cause of an error, if there were records, and none had one of the `fields` or it never held text.
  [[nodiscard]] std::optional<std::string> error(std::span<const std::string> fields) const;

 private:
  std::vector<Value> values_;  // Empty until there is a record.
};

class RecordParser {
 public:
  /// Loads simdjson at its first use. Of equal names, the first counts. `FieldString::indices` stays empty
  /// unless `lists_indices` is set, since in deep arrays it is far larger than its string.
  explicit RecordParser(std::span<const std::string> fields, bool lists_indices = false);
  ~RecordParser();

  /// Parses one line, which may have its line end. Returns what is wrong with it, as a static phrase to
  /// follow "line 7 ", or an empty string if the line is valid JSON or blank.
  std::string_view parse(std::string_view line);
  /// Whether the line was a record: valid, and not blank.
  [[nodiscard]] bool is_record() const { return is_record_; }
  /// The record's strings at the fields, in the order in which they stand. Valid until the next `parse`.
  [[nodiscard]] std::span<const FieldString> strings() const { return strings_; }
  /// For each of `strings`, the bytes between its quotes in `line`, which is the line that was parsed last.
  [[nodiscard]] std::vector<std::string_view> literals(std::string_view line) const;
  /// What the records have had since the last call.
  FieldsSeen take_seen();

 private:
  struct Document;

  std::unique_ptr<Document> document_;
  std::vector<FieldString> strings_;
  bool is_record_ = false;
};

/// How many bytes at the start of `literal` spell the first `size` bytes of its decoded string. `literal` is
/// one of `RecordParser::literals`, or the rest of one from a character on. Takes O(size) time. If `size`
/// ends inside an escaped character, the whole escape counts.
[[nodiscard]] std::size_t escaped_size(std::string_view literal, std::size_t size);

/// The cause of an error, if a text that begins with `head` is one JSON array or indented JSON, whose lines
/// are no records.
[[nodiscard]] std::optional<std::string> json_layout_error(std::string_view head);

}  // namespace dowse::io
