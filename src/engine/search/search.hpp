// The one driver of all searches. It folds the text a block at a time, asks the plan's engine
// for what begins there, applies whichever rules the engine has not, and maps the offsets back to the
// caller's. The driver's caller provides the storage: `Cursor` on the heap, and `with_search` on the stack.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include <dowse/find.hpp>
#include <dowse/finder.hpp>

#include "engine/core/engine.hpp"
#include "engine/core/pattern_set.hpp"
#include "engine/planner/list_engine.hpp"
#include "engine/planner/plan.hpp"
#include "engine/search/match_queue.hpp"
#include "engine/single/single_pattern_engine.hpp"
#include "text/fold.hpp"

namespace dowse::detail {

/// A search serves one thread. If it is reused from text to text, it keeps what its engine has measured.
class Search {
 public:
  /// Unless the plan `searches_bytes`, a search on the heap folds each block of its texts. A search on the
  /// stack is given its whole text `folded`, if that text needs folding.
  Search(const Plan& plan, const Selection& selection, Memory memory, const FoldedView* folded = nullptr)
      : plan_(plan),
        selection_(plan.for_engine(selection)),
        folded_(folded),
        memory_(memory),
        blocks_(plan.overrides()) {
    if (memory == Memory::heap && !plan.searches_bytes()) [[unlikely]] {
      block_ = std::make_unique<FoldedText>();
      folded_ = block_.get();
    }
    engine_ = plan.trie() != nullptr || plan.prefilters() != nullptr
                  ? &engines_.emplace<ListEngine>(plan, selection_.mode, memory)
                  : make_other_engine();
    if (plan.queues_matches()) queue_.emplace(plan, selection);
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  /// Starts on the matches of `text` that begin in [from, limit).
  void reset(std::string_view text, std::size_t from = 0, std::size_t limit = npos) {
    text_ = text;
    at_ = from;
    limit_ = std::min(limit, text.size() + 1);
    folded_limit_ = empty_limit_ = 0;
    if (engine_ != nullptr && folded_ == nullptr) engine_->start(text);
    if (queue_) queue_->reset(text, limit_);
  }

  /// Fills the empty `found` with the next matches, and leaves it empty only at the end. The caller keeps
  /// `found.given_length` from one call to the next.
  void fill(MatchBuffer& found) { queue_ ? fill_from_queue(found) : fill_from_engine(found); }

  /// Takes all remaining matches, and returns their number. `found` is scratch space.
  std::size_t count(MatchBuffer found);

  /// Skips the matches that begin before `at`.
  void skip_to(std::size_t at) {
    at_ = std::max(at_, at);
    if (queue_) queue_->skip_to(at);
  }

  /// The earliest position at which the next match may begin. At the end, it is where one could have begun
  /// without a limit.
  [[nodiscard]] std::size_t position() const {
    return queue_ && !queue_->empty() ? queue_->front().begin : at_;
  }

  /// See `Engine`.
  [[nodiscard]] std::string engines() const { return engine_ != nullptr ? engine_->engine_names() : "none"; }
  [[nodiscard, gnu::always_inline]] std::uint64_t work() const {
    return work_ + (engine_ != nullptr ? engine_->work() : 0) + (queue_ ? queue_->work() : 0);
  }

 private:
  Engine* make_other_engine();
  void fill_from_engine(MatchBuffer& found);
  void fill_from_queue(MatchBuffer& found);
  // Each `scan` function does what `Engine::scan` does, from `at_` on and in the caller's offsets.
  std::size_t scan(std::size_t limit, MatchBuffer& found);
  std::size_t scan_folded(std::size_t to, MatchBuffer& found);
  std::size_t scan_beside_empty_pattern(MatchBuffer& found);
  std::size_t scan_bytes(std::string_view text, std::size_t from, std::size_t to, MatchBuffer& found);
  std::size_t fold_next_block(std::size_t to);

  const Plan& plan_;
  Selection selection_;  // what the engine is asked for
  std::unique_ptr<FoldedText> block_;
  const FoldedView* folded_;  // what the engine searches, or null for the caller's bytes
  Memory memory_;
  Engine* engine_;  // in `engines_`, or null
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  BlockSizes blocks_;
  std::size_t folded_offset_ = 0;  // where in the text the folded block begins
  std::size_t folded_limit_ = 0;   // the folded block decides the positions before this one
  std::size_t empty_limit_ = 0;    // the empty pattern's matches before this fit a buffer
  std::uint64_t work_ = 0;
  std::optional<MatchQueue> queue_;  // if the plan queues matches
  std::variant<std::monostate, ListEngine, QuickFindEngine, std::unique_ptr<Engine>> engines_;
};

/// Calls `use(search)` with a search of `text` that is on the stack and will not allocate, and returns true.
/// Returns false if the text, or its normal form, is too long for the stack.
template <class Use>
[[gnu::always_inline]] inline bool with_search(const Plan& plan, const Selection& selection,
                                               std::string_view text, Use use) {
  const auto run = [&](const FoldedView* folded) __attribute__((noinline)) {
    Search search(plan, selection, Memory::stack, folded);
    search.reset(text);
    use(search);
    return true;
  };
  // The search and each kind of copy get stack frames of their own, so that a call takes only what it needs.
  const auto run_folded = [&]<bool Rewrites>() __attribute__((noinline)) {
    ShortFoldedText<Rewrites> folded;
    return folded.assign(text, plan.folding(), plan.boundaries()) && run(&folded);
  };
  if (text.size() > longest_short_text) return false;
  // ASCII is its own normal form.
  if (plan.ignores_spacing() || (plan.normalizes() && !is_ascii(text)))
    return run_folded.template operator()<true>();
  return plan.options().ignore_case != Case::sensitive ? run_folded.template operator()<false>()
                                                       : run(nullptr);
}

/// A search of long texts, with its buffer of matches on the heap.
class Cursor : public Search {
 public:
  explicit Cursor(const Finder& finder) : Cursor(Plan::of(finder), Plan::of(finder).selection()) {
    owner_ = Plan::shared(finder);
  }

  /// `plan` must outlive the cursor.
  Cursor(const Plan& plan, const Selection& selection)
      : Search(plan, selection, Memory::heap),
        wanted_(usual_wanted(plan, plan.for_engine(selection).mode)),
        // All the engine's matches at one position fit, so no position is searched twice.
        capacity_((wanted_ + plan.max_at_a_position()) * (plan.empty_pattern() ? 2 : 1)),
        storage_(static_cast<Match*>(::operator new(capacity_ * sizeof(Match)))) {}

  /// Returns the next matches, or none at the end. The search stops soon after it has `wanted`. The matches
  /// are valid until the next call of `next` or `count`.
  std::span<Match> next(std::size_t wanted = npos) {
    MatchBuffer found = buffer(wanted);
    fill(found);
    return found.matches();
  }

  /// Takes all remaining matches, and returns their number.
  std::size_t count() { return Search::count(buffer()); }

  /// An empty buffer in the cursor's storage.
  MatchBuffer buffer(std::size_t wanted = npos) {
    return {storage_.get(), capacity_, std::min(wanted, wanted_)};
  }

 private:
  struct Release {
    void operator()(Match* storage) const { ::operator delete(storage); }
  };

  // A buffer of 512 matches fits the L1 cache with its text. A trie's round must fit whole.
  static std::size_t usual_wanted(const Plan& plan, Mode mode) {
    if (plan.overrides().block != 0) return plan.overrides().block;
    if (plan.trie() == nullptr) return 512;
    return mode == Mode::overlapping ? simd::Walks::max_ends : 2 * simd::Walks::max_count;
  }

  std::shared_ptr<const Plan> owner_;
  std::size_t wanted_;
  std::size_t capacity_;
  std::unique_ptr<Match, Release> storage_;  // A vector would take time to clear.
};

/// The result of `search_range`.
struct Progress {
  bool stopped = false;
  std::size_t position = 0;  ///< See `Search::position`.
  std::uint64_t work = 0;
};

/// Searches for the matches of `text` that begin in [from, limit), and reads only the bytes that decide them.
/// Calls `report(matches)` with each buffer of matches, which it may change, until that returns false. The
/// search is on the stack if those bytes are few, unless the caller brings a `cursor` for the plan and
/// selection.
template <class Report>
Progress search_range(const Plan& plan, const Selection& selection, std::string_view text, std::size_t from,
                      std::size_t limit, Report report, Cursor* cursor = nullptr) {
  // A buffer of this size takes the matches of most short texts, and a small share of the stack.
  constexpr std::size_t matches_on_stack = 256;
  const std::size_t first = plan.context_begin(text, from);
  limit = std::min(limit, text.size() + 1);
  text = text.substr(first, plan.context_end(text, limit) - first);
  limit -= first;
  Progress progress;
  const auto run = [&](Search& search, MatchBuffer found) {
    const std::uint64_t earlier_work = search.work();
    search.reset(text, from - first, limit);
    for (; !progress.stopped && search.position() < limit; found.set_end(found.begin())) {
      search.fill(found);
      const std::span<Match> matches = found.matches();
      for (Match& match : first > 0 ? matches : matches.first(0))
        match = {match.begin + first, match.end + first, match.pattern};
      progress.stopped = !matches.empty() && !report(matches);
    }
    progress.position = first + search.position();
    progress.work = search.work() - earlier_work;
  };
  // A trie's rounds on a longer text are quick only with a cursor's large buffer.
  const bool needs_rounds = plan.trie() != nullptr && limit > matches_on_stack;
  const bool was_short =
      cursor == nullptr && !needs_rounds && with_search(plan, selection, text, [&](Search& search) {
        MatchStorage<matches_on_stack> storage;
        run(search, storage.buffer());
      });
  if (!was_short) {
    const auto own = cursor == nullptr ? std::make_unique<Cursor>(plan, selection) : nullptr;
    if (own) cursor = own.get();
    run(*cursor, cursor->buffer());
  }
  return progress;
}

/// Calls `visit(match)` for each occurrence that begins where `match` does, and is no longer. The time is
/// linear in the length of `match`. `cursor` selects `every_occurrence` of `plan`, which has no mixed rules.
template <class Visit>
void for_each_prefix(const Plan& plan, Cursor& cursor, std::string_view text, const Match& match,
                     Visit visit) {
  cursor.reset(text.substr(0, plan.step_forward(text, match.end, 2 * BoundaryRule::context)), match.begin,
               match.begin + 1);
  for (auto occurrences = cursor.next(); !occurrences.empty(); occurrences = cursor.next()) {
    for (const Match& occurrence : occurrences) {
      if (occurrence.end <= match.end) visit(occurrence);
    }
  }
}

}  // namespace dowse::detail
