// Hints: lines on standard error that name a likely miss, its file and its cure. They only observe a search,
// and change neither its output nor its status.
//
//   cli::HintLog log;
//   const cli::NearMisses near_misses({&patterns}, options, {});      // once for a run
//   cli::TextObserver observer(near_misses, input, name, log);        // for each file
//   observer.look_at(chunk);                                          // for each chunk, in order
//   log.print();
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/find.hpp>
#include <dowse/finder.hpp>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "containers/lazy.hpp"
#include "io/encoding.hpp"
#include "io/input.hpp"
#include "io/output/output.hpp"
#include "io/parallel/chunks.hpp"
#include "text/fold.hpp"
#include "text/utf8.hpp"

namespace dowse::cli {

// A lenient search is several times slower than the search itself, so it gets a sample: this many bytes of
// each file's lines beyond ASCII, and this many of the patterns beyond ASCII.
inline constexpr std::size_t sample_size = std::size_t{256} << 10;
inline constexpr std::size_t max_sampled_patterns = 2000;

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
  void add(Cause cause, std::string_view file, std::string_view advice) {
    std::string& message = hints_[static_cast<std::size_t>(cause)].message;
    if (message.empty()) message = cli::format("{}: {}", file, advice);
  }

  /// Takes in the log of later files.
  void add(const HintLog& later) {
    for (std::size_t cause = 0; cause < hints_.size(); ++cause) {
      if (hints_[cause].message.empty()) hints_[cause] = later.hints_[cause];
    }
  }

  /// Prints the hints that have not been printed yet, after what standard output holds.
  void print() {
    for (auto& [message, printed] : hints_) {
      if (message.empty() || std::exchange(printed, true)) continue;
      io::standard_output().flush();
      report(message);
    }
  }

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
             std::string non_utf8_source = {})
      : options_(options), filter_(std::move(filter)), non_utf8_source_(std::move(non_utf8_source)) {
    options_.mode = Mode::leftmost_longest;
    detail::FoldedText normal;
    for (const detail::PatternList* list : lists) {
      if (detail::is_ascii(list->joined())) continue;
      for (std::size_t i = 0; i < list->size() && patterns_.size() < max_sampled_patterns; ++i) {
        if (detail::is_ascii((*list)[i])) continue;
        normal.assign(patterns_.emplace_back((*list)[i]), {.normalize = Normalize::compatible});
        may_lie_in_ascii_ = may_lie_in_ascii_ || detail::is_ascii(normal.text());
      }
    }
  }

  [[nodiscard]] const std::string& non_utf8_source() const { return non_utf8_source_; }
  [[nodiscard]] bool has_patterns() const { return !patterns_.empty(); }
  /// Whether lines of ASCII matter too, as they do for a pattern with a no-break space.
  [[nodiscard]] bool may_lie_in_ascii() const { return may_lie_in_ascii_; }

  /// The advice that finds more matches in these lines, or empty.
  [[nodiscard]] std::string_view cure_for(std::string_view lines) const {
    const std::size_t found = count(exact, lines);
    // Under ASCII's case rule, a normal form would also match É with é, which is no matter of forms.
    const bool tries_forms =
        options_.normalize < Normalize::compatible && options_.ignore_case != Case::ascii;
    if (tries_forms && count(compatible, lines) > found) {
      return count(canonical, lines) > found
                 ? "it has a pattern with its accents stored in another way; --normalize finds that"
                 : "it has a pattern with a no-break space, a ligature or the like; --normalize=compatible "
                   "finds that";
    }
    if (options_.whole_words && options_.words == Words::unicode && count(spaced, lines) > found)
      return "-w rejected a match beside a letter of a script without spaces; --spaced-words accepts it";
    return {};
  }

 private:
  enum Leniency { exact, canonical, compatible, spaced, leniencies };

  [[nodiscard]] std::size_t count(Leniency leniency, std::string_view lines) const {
    const Finder& finder = finders_[leniency].get([&] {
      Options options = options_;
      if (leniency == canonical) options.normalize = std::max(options.normalize, Normalize::canonical);
      if (leniency == compatible) options.normalize = std::max(options.normalize, Normalize::compatible);
      if (leniency == spaced) options.words = Words::spaced;
      return Finder::any_of(patterns_, options);
    });
    if (!filter_) return finder.count(lines);
    std::size_t found = 0;
    for (const Match& match : finder.matches(lines)) found += filter_(lines, match) ? 1 : 0;
    return found;
  }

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
  TextObserver(const NearMisses& near_misses, const io::Input& input, std::string_view name, HintLog& log)
      : near_misses_(near_misses),
        name_(name),
        log_(log),
        sample_left_(near_misses.has_patterns() && !io::is_binary(input.head()) ? sample_size : 0) {}

  /// Takes the chunks in order, with margins of a character. A second reading of the text is passed over.
  void look_at(const io::Chunk& chunk) {
    if (sample_left_ == 0 || chunk.offset < seen_to_) return;
    seen_to_ = chunk.offset + chunk.text.size();
    look_at(chunk.whole_characters());
  }

  /// Takes text that is searched in place of the input's own bytes, such as a decoded field.
  void look_at(std::string_view text) {
    // The sample is a copy, since a chunk that is searched in place may change.
    std::string sample;
    for (std::string_view rest = text; sample.size() < sample_left_;) {
      const std::size_t at = near_misses_.may_lie_in_ascii() ? 0 : detail::ascii_prefix(rest);
      if (at == rest.size()) break;
      const std::string_view line = io::take_line(rest, at);
      // A list that shares a legacy encoding with the text finds its bytes, and needs no hint.
      const std::string& source = near_misses_.non_utf8_source();
      if (source.empty() && !io::is_utf8_line(line) && !io::is_binary(line)) {
        log_.add(
            Cause::not_utf8, name_,
            "this text is not UTF-8; name its encoding with --encoding, or with --fallback-encoding among "
            "UTF-8 files");
      } else if (!source.empty() && detail::is_utf8(line)) {
        log_.add(Cause::not_utf8, source,
                 "it is not UTF-8, unlike the text; name its encoding with --fallback-encoding, or with "
                 "--encoding if all texts share it");
      }
      sample += line;
    }
    sample_left_ -= std::min(sample_left_, sample.size());
    const std::string_view cure = sample.empty() ? "" : near_misses_.cure_for(sample);
    if (!cure.empty()) log_.add(Cause::near_miss, name_, cure);
  }

 private:
  const NearMisses& near_misses_;
  std::string_view name_;
  HintLog& log_;
  std::uint64_t seen_to_ = 0;
  std::size_t sample_left_;
};

}  // namespace dowse::cli
