#include "tools/grep/textbook.hpp"

#include <dowse/classic.hpp>

#include "cli/parse.hpp"
#include "cli/spelling.hpp"

namespace dowse::grep {
namespace {

template <class Algorithm>
FindAll one_by_one(const std::vector<std::string>& patterns) {
  std::vector<Algorithm> searchers;
  searchers.reserve(patterns.size());
  for (const std::string& pattern : patterns) searchers.emplace_back(pattern);
  return [searchers = std::move(searchers)](std::string_view text, std::vector<Match>& found) {
    for (std::size_t index = 0; index < searchers.size(); ++index) {
      const std::size_t length = searchers[index].pattern().size();
      searchers[index].scan(text, [&](std::size_t at) { found.push_back({at, at + length, index}); });
    }
  };
}

template <class Algorithm>
FindAll all_at_once(const std::vector<std::string>& patterns) {
  return [searcher = Algorithm(patterns)](std::string_view text, std::vector<Match>& found) {
    searcher.scan(text, [&](Match match) { found.push_back(match); });
  };
}

FindAll rabin_karp(const std::vector<std::string>& patterns) {
  return patterns.size() == 1 ? one_by_one<classic::RabinKarp>(patterns)
                              : all_at_once<classic::RabinKarpSet>(patterns);
}

struct NamedAlgorithm {
  std::string_view name;
  FindAll (*prepare)(const std::vector<std::string>&);
};

constexpr NamedAlgorithm algorithms[] = {
    {"naive", one_by_one<classic::Naive<>>},
    {"kmp", one_by_one<classic::Kmp<>>},
    {"kmp-dfa", one_by_one<classic::KmpDfa>},
    {"bad-character", one_by_one<classic::BadCharacter>},
    {"horspool", one_by_one<classic::Horspool>},
    {"boyer-moore", one_by_one<classic::BoyerMoore>},
    {"rabin-karp", rabin_karp},
    {"rabin-karp-monte-carlo", one_by_one<classic::RabinKarpMonteCarlo>},
    {"two-way", one_by_one<classic::TwoWay>},
    {"aho-corasick", all_at_once<classic::AhoCorasick>},
};

const NamedAlgorithm& algorithm_named(std::string_view name) {
  for (const NamedAlgorithm& algorithm : algorithms) {
    if (algorithm.name == name) return algorithm;
  }
  cli::refuse_choice(name, cli::split(algorithm_names()));
}

}  // namespace

std::string_view algorithm_names() {
  static const std::string names = [] {
    std::string list;
    for (const NamedAlgorithm& algorithm : algorithms)
      list.append(list.empty() ? "" : " ").append(algorithm.name);
    return list;
  }();
  return names;
}

void check_algorithm(std::string_view name) {
  algorithm_named(name);
}

FindAll prepare_textbook(std::string_view name, const std::vector<std::string>& patterns) {
  return algorithm_named(name).prepare(patterns);
}

}  // namespace dowse::grep
