// What could hide the patterns of one run, and the words in which hints say so.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/options.hpp>

#include "cli/hints/hint_log.hpp"
#include "cli/hints/near_misses.hpp"

namespace dowse::cli {

struct HintOptions {
  /// False under -s and --raw: nothing is looked at.
  bool enabled = true;
  /// How the patterns match.
  Options matching{};
  bool whole_lines = false;
  /// Whether the result depends on where lines end in LF.
  bool by_lines = false;
  /// Whether NUL bytes are expected in text.
  bool nul_ends_lines = false;
  /// Whether --encoding or --fallback-encoding is given.
  bool names_encoding = false;
  /// Whether the text is shown as it was decoded, so that a wrong encoding matters to any pattern.
  bool shows_text = true;
  /// The flags that the program has, for the cures: --decompress and --archives; --normalize.
  bool can_unpack = false;
  bool can_normalize = true;
};

/// Threads share it.
class HintRules {
 public:
  /// The lists must outlive it. Their case may be folded. With none, only how files were saved is judged.
  explicit HintRules(const HintOptions& options, std::vector<const detail::PatternList*> patterns = {});

  [[nodiscard]] const HintOptions& options() const { return options_; }
  [[nodiscard]] const NearMisses& near_misses() const { return near_misses_; }
  [[nodiscard]] bool has_patterns() const { return has_patterns_; }
  /// Whether some pattern is UTF-8 beyond ASCII; whether some is not UTF-8.
  [[nodiscard]] bool seeks_utf8() const { return beyond_ascii_.utf8; }
  [[nodiscard]] bool seeks_other_bytes() const { return beyond_ascii_.other; }

  /// Adds the hint about the locale, if it is due.
  void check_locale(HintLog& log) const;

  /// Prints the hints that have not been printed, after what standard output holds.
  void print(HintLog& log) const;

 private:
  struct BeyondAscii {
    bool utf8 = false;
    bool other = false;
  };
  static BeyondAscii classify(const std::vector<const detail::PatternList*>& patterns);
  [[nodiscard]] std::string wording(const Hint& hint) const;
  [[nodiscard]] std::string encoding_of(std::string_view sample) const;

  HintOptions options_;
  bool has_patterns_;
  BeyondAscii beyond_ascii_;
  NearMisses near_misses_;
};

/// What to say of a text without a BOM that looks like `encoding`, such as UTF-16LE.
[[nodiscard]] std::string advice_on_encoding(std::string_view encoding);

}  // namespace dowse::cli
