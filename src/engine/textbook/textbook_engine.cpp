#include "engine/textbook/textbook_engine.hpp"

#include <algorithm>
#include <vector>

#include <dowse/classic.hpp>

namespace dowse::detail {
namespace {

// The number of positions that are searched at a time. All their occurrences are held at once.
constexpr std::size_t textbook_block = 16 << 10;

// Appends every occurrence in `text`, in any order. Threads may share such a function.
using FindAll = std::function<void(std::string_view text, std::vector<Match>& found)>;
using Strings = std::vector<std::string_view>;

template <class Searcher>
FindAll one_by_one(const Strings& patterns) {
  return [searchers = std::vector<Searcher>(patterns.begin(), patterns.end())](std::string_view text,
                                                                               std::vector<Match>& found) {
    for (std::size_t index = 0; index < searchers.size(); ++index) {
      const std::size_t length = searchers[index].pattern().size();
      searchers[index].scan(text, [&](std::size_t at) { found.push_back({at, at + length, index}); });
    }
  };
}

template <class Searcher>
FindAll all_at_once(const Strings& patterns) {
  return [searcher = Searcher(patterns)](std::string_view text, std::vector<Match>& found) {
    searcher.scan(text, [&](Match match) { found.push_back(match); });
  };
}

FindAll rabin_karp(const Strings& patterns) {
  return patterns.size() == 1 ? one_by_one<classic::RabinKarp>(patterns)
                              : all_at_once<classic::RabinKarpSet>(patterns);
}

// The function that prepares each algorithm, in the order of `Algorithm`.
constexpr std::array<FindAll (*)(const Strings&), algorithm_catalogue.size()> preparers = {
    one_by_one<classic::Naive<>>,
    one_by_one<classic::Kmp<>>,
    one_by_one<classic::KmpDfa>,
    one_by_one<classic::BadCharacter>,
    one_by_one<classic::Horspool>,
    one_by_one<classic::BoyerMoore>,
    rabin_karp,
    one_by_one<classic::RabinKarpMonteCarlo>,
    one_by_one<classic::TwoWay>,
    all_at_once<classic::AhoCorasick>};

class TextbookEngine final : public Engine {
 public:
  TextbookEngine(const FindAll& find_all, Algorithm algorithm, std::size_t longest)
      : find_all_(find_all), algorithm_(algorithm), longest_(longest) {}

  void start(std::string_view text) override {
    text_ = text;
    block_end_ = 0;
  }

  std::size_t scan(std::size_t from, std::size_t to, MatchBuffer& found) override {
    if (from >= block_end_) search_block(from);
    to = std::min(to, block_end_);
    for (; next_ < occurrences_.size() && occurrences_[next_].begin < to; ++next_) {
      const Match& match = occurrences_[next_];
      if (found.full() && match.begin > found.back().begin) return match.begin;
      if (match.begin >= from) found.push_back(match);
    }
    return to;
  }

  [[nodiscard]] std::uint64_t work() const override { return work_; }
  [[nodiscard]] std::string engine_names() const override { return std::string(describe(algorithm_).name); }

 private:
  void search_block(std::size_t from) {
    block_end_ = from + std::max(textbook_block, longest_);
    const std::string_view block = text_.substr(from, block_end_ - from + longest_ - 1);
    work_ += block.size();
    next_ = 0;
    occurrences_.clear();
    find_all_(block, occurrences_);
    std::erase_if(occurrences_, [](const Match& match) { return match.begin == match.end; });
    for (Match& match : occurrences_) match = {from + match.begin, from + match.end, match.pattern};
    std::ranges::sort(occurrences_, InOrder());
    occurrences_.resize(select(occurrences_, every_occurrence));
  }

  const FindAll& find_all_;
  Algorithm algorithm_;
  std::size_t longest_;
  std::string_view text_;
  std::size_t block_end_ = 0;
  std::vector<Match> occurrences_;
  std::size_t next_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace

Plan::OtherEngine textbook_engine(Algorithm algorithm) {
  return [algorithm](const PatternSet& set) -> Plan::MakeEngine {
    Strings patterns(set.patterns().size());
    for (std::size_t id = 0; id < patterns.size(); ++id) patterns[id] = set.patterns()[id];
    return
        [algorithm, find_all = preparers[static_cast<std::size_t>(algorithm)](patterns),
         longest = set.longest()] { return std::make_unique<TextbookEngine>(find_all, algorithm, longest); };
  };
}

}  // namespace dowse::detail
