#include "tools/seq/search/searcher.hpp"

#include <string>
#include <vector>

#include "tools/seq/random_letters.hpp"
#include "tools/seq/search/matcher.hpp"

namespace dowse::seq {
namespace {

Motifs motifs_of(const std::vector<std::string>& list) {
  Settings settings;
  settings.motifs.assign(list.begin(), list.end());
  settings.literal_gaps = true;
  return Motifs(settings);
}

std::vector<Hit> all_hits(Searcher& searcher, std::string_view text, std::size_t limit) {
  std::vector<Hit> all;
  searcher.search(text, limit, [&](std::span<const Hit> hits) {
    all.insert(all.end(), hits.begin(), hits.end());
    return 0;
  });
  return all;
}

// What the letters mean is tested on the whole program, by an oracle that shares no code with it.
std::vector<Hit> naive_hits(const Queries& queries, std::string text, std::size_t limit) {
  queries.alphabet().normalize(text, text.data());
  std::vector<Hit> hits;
  std::string letters;
  for (Query query = 0; query < queries.size(); ++query) {
    queries.spell(query, letters);
    for (std::size_t begin = 0; begin < limit && begin + letters.size() <= text.size(); ++begin) {
      std::size_t mismatches = 0;
      for (std::size_t i = 0; i < letters.size() && mismatches <= queries.rules().mismatches; ++i) {
        mismatches += queries.alphabet().matched_by(letters[i]).has(text[begin + i]) ? 0 : 1;
      }
      if (mismatches <= queries.rules().mismatches) hits.emplace_back(begin, query);
    }
  }
  std::sort(hits.begin(), hits.end());
  return hits;
}

DOWSE_ON_EVERY_ISA(SeqSearch);

TEST_P(SeqSearch, EveryMethodFindsWhatTheNaiveSearchFinds) {
  RandomLetters random;
  std::size_t found = 0;
  for (std::size_t round = 0; round < 240 / thinning; ++round) {
    const bool protein = random.below(5) == 0;
    const std::string_view alphabet = protein
                                          ? "DNEQILBZX*k"
                                          : std::array{"AT", "AAAAAAAC", "ACGT", "ACGTacgtUNR-",
                                                       "ACGTACGTACGTACGTACGTACGTACGTACGTN"}[random.below(5)];
    const bool unknown = random.below(4) == 0;
    const std::string text = random.of(alphabet, 1 + random.below(unknown ? 300 : 2500));
    const Rules rules{.case_sensitive = random.below(4) == 0,
                      .codes = random.below(2) == 0 ? Codes::degenerate : Codes::literal,
                      .mismatches = std::array{0U, 0U, 1U, 2U, 3U, 4U, 7U, 8U, 21U}[random.below(9)],
                      .match_unknown = unknown};
    std::vector<std::string> list(1 + random.below(rules.match_unknown ? 40 : 6));
    for (std::string& motif : list) {
      motif =
          text.substr(random.below(text.size()), 1 + rules.mismatches + random.below(2 << random.below(7)));
      for (std::size_t changes = random.below(rules.mismatches + 3); changes > 0; --changes) {
        motif[random.below(motif.size())] = random.of(protein ? "XBJA" : "ACGTNNRYWB", 1)[0];
      }
    }
    const Motifs motifs = motifs_of(list);
    const Queries queries(motifs, protein ? Molecule::protein : Molecule::dna, rules);
    const std::size_t limit = text.size() - random.below(std::min<std::size_t>(text.size(), 20));
    const std::vector<Hit> expected = naive_hits(queries, text, limit);
    found += expected.size();
    for (const Method method : {Method::cheapest, Method::seeds, Method::spaced_seeds, Method::scan}) {
      const Plan plan(queries, {}, method);
      Searcher searcher(plan, std::size_t{unknown ? 4096U : 1U} << random.below(16));
      ASSERT_TRUE(all_hits(searcher, text, limit) == expected) << "round " << round;
    }
  }
  EXPECT_GT(found, 1000U);
}

TEST(SeqPlan, ExactMotifsGoToTheLibraryWholeAndVagueOnesToTheScan) {
  const Motifs motifs = motifs_of({"GATTACA", "A" + std::string(5000, 'N') + "C"});
  const Queries queries(motifs, Molecule::dna, {.codes = Codes::degenerate});
  const Plan plan(queries);
  EXPECT_EQ(plan.exact.value().pattern_count(), 2U);
  EXPECT_FALSE(plan.seeds);
  EXPECT_EQ(plan.scanned.queries, (std::vector<Query>{1, 3}));
}

TEST(SeqSearcher, HoldsFewHitsAtOnceWhereEveryPositionMatches) {
  const Motifs motifs = motifs_of({"A", "AA", "AN", "NNN"});
  const Queries queries(motifs, Molecule::dna, {.codes = Codes::degenerate, .both_strands = false});
  const Plan plan(queries);
  Searcher searcher(plan, 100);
  const std::string text(10000, 'A');
  std::size_t total = 0;
  searcher.search(text, text.size(), [&](std::span<const Hit> hits) {
    EXPECT_LE(hits.size(), 100 + motifs.size());
    total += hits.size();
    return 0;
  });
  EXPECT_EQ(total, 4 * text.size() - 4);
}

TEST(SeqSearcher, TurnsToTheScanInARepeatThatIsFullOfSeeds) {
  RandomLetters random;
  std::vector<std::string> list(40);
  for (std::string& motif : list) motif = std::string(200, 'A') + random.of("CG", 40);
  const Motifs motifs = motifs_of(list);
  const Queries queries(motifs, Molecule::dna, {.mismatches = 1});
  const Plan plan(queries);
  ASSERT_TRUE(plan.seeds);
  const std::string text = list[3] + std::string(100000, 'A') + list[7];
  Searcher searcher(plan);
  EXPECT_TRUE(all_hits(searcher, text, text.size()) == (std::vector<Hit>{{0, 3}, {100240, 7}}));
  // Verifying every place would take over ten thousand for each letter.
  EXPECT_LT(searcher.verifying_work(), 100 * text.size());
}

std::vector<std::string> guides(RandomLetters& random, const std::string& left, const std::string& right) {
  std::vector<std::string> list(3000);
  for (std::string& motif : list) motif.append(left).append(random.of("ACGT", 20)).append(right);
  return list;
}

TEST(SeqSearcher, AFlankThatAllMotifsShareIsNotWhereTheyAreSought) {
  RandomLetters random;
  for (const auto& [left, right] : {std::pair{24, 0}, {0, 24}, {12, 12}, {40, 30}}) {
    const std::vector<std::string> list = guides(random, random.of("ACGT", left), random.of("ACGT", right));
    const Motifs motifs = motifs_of(list);
    const Queries queries(motifs, Molecule::dna, {.mismatches = 2});
    constexpr std::size_t reads = 300;
    std::string text;
    for (std::size_t read = 0; read < reads; ++read) text.append(list[read]).append(random.of("ACGT", 30));
    for (const Method method : {Method::cheapest, Method::seeds}) {
      const Plan plan(queries, {}, method);
      Searcher searcher(plan);
      EXPECT_EQ(all_hits(searcher, text, text.size()).size(), reads);
      // A seed in the flank would make every motif a candidate in every read.
      EXPECT_LT(searcher.verifying_work(), reads * list.size() * Plan::candidate_cost / 5)
          << left << ' ' << right;
    }
  }
}

TEST(SeqPlan, AGuideLibraryGetsSpacedSeedsAndOneShortMotifDoesNotSpoilThem) {
  RandomLetters random;
  std::vector<std::string> list = guides(random, "", "");
  list.emplace_back("GATC");
  const Motifs motifs = motifs_of(list);
  const Queries queries(motifs, Molecule::dna, {.mismatches = 2});
  const Plan plan(queries);
  EXPECT_TRUE(plan.spaced_seeds);
  EXPECT_EQ(plan.scanned.queries.size(), 2U);
}

TEST_P(SeqSearch, ThePrefilterPassesEveryAddedWordAndFewOthers) {
  for (const std::size_t count : {1U, 63U, 64U, 513U, 40000U}) {
    const auto word_at = [](std::size_t i) { return mix(mix(i + 1)); };
    WordPrefilter prefilter(count);
    prefilter.add(count, word_at);
    std::size_t added = 0;
    std::size_t others = 0;
    prefilter.for_each_passing(2 * count + 1000, word_at,
                               [&](std::size_t i) { ++(i == added && i < count ? added : others); });
    EXPECT_EQ(added, count);
    EXPECT_LT(others, (count + 1000) / 30);
  }
}

TEST(SeqCounts, AFlankThatAllMotifsShareIsNotCountedForEachOfThemInEachRead) {
  RandomLetters random;
  const std::vector<std::string> list = guides(random, random.of("ACGT", 40), random.of("ACGT", 40));
  RecordBatch batch;
  for (const std::string& motif : list) {
    const std::uint32_t begin = size_of(batch.letters);
    batch.letters.append(motif);
    batch.segments.push_back({begin, size_of(batch.letters), size_of(batch.letters)});
  }
  // The longer k-mers are not packed.
  for (const auto& [length, best] : {std::pair{31U, false}, {31U, true}, {33U, false}, {33U, true}}) {
    Settings settings;
    settings.motifs.assign(list.begin(), list.end());
    settings.rules.kmer_length = length;
    settings.counts = true;
    settings.best = best;
    const Motifs motifs(settings);
    const MotifIndex index(motifs, Molecule::dna, settings.rules, settings);
    Matcher matcher(index, settings);
    std::size_t hits = 0;
    matcher.for_each_match(batch, [&](const Segment&, Hit) { return ++hits > 0; });
    EXPECT_LE(hits, batch.letters.size());

    SetTally tally;
    std::vector<std::uint64_t> counts(list.size());
    matcher.for_each_record(batch, [&](const Segment&, std::span<const Hit> own) {
      std::vector<NameSet> sets;
      for (const Hit hit : own) sets.push_back(matcher.name_sets().of(hit.query()));
      sets.resize(matcher.name_sets().arrange(sets));
      tally.add(matcher.name_sets(), sets, counts);
    });
    tally.flush(counts);
    EXPECT_EQ(counts, std::vector<std::uint64_t>(list.size(), list.size()));
    EXPECT_LT(tally.work(), list.size() * list.size() / 8);
  }
}

}  // namespace
}  // namespace dowse::seq
