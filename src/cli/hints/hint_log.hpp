// Hints: lines on standard error that name a likely miss, its file and its cure. They change neither the
// output nor the status.
//
//   cli::HintLog log;                                     // collects them, in the order of the files
//   cli::check_list(list, log);
//   const cli::HintRules rules(options, {&patterns});     // what could hide these patterns (hint_rules.hpp)
//   cli::FileHints hints(rules, input, name, named);      // one file (file_hints.hpp)
//   hints.examine(chunk, found);  hints.take(found);      // each chunk: on any thread, and then in order
//   hints.finish(log, input.oddities());
//   rules.print(log);
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace dowse::cli {

/// In the order in which they are printed. A comment says what `Hint::detail` is.
enum class Cause : std::uint8_t {
  legacy_locale,    ///< Its character set.
  list_not_utf8,    ///< A sample of the list.
  trailing_space,   ///< Of every pattern of a list.
  compressed,       ///< The format. It could have been decompressed.
  archive,          ///< What it is.
  unreadable,       ///< What it is, and how it is unpacked.
  other_encoding,   ///< The encoding, which gives itself away.
  not_utf8,         ///< A sample of the text.
  is_utf8,          ///< The encoding that it was read in.
  two_encodings,    ///< A sample of the part that is not UTF-8, if that is in a legacy encoding.
  undecodable,      ///< The encoding.
  cr_line_ends,     ///< There is no LF.
  normal_form,      ///< The flag that finds the match.
  turkish_i,        ///< The letter.
  unspaced_script,  ///< -w rejected a match.
};

struct Hint {
  Cause cause;
  std::string detail{};
};

/// The first hint for each cause, and how many files had that cause.
class HintLog {
 public:
  struct Entry {
    Hint hint;
    std::string file;
    std::uint64_t files = 1;
    bool printed = false;
  };

  /// At most once for each file and cause.
  void add(std::string_view file, Hint hint) { add({std::move(hint), std::string(file)}); }
  /// Takes in the log of later files.
  void add(HintLog later);

  [[nodiscard]] bool empty() const { return entries_.empty() && !saw_utf8 && !saw_other_encoding; }
  /// Those that no earlier call has given, in the order of their causes.
  [[nodiscard]] std::vector<Entry> take_unprinted();

  /// Where the patterns are not UTF-8: what the texts beyond ASCII were.
  bool saw_utf8 = false;
  bool saw_other_encoding = false;

 private:
  void add(Entry entry);

  std::vector<Entry> entries_;
};

}  // namespace dowse::cli
