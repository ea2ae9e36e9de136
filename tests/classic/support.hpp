// Oracles, inputs and an observer for the tests of the textbook algorithms.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <dowse/classic.hpp>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace dowse::classic::test {

using Offsets = std::vector<std::size_t>;
using Strings = std::vector<std::string>;

inline Offsets occurrences(std::string_view text, std::string_view pattern) {
  Offsets all;
  for (std::size_t at = 0; at + pattern.size() <= text.size(); ++at) {
    if (text.substr(at, pattern.size()) == pattern) all.push_back(at);
  }
  return all;
}

inline std::vector<Match> occurrences(std::string_view text, const Strings& patterns) {
  std::vector<Match> all;
  for (std::size_t end = 0; end <= text.size(); ++end) {
    for (std::size_t begin = 0; begin <= end; ++begin) {
      const auto found = std::find(patterns.begin(), patterns.end(), text.substr(begin, end - begin));
      if (found != patterns.end())
        all.push_back({begin, end, static_cast<std::size_t>(found - patterns.begin())});
    }
  }
  return all;
}

/// Every string of up to `longest` letters, the empty one included.
inline Strings all_strings(std::string_view alphabet, std::size_t longest) {
  Strings all{""};
  for (std::size_t i = 0; all[i].size() < longest; ++i) {
    for (const char letter : alphabet) all.push_back(all[i] + letter);
  }
  return all;
}

inline std::string random_string(std::mt19937& random, std::string_view alphabet, std::size_t length) {
  std::string letters(length, ' ');
  for (char& letter : letters) letter = alphabet[random() % alphabet.size()];
  return letters;
}

/// Pieces of the pattern with a few stray letters between them: full of near misses.
inline std::string text_like(std::mt19937& random, const std::string& pattern, std::string_view alphabet) {
  std::string text;
  for (int piece = 0; piece < 12; ++piece) {
    const std::size_t cut = random() % (pattern.size() + 1);
    text += random() % 2 == 0 ? pattern.substr(cut) : pattern.substr(0, cut);
    text += random() % 4 == 0 ? pattern : random_string(random, alphabet, random() % 2);
  }
  return text;
}

struct Log {
  void operator()(const Comparison& event) {
    ++work;
    const std::size_t at = event.text_index - event.pattern_index;
    if (alignments.empty() || alignments.back() != at) alignments.push_back(at);
  }
  void operator()(const Transition& /*event*/) { ++work; }
  void operator()(const WindowHash& event) { hashes.push_back(event.hash); }
  void operator()(const SpuriousHit& event) { spurious.push_back(event.begin); }

  std::size_t work = 0;
  Offsets alignments;
  Offsets spurious;
  std::vector<std::uint64_t> hashes;
};

struct Outcome : Log {
  Offsets matches;
};

Outcome run_all(const auto& searcher, std::string_view text) {
  Outcome run;
  run.matches = searcher.find_all(text, static_cast<Log&>(run));
  return run;
}

Outcome run_first(const auto& searcher, std::string_view text) {
  Outcome run;
  const std::size_t at = searcher.find(text, static_cast<Log&>(run));
  if (at != npos) run.matches = {at};
  return run;
}

}  // namespace dowse::classic::test
