// The flags and the environment that say how patterns match, which the programs share.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <string>
#include <string_view>

#include <dowse/options.hpp>

#include "cli/format.hpp"
#include "cli/program.hpp"
#include "engine/textbook/catalogue.hpp"

namespace dowse::cli {

/// Whether the environment explicitly asks for the C or POSIX locale, where case and words are ASCII's.
inline bool locale_is_plain() {
  for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    const char* value = std::getenv(variable);
    const std::string_view name = value == nullptr ? "" : value;
    if (!name.empty()) return name == "C" || name == "POSIX";
  }
  return false;
}

struct UnicodeMatching {
  Normalize normalize = Normalize::none;
  bool ignore_spacing = false;
  bool spaced_words = false;
  bool hosts = false;  ///< --hosts also ignores letter case.

  [[nodiscard]] bool normalizes() const { return normalize != Normalize::none; }

  /// These flags hold in any locale; `unicode` is whether the locale's words are Unicode's.
  [[nodiscard]] Words words(bool unicode) const {
    if (hosts && spaced_words) throw UsageError("--hosts cannot be combined with --spaced-words");
    if (hosts) return Words::host;
    return spaced_words ? Words::spaced : unicode ? Words::unicode : Words::ascii;
  }
};

inline Group unicode_flags(UnicodeMatching& matching, bool& whole_words) {
  // Each form includes the ones before it, so the order of the flags does not matter.
  const auto at_least = [&matching](Normalize form) {
    matching.normalize = std::max(matching.normalize, form);
  };
  return {
      "Accents, spacing, words and hosts",
      {{"--normalize", "[FORM]",
        "match composed and decomposed accents alike (canonical, the default), and also ligatures, "
        "full-width letters and no-break spaces (compatible)",
        [at_least](std::string_view form) {
          at_least(form.empty() ? Normalize::canonical
                                : parse_choice<Normalize>(form, {{"canonical", Normalize::canonical},
                                                                 {"compatible", Normalize::compatible}}));
        },
        "canonical compatible"},
       {"--ignore-accents", "", "as --normalize=compatible, and match letters with any accents or none",
        [at_least](std::string_view) { at_least(Normalize::ignore_accents); }},
       {"--ignore-spacing", "",
        "match any run of white space for any other, and pass over invisible characters",
        [&matching](std::string_view) { matching.ignore_spacing = true; }},
       {"--spaced-words", "",
        "as -w, but each letter of Chinese, Japanese, Thai and the like also ends a word",
        [&matching, &whole_words](std::string_view) { matching.spaced_words = whole_words = true; }},
       {"--hosts", "", "match only whole host names and addresses, and parent domains, in any letter case",
        [&matching, &whole_words](std::string_view) { matching.hosts = whole_words = true; }}}};
}

/// The algorithms' names, separated by spaces.
inline std::string_view algorithm_names() {
  static const std::string names = [] {
    std::string list;
    for (const AlgorithmDescription& entry : algorithm_catalogue)
      list.append(list.empty() ? "" : " ").append(entry.name);
    return list;
  }();
  return names;
}

/// The value of --algorithm. Throws `UsageError`, which lists the names.
inline Algorithm parse_algorithm(std::string_view name) {
  for (const AlgorithmDescription& entry : algorithm_catalogue) {
    if (entry.name == name) return entry.algorithm;
  }
  refuse_choice(name, split(algorithm_names()));
}

}  // namespace dowse::cli
