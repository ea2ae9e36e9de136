// Hints: lines on standard error that name a likely miss, its file and its cure. They only observe a search,
// and change neither its output nor its status.
//
//   cli::HintLog log;
//   const cli::NearMisses near_misses({&patterns}, options, {});      // once for a run
//   cli::TextObserver observer(near_misses, input, name, log);        // for each file
//   observer.look_at(chunk);                                          // for each chunk, in order
//   log.print();
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/finder.hpp>

#include "containers/lazy.hpp"
#include "io/input.hpp"
#include "io/parallel/chunks.hpp"

namespace dowse::cli {

/// The causes of a hint, in the order in which they are printed.
enum class Cause : std::uint8_t {
  sloppy_list,  ///< A list has a blank line, or each of its patterns ends in a space.
  packed,       ///< A compressed file or an archive was searched as bytes.
  not_utf8,     ///< A pattern is not ASCII, and either the text or the list is not UTF-8.
  near_miss,    ///< A pattern is not ASCII, and a more lenient finder matches more.
};

/// Keeps the first hint for each cause.
class HintLog {
 public:
  void add(Cause cause, std::string_view file, std::string_view advice);
  /// Takes in the log of later files.
  void add(const HintLog& later);
  /// Prints the hints that have not been printed yet, after what standard output holds.
  void print();

 private:
  struct Hint {
    std::string message;
    bool printed = false;
  };
  std::array<Hint, 4> hints_;
};

/// Finds out whether a more lenient finder matches more of the patterns beyond ASCII. Threads may share it.
class NearMisses {
 public:
  /// Says whether a match in these lines counts, as under -x. If it is empty, each does.
  using MatchFilter = std::function<bool(std::string_view, const Match&)>;

  /// `options` and `filter` say how the search itself matches. With no lists, nothing is looked at.
  /// `non_utf8_source` names the first list, or other source of patterns, that is not UTF-8, if there is one.
  NearMisses(const std::vector<const detail::PatternList*>& lists, const Options& options, MatchFilter filter,
             std::string non_utf8_source = {});

  [[nodiscard]] const std::string& non_utf8_source() const { return non_utf8_source_; }
  [[nodiscard]] bool has_patterns() const { return !patterns_.empty(); }
  /// Whether lines of ASCII matter too, as they do for a pattern with a no-break space.
  [[nodiscard]] bool may_lie_in_ascii() const { return may_lie_in_ascii_; }

  /// The advice that finds more matches in these lines, or empty.
  [[nodiscard]] std::string_view cure_for(std::string_view lines) const;

 private:
  enum Leniency { exact, canonical, compatible, spaced, leniencies };

  [[nodiscard]] std::size_t count(Leniency leniency, std::string_view lines) const;

  std::vector<std::string> patterns_;
  Options options_;
  MatchFilter filter_;
  std::string non_utf8_source_;
  bool may_lie_in_ascii_ = false;
  // Each finder is built when it is first needed, which on a text of ASCII is never.
  std::array<Lazy<Finder>, leniencies> finders_;
};

/// Looks for the causes `not_utf8` and `near_miss` in one text. Its arguments must outlive it.
class TextObserver {
 public:
  TextObserver(const NearMisses& near_misses, const io::Input& input, std::string_view name, HintLog& log);

  /// Takes the chunks in order, with margins of a character. A second reading of the text is passed over.
  void look_at(const io::Chunk& chunk);
  /// Takes text that is searched in place of the input's own bytes, such as a decoded field.
  void look_at(std::string_view text);

 private:
  const NearMisses& near_misses_;
  std::string_view name_;
  HintLog& log_;
  std::uint64_t seen_to_ = 0;
  std::size_t sample_left_;
};

}  // namespace dowse::cli
