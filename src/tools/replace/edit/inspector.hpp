// Makes the edits in a text, and notes on the way what decides whether they are safe (files/refusals.hpp).
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include <dowse/stream.hpp>

#include "io/encoding.hpp"
#include "replace/editor.hpp"
#include "text/utf8.hpp"
#include "tools/replace/edit/record_editor.hpp"
#include "tools/replace/pairs/case_keeper.hpp"
#include "tools/replace/pairs/rules.hpp"

namespace dowse::replace {

/// What a text, or a part of one, has shown.
struct Inspection {
  /// Takes in what a later part has shown.
  void add(const Inspection& later) {
    replacements += later.replacements;
    changes |= later.changes;
    resizes |= later.resizes;
    writes_non_ascii |= later.writes_non_ascii;
    touches_non_ascii |= later.touches_non_ascii;
    has_nul |= later.has_nul;
    has_invalid_utf8 |= later.has_invalid_utf8;
    has_latin_spacing |= later.has_latin_spacing;
    has_utf16_match |= later.has_utf16_match;
    has_iso_2022_shift |= later.has_iso_2022_shift;
    records.add_lines(later.records.lines, later.records.fault);
    records.fields.add(later.records.fields);
  }

  /// Whether the text has been read to its end.
  bool is_whole = false;
  std::uint64_t replacements = 0;

  // The next four are about the matches that differ from their replacements.
  bool changes = false;
  bool resizes = false;
  bool writes_non_ascii = false;
  /// Whether the byte before such a match is not ASCII or, under -w, the byte after it.
  bool touches_non_ascii = false;

  // The rest are about the text, once it is decoded.
  bool has_nul = false;
  bool has_invalid_utf8 = false;
  /// Under --ignore-spacing, whether a byte is the no-break space or the soft hyphen of Latin-1 and its like.
  bool has_latin_spacing = false;
  /// Whether an OLD occurs as UTF-16 or UTF-32.
  bool has_utf16_match = false;
  /// Whether the text has ESC $, with which ISO-2022 shifts to pairs of bytes that look like ASCII.
  bool has_iso_2022_shift = false;
  /// What the lines have shown under --field.
  RecordsSeen records;
};

/// Serves one text after another, on one thread. `Edits` are as for `detail::Editor`.
class Inspector {
 public:
  Inspector(const Rules& rules, const Rule& rule) : rules_(rules), editor_(rule.finder, rule.replacements) {
    if (rules.settings.has_fields()) record_editor_.emplace(rule, rules.settings);
  }

  /// The chunks need margins of a character. After the `end` of a text, the inspector is ready for another.
  template <class Edits>
  void feed(const io::Chunk& chunk, bool end, Edits& edits, Inspection& found) {
    look_at(chunk, found);
    NotedEdits<Edits> noted{*this, edits, found};
    if (record_editor_) return record_editor_->feed(chunk.text, end, noted, found.records);
    editor_.feed(chunk.text, end, noted);
    if (!end) return;
    if (utf16_matches_) utf16_matches_->finish([&](const Match&) { found.has_utf16_match = true; });
    last_byte_ = '\n';
    ends_word_ = false;
  }

 private:
  static bool is_non_ascii(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }

  template <class Edits>
  struct NotedEdits {
    void keep(std::string_view text) {
      if (!text.empty()) {
        found.touches_non_ascii |= std::exchange(inspector.ends_word_, false) && is_non_ascii(text.front());
        inspector.last_byte_ = text.back();
      }
      edits.keep(text);
    }

    void change(std::string_view match, std::string_view replacement) {
      // The editor of records has seen to the case before it escaped the replacement.
      if (!inspector.record_editor_) replacement = inspector.case_keeper_.in_case_of(match, replacement);
      ++found.replacements;
      if (match.size() != replacement.size() || match[0] != replacement[0] || match != replacement) {
        found.changes = true;
        found.resizes |= match.size() != replacement.size();
        found.touches_non_ascii |= is_non_ascii(inspector.last_byte_);
        inspector.ends_word_ = inspector.rules_.settings.whole_words;
        if (inspector.rules_.writes_non_ascii && !found.writes_non_ascii)
          found.writes_non_ascii = !detail::is_ascii(replacement);
      }
      inspector.last_byte_ = match.back();
      edits.change(match, replacement);
    }

    Inspector& inspector;
    Edits& edits;
    Inspection& found;
  };

  void look_at(const io::Chunk& chunk, Inspection& found) {
    if (rules_.assumes_utf8) {
      found.has_invalid_utf8 |= !detail::is_utf8(chunk.whole_characters());
      if (rules_.settings.unicode_matching.ignore_spacing && !found.has_latin_spacing)
        found.has_latin_spacing = chunk.text.find('\xA0') != npos || chunk.text.find('\xAD') != npos;
      found.has_iso_2022_shift |= dowse::find(chunk.with_margins, "\x1B$") != npos;
    }
    if (!io::is_binary(chunk.text)) return;
    found.has_nul = true;
    if (rules_.settings.raw || record_editor_) return;
    if (!utf16_matches_) utf16_matches_.emplace(rules_.utf16_forms());
    utf16_matches_->feed(chunk.text, [&](const Match&) { found.has_utf16_match = true; });
  }

  const Rules& rules_;
  detail::Editor editor_;
  std::optional<RecordEditor> record_editor_;  // Under --field, this editor takes the other's place.
  CaseKeeper case_keeper_{rules_.settings};
  std::optional<Stream> utf16_matches_;  // The stream is made at the first NUL byte.
  char last_byte_ = '\n';
  bool ends_word_ = false;  // Whether a word has just been replaced.
};

}  // namespace dowse::replace
