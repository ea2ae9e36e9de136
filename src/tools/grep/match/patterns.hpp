// The patterns of -e, -f and --table: reading them, and preparing the bytes that are searched for.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "cli/hints.hpp"
#include "io/list_file.hpp"
#include "tools/grep/match/signatures.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {

struct ListHints {
  cli::HintLog log;
  /// As for `cli::NearMisses`.
  std::string non_utf8_source;
};

/// What a table says of a pattern.
struct Annotation {
  PatternFlags flags = 0;
  std::string label{};
};

struct Patterns {
  detail::PatternList typed;
  /// The annotations end with the last pattern that has one, so that a plain list pays nothing for them.
  std::vector<Annotation> annotations;

  void add(std::string_view pattern, const Annotation& annotation) {
    typed.add(pattern);
    if (annotation.flags == 0 && annotation.label.empty()) return;
    annotations.resize(typed.size());
    annotations.back() = annotation;
  }
  [[nodiscard]] const Annotation& annotation(std::size_t index) const {
    static const Annotation none;
    return index < annotations.size() ? annotations[index] : none;
  }
};

/// Throws `std::invalid_argument` if the pattern cannot be searched for under these flags.
void check_pattern(std::string_view pattern, PatternFlags flags);

/// Whether `pattern` is empty, or under --ignore-spacing has only invisible characters.
bool is_blank(std::string_view pattern, const Settings& settings);

/// Adds the rows of a table. A bad row throws an `os::FileError` that names its line.
void add_table(const io::ListFile& file, const Settings& settings, Patterns& patterns);

/// The patterns in order, without the empty ones where occurrences are searched. Hints on the lists go to
/// `hints`.
Patterns gather_patterns(std::span<const PatternSource> sources, const Settings& settings, ListHints& hints);

struct PatternFacts {
  bool has_empty = false;
  /// Whether some pattern has no byte but NUL, and so may match in a hole of a sparse file.
  bool matches_zeros = false;
  /// Whether an empty pattern matches every line. Scanners do not report that pattern.
  bool matches_every_line = false;
  /// Whether no line can be selected, by grep's reckoning, which then reads no file.
  bool selects_nothing = false;
  /// If the matching lines are just those that hold one byte, and matches are not shown, that byte.
  std::optional<char> only_byte;
};

/// In a bytewise search, a pattern is found in one or two *forms*, and `Match::pattern` is a form's index.
struct Form {
  std::uint32_t pattern;
  bool is_utf16;
};

/// The forms that one finder searches for. `ids` has their indices, in a bytewise search.
struct FormList {
  detail::PatternList patterns;
  std::vector<std::uint32_t> ids;
};

struct PreparedPatterns {
  /// Where occurrences are printed, the annotations; and the typed patterns, if a finder's own copy would
  /// differ from them.
  Patterns given;
  std::vector<Form> forms;
  /// The bytes to find, without those that could select no further line.
  FormList searched;
  /// What is to be found in the text once that is converted from UTF-16.
  FormList converted;
  std::vector<Signature> signatures;
  PatternFacts facts;
};

/// The options of a finder for the patterns, which their own rules override.
Options options_for(const Settings& settings);

/// Throws if the patterns cannot be understood. `shows_matches` is whether the output
/// shows matches within lines.
PreparedPatterns prepare_patterns(Patterns patterns, const Settings& settings, bool shows_matches);

}  // namespace dowse::grep
