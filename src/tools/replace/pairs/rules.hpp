// The pairs as finders, ready for any text.
#pragma once

#include <mutex>
#include <optional>
#include <string_view>

#include <dowse/find.hpp>
#include <dowse/replace.hpp>

#include "cli/hints.hpp"
#include "io/input.hpp"
#include "io/parallel/chunks.hpp"
#include "tools/replace/pairs/pairs.hpp"

namespace dowse::replace {

/// The pairs, ready for texts with one kind of line end.
struct Rule {
  Finder finder;
  Replacements replacements;
};

/// The pairs, ready for any text, and what is known about them. Threads may share the rules.
class Rules {
 public:
  Rules(const Pairs& pairs, const Settings& settings);

  /// Unless a pair has a CR itself, the line breaks of an OLD match LF or CRLF. Those of a NEW follow the
  /// match's, or if it has none, those at the beginning of the text.
  [[nodiscard]] const Rule& for_text(const io::Input& input) const;

  /// How to cut a text. With `skips_holes`, the holes of a sparse file are left out if no match can reach
  /// into them. What a stream still holds back when it comes to such a gap is zeros too.
  [[nodiscard]] io::ChunkOptions chunk_options(const io::Input& input, bool skips_holes) const;

  /// Whether a match can hold a line end. If not, threads can work on different lines.
  [[nodiscard]] bool spans_lines() const { return spans_lines_; }

  /// Whether a text that is not decoded is only assumed to be UTF-8, so that its bytes have to bear that out.
  [[nodiscard]] bool assumes_utf8() const { return assumes_utf8_; }

  /// Whether some OLD is not ASCII; whether some NEW is not.
  [[nodiscard]] bool seeks_non_ascii() const { return seeks_non_ascii_; }
  [[nodiscard]] bool writes_non_ascii() const { return writes_non_ascii_; }

  /// Whether --raw is given; whether -w is; whether -a is.
  [[nodiscard]] bool raw() const { return raw_; }
  [[nodiscard]] bool whole_words() const { return whole_words_; }
  [[nodiscard]] bool takes_binary_as_text() const { return takes_binary_as_text_; }

  /// Finds an OLD that is stored as UTF-16 or UTF-32 among other bytes, where it would be left behind. The
  /// finder is built when it is first asked for.
  [[nodiscard]] const Finder& utf16_forms() const;

  [[nodiscard]] const cli::NearMisses& near_misses() const { return near_misses_; }

 private:
  Rule plain_;
  std::optional<Rule> crlf_;
  bool assumes_utf8_;
  bool whole_words_;
  bool seeks_non_ascii_;
  bool writes_non_ascii_;
  bool takes_binary_as_text_;
  bool raw_;
  bool spans_lines_;
  bool matches_zeros_;
  cli::NearMisses near_misses_;
  mutable std::once_flag utf16_forms_made_;
  mutable std::optional<Finder> utf16_forms_;
};

}  // namespace dowse::replace
