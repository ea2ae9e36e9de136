// Makes the edits in a text, and notes on the way what decides whether they are safe (files/refusals.hpp).
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include <dowse/stream.hpp>

#include "io/encoding/checks.hpp"
#include "replace/editor.hpp"
#include "text/utf8.hpp"
#include "tools/replace/pairs/rules.hpp"

namespace dowse::replace {

/// What a text, or a part of one, has shown.
struct Inspection {
  /// Takes in what a later part has shown.
  void add(const Inspection& later);

  std::uint64_t replacements = 0;

  // These are about the matches that differ from their replacements.
  bool changes = false;
  bool resizes = false;
  bool writes_non_ascii = false;
  /// Whether the byte before one is not ASCII; or under -w, the byte after it.
  bool touches_non_ascii = false;

  // These are about the text, once it is decoded.
  bool has_nul = false;
  bool has_invalid_utf8 = false;
  /// Whether an OLD occurs as UTF-16 or UTF-32.
  bool has_wide_match = false;
  /// The ISO-2022 encoding whose escape sequences the text has, or empty.
  std::string_view shifting_encoding;
};

/// Serves one text after another, on one thread. `Edits` are as for `detail::Editor`.
class Inspector {
 public:
  Inspector(const Rules& rules, const Rule& rule) : rules_(rules), editor_(rule.finder, rule.replacements) {}

  template <class Edits>
  void feed(std::string_view text, Edits& edits, Inspection& found) {
    look_at(text, found);
    NotedEdits<Edits> noted{*this, edits, found};
    editor_.feed(text, noted);
  }

  template <class Edits>
  void finish(Edits& edits, Inspection& found) {
    NotedEdits<Edits> noted{*this, edits, found};
    editor_.finish(noted);
    end_text(found);
  }

 private:
  static bool is_high(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }

  template <class Edits>
  struct NotedEdits {
    void keep(std::string_view text) {
      if (!text.empty()) {
        found.touches_non_ascii |= std::exchange(inspector.ends_word_, false) && is_high(text.front());
        inspector.last_byte_ = text.back();
      }
      edits.keep(text);
    }

    void change(std::string_view match, std::string_view replacement) {
      ++found.replacements;
      if (match.size() != replacement.size() || match[0] != replacement[0] || match != replacement) {
        found.changes = true;
        found.resizes |= match.size() != replacement.size();
        found.touches_non_ascii |= is_high(inspector.last_byte_);
        inspector.ends_word_ = inspector.rules_.whole_words();
        if (inspector.rules_.writes_non_ascii() && !found.writes_non_ascii)
          found.writes_non_ascii = !detail::is_ascii(replacement);
      }
      inspector.last_byte_ = match.back();
      edits.change(match, replacement);
    }

    Inspector& inspector;
    Edits& edits;
    Inspection& found;
  };

  void look_at(std::string_view text, Inspection& found);
  void end_text(Inspection& found);

  const Rules& rules_;
  detail::Editor editor_;
  io::Utf8Check utf8_ = io::Utf8Check::of_validity();
  std::optional<Stream> wide_matches_;  // made at the first NUL byte
  char last_byte_ = '\n';
  bool ends_word_ = false;  // whether a word has just been replaced
};

}  // namespace dowse::replace
