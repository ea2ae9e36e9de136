// Checks one search against the oracle through every way of asking. The tests and the fuzzer share it.
#pragma once

#include <cstddef>
#include <optional>
#include <random>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/dowse.hpp>

#include "engine/guarded_text.hpp"
#include "engine/planner/plan.hpp"
#include "engine/rules_oracle.hpp"
#include "engine/search/search.hpp"
#include "engine/search/streams.hpp"
#include "simd/isa.hpp"

namespace dowse::test {

using detail::Overrides;
using oracle::Patterns;
using oracle::Table;

inline constexpr Mode all_modes[] = {Mode::leftmost_longest, Mode::leftmost_first, Mode::overlapping};
inline constexpr Case all_cases[] = {Case::sensitive, Case::ascii, Case::unicode};
inline constexpr Words all_words[] = {Words::unicode, Words::ascii, Words::spaced, Words::host};
inline constexpr Duplicates all_duplicates[] = {Duplicates::first, Duplicates::all};
inline constexpr Overrides::Method all_methods[] = {
    Overrides::Method::planned, Overrides::Method::teddy_or_probes,
    Overrides::Method::sample,  Overrides::Method::qgrams,
    Overrides::Method::trie,    Overrides::Method::levels,
    Overrides::Method::none};

inline std::vector<simd::Isa> supported_isas() {
  std::vector<simd::Isa> isas;
  for (std::size_t index = 0; index < simd::isa_count; ++index) {
    if (simd::supported(static_cast<simd::Isa>(index))) isas.push_back(static_cast<simd::Isa>(index));
  }
  return isas;
}

inline Finder make_finder(const Patterns& patterns, Options options, Overrides overrides = {}) {
  detail::PatternList list;
  for (const std::string& pattern : patterns) list.add(pattern);
  return detail::Plan::make_finder(std::move(list), options, overrides);
}

inline Finder finder_of_table(const Table& table, Options options, Overrides overrides = {}) {
  detail::PatternList list;
  for (const Pattern& row : table) list.add(row.text, {row.ignore_case, row.whole_words, row.words});
  return detail::Plan::make_finder(std::move(list), options, overrides);
}

/// A table whose patterns all follow the finder's options.
inline Table table_of(const Patterns& patterns) {
  Table table;
  for (const std::string& pattern : patterns) table.push_back({pattern});
  return table;
}

inline std::vector<Match> all_matches(const Finder& finder, std::string_view text) {
  Matches matches = finder.matches(text);
  return {matches.begin(), matches.end()};
}

struct StreamCost {
  std::size_t matches = 0;
  std::uint64_t work = 0;
};

/// Feeds `text` to a `Stream`, or an `EagerStream`, in chunks of `size` bytes.
inline StreamCost cost_of_stream(const Finder& finder, std::string_view text, std::size_t size,
                                 bool eager = false) {
  StreamCost cost;
  detail::StreamState stream{detail::Plan::shared(finder)};
  std::uint64_t settled = 0;
  const auto count = [&](Match /*match*/) { ++cost.matches; };
  const auto on_match = std::ref(count);
  const auto feed = [&](std::string_view chunk, bool end) {
    const auto count_piece = [&](std::string_view, std::uint64_t, std::span<Match> matches, std::size_t) {
      cost.matches += matches.size();
      return true;
    };
    cost.work += (eager ? feed_eagerly(stream, chunk, end, detail::MatchSink(on_match))
                        : feed_in_order(stream, settled, chunk, end, count_piece))
                     .work;
  };
  for (std::size_t at = 0; at < text.size(); at += size) feed(text.substr(at, size), false);
  feed({}, true);
  return cost;
}

/// A finder, and the means to check it.
class Contract {
 public:
  static constexpr std::size_t longest_text = 1 << 20;

  Contract(const Patterns& patterns, Options options, Overrides overrides = {})
      : Contract(options, table_of(patterns), overrides) {}

  /// The options come first here, so that a braced list of strings is never taken for a table.
  Contract(Options options, Table table, Overrides overrides = {})
      : table_(std::move(table)),
        options_(options),
        overrides_(overrides),
        finder_(finder_of_table(table_, options, overrides)),
        cursor_(finder_),
        stream_(finder_) {}

  /// Every occurrence of every pattern, whatever the mode and `Duplicates` are.
  [[nodiscard]] std::vector<Match> occurrences(std::string_view text) const {
    return oracle::table_occurrences(text, table_, options_);
  }

  /// The matches among `all` occurrences.
  [[nodiscard]] std::vector<Match> matches(const std::vector<Match>& all, std::size_t from = 0) const {
    return oracle::with_duplicates(oracle::select(all, options_.mode, from), options_.duplicates);
  }

  /// Empty if all is well, else what went wrong. `all` is `occurrences(text)`. `dice` picks the guard page,
  /// the positions to ask about, the streams' chunks, and which of the costlier checks are made.
  std::string fault(std::string_view text, const std::vector<Match>& all, std::size_t dice) {
    // The callers' dice go up in equal steps, which the multiplier keeps from favouring some of the checks.
    const std::size_t check = (dice * 0x9E3779B97F4A7C15 >> 32) % 4;
    const std::vector<Match> expected = matches(all);
    std::string fault = fault_in_searches(text, all, expected, dice);
    if (check == 0) return fault += fault_in_queries(text, all, dice);
    if (check == 1) return fault += fault_in_other_stream(text, expected, dice);
    return fault += fault_in_stream(text, expected, dice);
  }

  std::string fault(std::string_view text, std::size_t dice) { return fault(text, occurrences(text), dice); }

  /// As `fault`, but with all the checks.
  std::string any_fault(std::string_view text, std::size_t dice) {
    const std::vector<Match> all = occurrences(text);
    const std::vector<Match> expected = matches(all);
    return fault_in_searches(text, all, expected, dice) + fault_in_queries(text, all, dice) +
           fault_in_stream(text, expected, dice) + fault_in_other_stream(text, expected, dice);
  }

  /// Feeds an `EagerStream` with chunks of `next_size()` bytes. Each of the `expected` matches must come in
  /// the very call that makes it certain, and a call's matches must be in order.
  template <class NextSize>
  std::string fault_in_eager_stream(std::string_view text, const std::vector<Match>& expected,
                                    NextSize next_size) {
    if (!eager_) {
      eager_.emplace(finder_);
      waits_ = oracle::waits_of(table_, options_);
    }
    std::vector<std::size_t> ends;  // of the chunks
    while (ends.empty() || ends.back() < text.size())
      ends.push_back(std::min(text.size(), (ends.empty() ? 0 : ends.back()) + next_size()));
    std::vector<std::vector<Match>> due(ends.size() + 1);  // for each chunk, and last for `finish`
    const auto is_untimed = [](const oracle::Run& run) {
      return run.end - run.begin > oracle::longest_timed_run;
    };
    const bool is_timed = !options_.ignore_spacing || std::ranges::none_of(oracle::runs_of(text), is_untimed);
    for (const Match& match : expected) {
      const std::size_t size =
          !is_timed ? npos : oracle::size_when_certain(text, match, waits_[match.pattern], options_);
      due[std::lower_bound(ends.begin(), ends.end(), size) - ends.begin()].push_back(match);
    }
    std::string fault;
    std::vector<Match> found;
    const auto keep = [&](Match match) { found.push_back(match); };
    for (std::size_t call = 0, at = 0; call < due.size(); ++call) {
      const std::size_t begin = at;
      if (call < ends.size()) {
        at = ends[call];
        eager_->feed(space().place(text.substr(begin, at - begin), call % 2 == 0), keep);
      } else {
        eager_->finish(keep);
      }
      if (!is_timed && call < ends.size()) continue;
      if (!is_timed) found = oracle::in_order(found);
      if (fault.empty() && found != due[call])
        fault = report("eager feed of " + std::to_string(begin) + " to " + std::to_string(at), text, found,
                       due[call]);
      found.clear();
    }
    return fault;
  }

  /// Feeds `first` bytes, then `rest` at a time, each from memory that the next overwrites.
  std::vector<Match> streamed(std::string_view text, std::size_t first, std::size_t rest) {
    std::vector<Match> found;
    const auto keep = [&](Match match) { found.push_back(match); };
    for (std::size_t at = 0, size = first; at < text.size(); at += size, size = rest) {
      stream_.feed(space().place(text.substr(at, size), found.size() % 2 == 0), keep);
    }
    stream_.finish(keep);
    return found;
  }

 private:
  static std::vector<Match> listed(const std::optional<Match>& match) {
    return match ? std::vector{*match} : std::vector<Match>{};
  }

  static std::size_t chunk_size(std::string_view text, std::size_t dice) {
    return 1 + dice / 6 % (dice % 3 == 0 ? text.size() + 1 : 3 + text.size() / 16);
  }

  std::string fault_in_searches(std::string_view text, const std::vector<Match>& all,
                                const std::vector<Match>& expected, std::size_t dice) {
    const std::string_view guarded = space().place(text, dice % 2 == 0);
    if (const auto found = all_matches(finder_, guarded); found != expected) {
      return report("matches", text, found, expected);
    }
    if (finder_.count(guarded) != expected.size()) return report("count", text, {}, expected);
    if (finder_.contains(guarded) == expected.empty()) return report("contains", text, {}, expected);
    if (const auto found = by_cursor(guarded, dice % 5 == 0 ? 1 + dice % 7 : npos); found != expected) {
      return report("cursor", text, found, expected);
    }

    const std::size_t from = dice / 2 % (text.size() + 2);
    const std::vector<Match> later = matches(all, from);
    const auto first = later.empty() ? std::nullopt : std::optional(later.front());
    const std::optional<Match> found = finder_.find(guarded, from);
    return found == first ? ""
                          : report("find from " + std::to_string(from), text, listed(found), listed(first));
  }

  std::string fault_in_queries(std::string_view text, const std::vector<Match>& all, std::size_t dice) {
    const std::string_view guarded = space().place(text, dice % 2 == 0);
    const Match any = all.empty() ? Match{} : all[dice / 3 % all.size()];
    for (const std::size_t at : {dice / 2 % (text.size() + 2), std::size_t{any.begin}, npos}) {
      const auto best = oracle::best_at(all, options_.mode, at);
      if (const auto found = finder_.match_at(guarded, at); found != best)
        return report("match_at " + std::to_string(at), text, listed(found), listed(best));
      const auto last = oracle::last_match(all, options_.mode, at);
      if (const auto found = finder_.rfind(guarded, at); found != last)
        return report("rfind from " + std::to_string(at), text, listed(found), listed(last));
    }

    std::set<std::size_t> patterns;
    for (const Match& match : all) patterns.insert(match.pattern);
    if (const auto found = finder_.which(guarded); !std::ranges::equal(found, patterns))
      return report("which, with " + std::to_string(found.size()) + " patterns,", text, {}, {});

    const auto whole = oracle::whole_match(all, text, options_);
    if (const auto found = finder_.match_whole(guarded); found != whole)
      return report("match_whole", text, listed(found), listed(whole));
    // Few long texts are a pattern, but the bytes of an occurrence are.
    if (text.size() <= 16) return "";
    const std::string_view piece = text.substr(any.begin, any.end - any.begin);
    const auto first = oracle::whole_match(occurrences(piece), piece, options_);
    const auto found = finder_.match_whole(space().place(piece, dice % 2 == 0));
    return found == first ? "" : report("match_whole", piece, listed(found), listed(first));
  }

  std::string fault_in_stream(std::string_view text, const std::vector<Match>& expected, std::size_t dice) {
    const std::size_t chunk = chunk_size(text, dice);
    const std::vector<Match> found = streamed(text, chunk, chunk);
    return found == expected ? "" : report("stream by " + std::to_string(chunk), text, found, expected);
  }

  // An eager stream needs the overlapping mode, and replacing needs one of the others.
  std::string fault_in_other_stream(std::string_view text, const std::vector<Match>& expected,
                                    std::size_t dice) {
    const std::size_t chunk = chunk_size(text, dice);
    if (options_.mode != Mode::overlapping) return fault_in_replacing(text, expected, chunk);
    std::minstd_rand random(dice);
    return fault_in_eager_stream(text, expected, [&] { return random() % (chunk + 1); });
  }

  std::string fault_in_replacing(std::string_view text, const std::vector<Match>& expected,
                                 std::size_t chunk) {
    const auto name = [](std::size_t id) { return '<' + std::to_string(id) += '>'; };
    if (!replacements_) {
      Patterns names;
      while (names.size() < table_.size()) names.push_back(name(names.size()));
      replacer_.emplace(finder_, replacements_.emplace(names));
    }
    std::string wanted;
    std::size_t done = 0;
    for (const Match& match : oracle::with_duplicates(expected, Duplicates::first)) {
      wanted.append(text.substr(done, match.begin - done)).append(name(match.pattern));
      done = match.end;
    }
    wanted.append(text.substr(done));
    if (replace_all(space().place(text, chunk % 2 == 0), finder_, *replacements_) != wanted)
      return report("replace_all", text, {}, expected);
    std::string result;
    const auto write = [&](std::string_view piece) { result += piece; };
    for (std::size_t at = 0; at < text.size(); at += chunk)
      replacer_->feed(space().place(text.substr(at, chunk), true), write);
    replacer_->finish(write);
    return result == wanted ? "" : report("replacing by " + std::to_string(chunk), text, {}, expected);
  }

  // A short text gets to the engines for long ones only this way.
  std::vector<Match> by_cursor(std::string_view text, std::size_t wanted) {
    std::vector<Match> found;
    cursor_.reset(text);
    for (auto next = cursor_.next(wanted); !next.empty(); next = cursor_.next(wanted))
      found.insert(found.end(), next.begin(), next.end());
    return found;
  }

  static GuardedText& space() {
    static GuardedText space(longest_text);
    return space;
  }

  static std::string quoted(std::string_view bytes) {
    std::ostringstream out;
    out << '"' << std::oct;
    for (const unsigned char byte : bytes.substr(0, 200)) {
      byte >= ' ' && byte <= '~' ? out << byte : out << '\\' << +byte;
    }
    out << std::dec << "\"(" << bytes.size() << ')';
    return out.str();
  }

  [[nodiscard]] std::string report(const std::string& what, std::string_view text,
                                   const std::vector<Match>& found,
                                   const std::vector<Match>& expected) const {
    std::ostringstream out;
    out << what << " is wrong: isa " << static_cast<int>(simd::isa()) << ", mode "
        << static_cast<int>(options_.mode) << ", case " << static_cast<int>(options_.ignore_case)
        << ", words " << options_.whole_words << '/' << static_cast<int>(options_.words) << ", form "
        << static_cast<int>(options_.normalize) << ", duplicates " << static_cast<int>(options_.duplicates)
        << ", spacing " << options_.ignore_spacing << ", method " << static_cast<int>(overrides_.method)
        << ", block " << overrides_.block << ", alternate " << overrides_.alternate << "\ntext "
        << quoted(text) << "\npatterns (" << table_.size() << ')';
    for (std::size_t i = 0; i < table_.size() && i < 8; ++i) {
      const Pattern& row = table_[i];
      out << ' ' << quoted(row.text);
      if (row.ignore_case) out << " case " << static_cast<int>(*row.ignore_case);
      if (row.whole_words) out << " whole " << *row.whole_words;
      if (row.words) out << " words " << static_cast<int>(*row.words);
    }
    const auto [wrong, right] = std::mismatch(found.begin(), found.end(), expected.begin(), expected.end());
    if (wrong != found.end()) out << "\nfound " << *wrong;
    if (right != expected.end()) out << "\nexpected " << *right;
    return out.str() += '\n';
  }

  Table table_;
  Options options_;
  Overrides overrides_;
  Finder finder_;
  detail::Cursor cursor_;
  Stream stream_;
  // The rest is made on first need.
  std::optional<EagerStream> eager_;
  std::vector<oracle::Wait> waits_;
  std::optional<Replacements> replacements_;
  std::optional<ReplaceStream> replacer_;
};

}  // namespace dowse::test
