// Checks one search against the oracle through every way of asking. The tests and the fuzzer share it.
#pragma once

#include <cstddef>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/dowse.hpp>

#include "engine/guarded_text.hpp"
#include "engine/normal_oracle.hpp"
#include "engine/oracle.hpp"
#include "engine/planner/plan.hpp"
#include "engine/search/search.hpp"
#include "engine/search/streams.hpp"
#include "simd/isa.hpp"

namespace dowse::test {

using detail::Overrides;
using oracle::Patterns;

inline constexpr Mode all_modes[] = {Mode::leftmost_longest, Mode::leftmost_first, Mode::overlapping};
inline constexpr Case all_cases[] = {Case::sensitive, Case::ascii, Case::unicode};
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
    const detail::MatchSink sink(on_match);
    cost.work +=
        (eager ? feed_eagerly(stream, chunk, end, sink) : feed_in_order(stream, settled, chunk, end, sink))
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

  Contract(Patterns patterns, Options options, Overrides overrides = {})
      : patterns_(std::move(patterns)),
        options_(options),
        overrides_(overrides),
        finder_(make_finder(patterns_, options, overrides)),
        cursor_(finder_),
        stream_(finder_) {}

  [[nodiscard]] std::vector<Match> occurrences(std::string_view text) const {
    return options_.normalize == Normalize::none ? oracle::occurrences(text, patterns_, options_)
                                                 : oracle::normalized_occurrences(text, patterns_, options_);
  }

  /// Empty if all is well, else what went wrong. `all` is `occurrences(text)`. `dice` picks the guard page,
  /// the place to resume from, and the stream's chunks.
  std::string fault(std::string_view text, const std::vector<Match>& all, std::size_t dice) {
    const std::vector<Match> expected = oracle::select(all, options_.mode);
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
    std::vector<Match> first = oracle::select(all, options_.mode, from);
    first.resize(std::min<std::size_t>(first.size(), 1));
    std::vector<Match> found;
    if (const std::optional<Match> match = finder_.find(guarded, from)) found.push_back(*match);
    if (found != first) return report("find from " + std::to_string(from), text, found, first);

    const std::size_t chunk = 1 + dice / 6 % (dice % 3 == 0 ? text.size() + 1 : 3 + text.size() / 16);
    found = streamed(text, chunk, chunk);
    return found == expected ? "" : report("stream by " + std::to_string(chunk), text, found, expected);
  }

  std::string fault(std::string_view text, std::size_t dice) { return fault(text, occurrences(text), dice); }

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
        << static_cast<int>(options_.normalize) << ", method " << static_cast<int>(overrides_.method)
        << ", block " << overrides_.block << ", alternate " << overrides_.alternate << "\ntext "
        << quoted(text) << "\npatterns (" << patterns_.size() << ')';
    for (std::size_t i = 0; i < patterns_.size() && i < 8; ++i) out << ' ' << quoted(patterns_[i]);
    const auto [wrong, right] = std::mismatch(found.begin(), found.end(), expected.begin(), expected.end());
    if (wrong != found.end()) out << "\nfound " << *wrong;
    if (right != expected.end()) out << "\nexpected " << *right;
    return out.str();
  }

  Patterns patterns_;
  Options options_;
  Overrides overrides_;
  Finder finder_;
  detail::Cursor cursor_;
  Stream stream_;
};

}  // namespace dowse::test
