// Every short pattern against every short text, on every engine and instruction set.
#include <deque>

#include "engine/every_isa.hpp"
#include "engine/inputs.hpp"

namespace dowse::test {
namespace {

DOWSE_ON_EVERY_ISA(Exhaustive);

using Method = Overrides::Method;

void check_all(const std::vector<Table>& lists, const Strings& texts, Options options,
               std::initializer_list<Overrides> engines) {
  std::size_t dice = 0;
  for (std::size_t list = 0; list < lists.size(); list += thinning | 1) {
    std::deque<Contract> contracts;
    for (const Mode mode : all_modes) {
      options.mode = mode;
      for (const Overrides& engine : engines) contracts.emplace_back(options, lists[list], engine);
    }
    for (const std::string& text : texts) {
      const std::vector<Match> all = contracts.front().occurrences(text);
      for (Contract& contract : contracts) ASSERT_EQ(contract.fault(text, all, dice += 7), "");
    }
  }
}

// Every list of `size` of the patterns, each with any of the rules.
std::vector<Table> lists_of(const Strings& patterns, std::size_t size, const Table& rules = Table(1)) {
  std::vector<Table> lists(1);
  for (std::size_t i = 0; i < size; ++i) {
    for (const Table& list : std::exchange(lists, {})) {
      for (const std::string& pattern : patterns) {
        for (const Pattern& rule : rules) lists.emplace_back(list).emplace_back(rule).text = pattern;
      }
    }
  }
  return lists;
}

// The lists that fall to the instruction set in use.
std::vector<Table> share_of(const std::vector<Table>& lists) {
  std::vector<Table> share;
  for (std::size_t list = 0; list < lists.size(); ++list) {
    if (is_this_isas_turn(list)) share.push_back(lists[list]);
  }
  return share;
}

TEST_P(Exhaustive, FindAndRfindAgreeWithStringView) {
  GuardedText text_space(16);
  GuardedText pattern_space(16);
  for (const auto& [letters, longest] :
       {std::pair{Strings{"a", "b"}, 9}, {Strings{{'\0'}, "a", "\xFF"}, 6}}) {
    const Strings patterns = all_strings(letters, longest / 2 + 1);
    std::size_t dice = 0;
    for (const std::string& whole : all_strings(letters, longest - thinning / 4)) {
      const std::string_view text = text_space.place(whole, ++dice % 2 == 0);
      for (const std::string& wanted : patterns) {
        const std::string_view pattern = pattern_space.place(wanted, ++dice % 3 != 0);
        const std::size_t from = dice % (text.size() + 3);
        ASSERT_EQ(find(text, pattern), text.find(pattern)) << text << " / " << pattern;
        ASSERT_EQ(rfind(text, pattern), text.rfind(pattern)) << text << " / " << pattern;
        ASSERT_EQ(find(text, pattern, from), text.find(pattern, from)) << text << " / " << pattern;
        ASSERT_EQ(rfind(text, pattern, from), text.rfind(pattern, from)) << text << " / " << pattern;
      }
    }
  }
}

TEST_P(Exhaustive, OnePatternOverTwoLetters) {
  const Strings letters{"a", "b"};
  check_all(lists_of(all_strings(letters, 5), 1), all_strings(letters, 8), {}, {{}, {Method::none}});
}

TEST_P(Exhaustive, OnePatternOverThreeLetters) {
  const Strings letters{{'\0'}, "a", "\x80"};
  check_all(lists_of(all_strings(letters, 4), 1), all_strings(letters, 5), {}, {{}, {Method::none}});
}

TEST_P(Exhaustive, TwoPatternsOverTwoLetters) {
  const Strings letters{"a", "b"};
  check_all(lists_of(all_strings(letters, 3), 2), all_strings(letters, 5), {},
            {{Method::teddy_or_probes},
             {Method::sample},
             {Method::levels},
             {Method::none, 2},
             {Method::trie, 1, true}});
}

TEST_P(Exhaustive, ThreePatternsAsWholeWords) {
  const Strings letters{"a", " "};
  check_all(lists_of(all_strings(letters, 2), 3), all_strings(letters, 5), {.whole_words = true},
            {{}, {Method::none}});
}

// The three bytes of the Kelvin sign, which folds to `k`: in every order, they make valid, cut and stray
// bytes.
TEST_P(Exhaustive, PiecesOfALetterThatShrinks) {
  const Strings letters{"k", "\xE2", "\x84\xAA"};
  for (const Options options : {Options{.whole_words = true},
                                {.ignore_case = Case::unicode},
                                {.ignore_case = Case::unicode, .whole_words = true}}) {
    check_all(share_of(lists_of(all_strings(letters, 2), 2)), all_strings(letters, 3), options,
              {{Method::planned, 1}, {Method::levels}, {Method::none}});
  }
}

TEST_P(Exhaustive, TwoPatternsWithRulesOfTheirOwn) {
  const Table rules{{""}, {"", Case::ascii}, {"", Case::sensitive, true}, {"", Case::unicode, true}};
  for (const Duplicates duplicates : all_duplicates) {
    check_all(share_of(lists_of({"", "a", "A", "aA", "aa", "a "}, 2, rules)), all_strings({"a", "A", " "}, 4),
              {.duplicates = duplicates}, {{}});
  }
}

TEST_P(Exhaustive, NamesAndAddressesAsHosts) {
  const Strings letters{"1", "-", ".", ":"};
  check_all(share_of(lists_of(all_strings(letters, 3), 1)), all_strings(letters, 5),
            {.whole_words = true, .words = Words::host}, {{}});
  check_all(share_of(lists_of({"", "1", ".1", "1.", "-", ".-", "::", "::1", ":::"}, 2)),
            all_strings(letters, 4), {.whole_words = true, .words = Words::host}, {{}, {Method::none}});
}

}  // namespace
}  // namespace dowse::test
