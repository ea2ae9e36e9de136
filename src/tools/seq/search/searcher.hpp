// Carries out a plan on a text, one block at a time. Each method of the plan adds its hits for the block, and
// the hits are then sorted and handed over. Where a block has too many hits, it is searched again at half the
// size, so memory stays bounded even if every query matches at every position.
#pragma once

#include <memory>

#include "containers/buffer.hpp"
#include "engine/search/search.hpp"
#include "tools/seq/search/bit_scan.hpp"
#include "tools/seq/search/plan.hpp"

namespace dowse::seq {

/// A searcher serves one thread, and keeps its buffers from text to text.
class Searcher {
 public:
  /// `plan` must outlive the searcher, which holds about `max_hits` hits at once, and one for each query.
  explicit Searcher(const Plan& plan, std::size_t max_hits = std::size_t{1} << 15)
      : plan_(plan), queries_(plan.queries), scan_(queries_), max_hits_(max_hits + queries_.size()) {
    if (plan.exact) exact_.emplace(*plan.exact);
    if (plan.seeds) seeds_.emplace(*plan.seeds);
  }

  /// Gives `use` the hits in `letters` that begin before `limit`.
  void search(std::string_view letters, std::size_t limit, const UseHits& use) {
    for (std::size_t from = 0; from < limit;) {
      positions_ = std::min(block_size_, limit - from);
      if (plan_.kmers) {
        from = plan_.kmers->search(letters, from, from + positions_, packed_, use);
        continue;
      }
      search_block(letters.substr(from, positions_ + queries_.longest() - 1));
      if (has_too_many()) {
        block_size_ = positions_ / 2;
        continue;
      }
      if (positions_ == block_size_ && hits_.size() < max_hits_ / 4)
        block_size_ = std::min(max_block_size_, 2 * block_size_);
      if (!std::is_sorted(hits_.begin(), hits_.end())) std::sort(hits_.begin(), hits_.end());
      // A match is found once for each seed that it leaves intact, and for each base that its Ns may be.
      hits_.erase(std::unique(hits_.begin(), hits_.end()), hits_.end());
      for (Hit& hit : hits_) hit = {from + hit.begin(), hit.query()};
      from = std::max(from + positions_, use(hits_));
    }
  }

  /// What verifying candidates has cost so far, in the plan's units.
  [[nodiscard]] std::uint64_t verifying_work() const { return verifying_work_; }

 private:
  static constexpr std::size_t word_size = 8;

  // Each method may give up on a block once this holds. A block of one position is always searched in full.
  [[nodiscard]] bool has_too_many() const { return hits_.size() > max_hits_ && positions_ > 1; }

  // Sets `hits_` to the hits that begin at the first `positions_` of `letters`, in any order.
  void search_block(std::string_view letters) {
    text_.reserve(letters.size() + word_size);
    text_.resize(letters.size());
    queries_.alphabet().normalize(letters, text_.data());
    std::memset(text_.data() + letters.size(), 0, word_size);
    scan_.reset(text_.view(), positions_);
    hits_.clear();
    if (exact_) find_exact();
    if (!plan_.seeded.queries.empty()) find_by_seeds();
    if (searches_substitutions_) return;
    scan_for(plan_.scanned);
    if (plan_.substitutes_unknown) find_near_unknown();
  }

  void find_exact() {
    exact_->reset(text_.view(), 0, positions_);
    for (auto matches = exact_->next(); !matches.empty(); matches = exact_->next()) {
      for (const Match& match : matches) hits_.emplace_back(match.begin, plan_.exact_queries[match.pattern]);
      if (has_too_many()) return;
    }
  }

  void scan_for(const SpelledQueries& list) {
    for (std::size_t i = 0; i < list.queries.size() && !has_too_many(); ++i)
      scan_.find(list.queries[i], list.letters[i], hits_);
  }

  void find_by_seeds() {
    const auto hits_before = std::ssize(hits_);
    const double max_work = static_cast<double>(verifying_work_) +
                            plan_.budget_per_letter * static_cast<double>(positions_ + queries_.longest());
    const auto verify = [&](std::span<const Candidate> candidates, std::uint64_t work) {
      verifying_work_ += work + candidates.size() * Plan::candidate_cost;
      for (const auto [owner, begin] : candidates) {
        __builtin_prefetch(plan_.plain_letters(owner).data());
        __builtin_prefetch(&plan_.seeded.queries[owner]);
      }
      for (const auto [owner, begin] : candidates) {
        if (matches_at(begin, owner)) hits_.emplace_back(begin, plan_.seeded.queries[owner]);
      }
      return !has_too_many() && static_cast<double>(verifying_work_) <= max_work;
    };
    if (plan_.spaced_seeds) packed_.assign(text_.view());
    if ((!seeds_ || find_pigeonhole_seeds(verify)) &&
        (!plan_.spaced_seeds || plan_.spaced_seeds->search(packed_, positions_, verify)))
      return;
    if (has_too_many()) return;
    // The budget is spent: in a repeat, seeds that are rare elsewhere occur at every position.
    hits_.erase(hits_.begin() + hits_before, hits_.end());
    scan_for(plan_.seeded);
  }

  // As `SpacedSeeds::search`, for the seeds that the library finds.
  bool find_pigeonhole_seeds(const SpacedSeeds::Verify& verify) {
    constexpr std::size_t candidates_at_once = 256;
    std::vector<Candidate> candidates;
    seeds_->reset(text_.view());
    for (auto matches = seeds_->next(); !matches.empty(); matches = seeds_->next()) {
      for (const Match& match : matches) {
        const auto [owner, offset] = plan_.seed_places[match.pattern];
        // A query that would begin before the block wraps round to beyond its end.
        const std::size_t begin = match.begin - offset;
        if (begin < positions_) candidates.push_back({owner, static_cast<std::uint32_t>(begin)});
        if (candidates.size() < candidates_at_once) continue;
        if (!verify(candidates, 0)) return false;
        candidates.clear();
      }
    }
    return verify(candidates, 0);
  }

  // Counts the mismatches of a query's plain letters eight at a time, which rules out most candidates, and
  // only then looks at its IUPAC codes. Both the text and the query have a word to spare after them.
  bool matches_at(std::size_t begin, std::uint32_t owner) {
    constexpr std::uint64_t each_byte = 0x0101010101010101;
    const std::string_view plain = plan_.plain_letters(owner);
    if (plain.size() > text_.size() - begin) return false;
    const std::uint32_t allowed = queries_.rules().mismatches;
    std::size_t mismatches = 0;
    std::size_t at = 0;
    // The loop can end only after every second word: most candidates fail there, so the branch is
    // predictable.
    for (; at < plain.size() && (at % (2 * word_size) != 0 || mismatches <= allowed); at += word_size) {
      const auto word = simd::load<std::uint64_t>(plain.data() + at);
      const std::uint64_t difference =
          (simd::load<std::uint64_t>(text_.data() + begin + at) ^ word) & 127 * each_byte;
      // Adding 127 carries into the top bit of just those bytes that differ. A code has that bit set in
      // `word`.
      const std::uint64_t differing = ((difference + 127 * each_byte) & ~word) >> 7 & each_byte;
      mismatches +=
          (differing & simd::low_bits(8 * std::min(word_size, plain.size() - at))) * each_byte >> 56;
    }
    verifying_work_ += at / word_size * Plan::word_cost;
    return mismatches <= allowed &&
           (!queries_.has_codes() || queries_.alphabet().count_mismatches(plan_.seeded.letters[owner],
                                                                          text_.data() + begin) <= allowed);
  }

  // Adds the hits that --match-unknown allows, and that the seeds miss because an N in the text spoils them.
  //
  // Ns are rare and mostly alone. So the letters around a cluster of a few Ns are searched again with each
  // choice of bases in their place. The letters around the larger clusters are gathered, and scanned together
  // for every query.
  void find_near_unknown() {
    constexpr std::size_t max_substituted = 3;
    constexpr std::size_t max_copied_letters = 1024;
    const std::string_view text = text_.view();
    const std::size_t reach = queries_.longest() - 1;
    const auto next_unknown = [text](std::size_t at) {
      while (at < text.size() && (text[at] | 0x20) != 'n') ++at;
      return at;
    };
    std::vector<std::size_t> cluster;  // the positions of Ns, of which each two neighbours fit in one match
    std::string gathered;
    std::vector<std::size_t> origins;  // the position in the text of each gathered letter
    for (std::size_t at = next_unknown(0); at < text.size() && !has_too_many(); cluster.clear()) {
      for (; at < text.size() && (cluster.empty() || at - cluster.back() <= reach); at = next_unknown(at + 1))
        cluster.push_back(at);
      const std::size_t begin = cluster.front() - std::min(cluster.front(), reach);
      const std::string_view around = text.substr(begin, cluster.back() + reach + 1 - begin);
      if (cluster.size() <= max_substituted && around.size() <= max_copied_letters) {
        search_substitutions(begin, around, cluster);
      } else {
        gathered += around;
        for (std::size_t i = 0; i < around.size(); ++i) origins.push_back(begin + i);
      }
    }
    if (gathered.empty()) return;
    scan_.reset(gathered, gathered.size());
    std::string letters;
    std::vector<Hit> hits;
    for (Query query = 0; query < queries_.size() && !has_too_many(); ++query, hits.clear()) {
      queries_.spell(query, letters);
      scan_.find(query, letters, hits);
      for (const Hit hit : hits) {
        const std::size_t begin = origins[hit.begin()];
        const bool is_contiguous = origins[hit.begin() + letters.size() - 1] == begin + letters.size() - 1;
        if (is_contiguous && begin < positions_) hits_.emplace_back(begin, query);
      }
    }
  }

  // Searches copies of the letters `around` some Ns, which start at `begin`: one for each choice of bases.
  void search_substitutions(std::size_t begin, std::string_view around,
                            std::span<const std::size_t> unknown) {
    std::string copies;
    for (std::size_t choice = 0; choice < std::size_t{1} << 2 * unknown.size(); ++choice) {
      copies += around;
      for (std::size_t i = 0; i < unknown.size(); ++i) {
        char& letter = copies[choice * around.size() + unknown[i] - begin];
        // The base keeps the N's letter case.
        letter = static_cast<char>(letter - 'n' + queries_.alphabet().bases()[choice >> 2 * i & 3]);
      }
    }
    if (!substitutions_) {
      substitutions_ = std::make_unique<Searcher>(plan_);
      substitutions_->searches_substitutions_ = true;
    }
    substitutions_->search(copies, copies.size(), [&](std::span<const Hit> hits) {
      for (const Hit hit : hits) {
        const std::size_t offset = hit.begin() % around.size();
        if (offset + queries_.length(hit.query()) <= around.size() && begin + offset < positions_)
          hits_.emplace_back(begin + offset, hit.query());
      }
      return has_too_many() ? copies.size() : 0;
    });
  }

  const Plan& plan_;
  const Queries& queries_;
  std::optional<detail::Cursor> exact_;
  std::optional<detail::Cursor> seeds_;
  BitScan scan_;
  // A second searcher takes the copies around Ns. It leaves out the scan, which needs no copies.
  std::unique_ptr<Searcher> substitutions_;
  bool searches_substitutions_ = false;

  // The scan's bitmaps for 65,536 positions fit the L1 cache. Long motifs get larger blocks, so that the
  // letters that two blocks share stay a small part of each.
  std::size_t max_block_size_ = std::max(std::size_t{1} << 16, 8 * queries_.longest());
  std::size_t block_size_ = max_block_size_;
  std::size_t positions_ = 0;  // of the current block
  Buffer text_;  // the current block in normal form, with the letters that its matches can reach
  PackedText packed_;
  std::size_t max_hits_;
  std::vector<Hit> hits_;
  std::uint64_t verifying_work_ = 0;
};

}  // namespace dowse::seq
