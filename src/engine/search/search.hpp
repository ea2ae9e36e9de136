// The one driver of all searches. It folds or normalises the text a block at a time, asks the plan's engine
// for what begins there, applies whichever rules the engine has not, and maps the offsets back to the
// caller's. Its caller provides the storage: `Cursor` on the heap, and `with_search` on the stack.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <variant>

#include <dowse/find.hpp>

#include "engine/core/block_sizes.hpp"
#include "engine/planner/list_engine.hpp"
#include "engine/planner/plan.hpp"
#include "engine/search/folding.hpp"
#include "engine/single/quick_find_engine.hpp"

namespace dowse::detail {

/// A search serves one thread. Reused from text to text, it keeps what its engine has learned.
class Search {
 public:
  /// `folding` is null if the texts need none. With `Memory::stack`, it already holds the whole text.
  Search(const Plan& plan, Folding* folding, Memory memory)
      : plan_(plan), folding_(folding), memory_(memory), blocks_(plan.overrides()) {
    engine_ = plan.strategy() == Strategy::trie || plan.strategy() == Strategy::prefilters
                  ? &engines_.emplace<ListEngine>(plan, memory)
                  : make_other_engine();
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  /// Turns to the matches of `text` that begin in [from, limit).
  void reset(std::string_view text, std::size_t from = 0, std::size_t limit = npos) {
    text_ = text;
    at_ = from;
    limit_ = std::min(limit, text.size() + 1);
    folded_limit_ = empty_limit_ = 0;
    if (engine_ != nullptr && folding_ == nullptr) engine_->start(text);
  }

  /// Fills the empty `found` with the next matches. It gives none only at the end. Between two calls, the
  /// caller keeps `found.given_length`.
  void fill(MatchBuffer& found);

  /// Takes all remaining matches, and returns their number. `found` is scratch space.
  std::size_t count(MatchBuffer found);

  /// Later matches begin at or after `at`.
  void skip_to(std::size_t at) { at_ = std::max(at_, at); }

  /// Where the next match may begin at the earliest; at the end, where it could have without a limit.
  [[nodiscard]] std::size_t position() const { return at_; }

  /// See `Engine`.
  [[nodiscard]] std::string engines() const { return engine_ != nullptr ? engine_->engine_names() : "none"; }
  [[nodiscard]] std::uint64_t work() const { return work_ + (engine_ != nullptr ? engine_->work() : 0); }

 private:
  Engine* make_other_engine();
  // Each of these does what `Engine::scan` does, from `at_` on and in the caller's offsets.
  std::size_t scan(std::size_t limit, MatchBuffer& found);
  std::size_t scan_folded(std::size_t to, MatchBuffer& found);
  std::size_t scan_beside_empty_pattern(MatchBuffer& found);
  std::size_t scan_bytes(std::string_view text, std::size_t from, std::size_t to, MatchBuffer& found);
  std::size_t fold_next_block(std::size_t to);

  const Plan& plan_;
  Folding* folding_;
  Memory memory_;
  Engine* engine_;  // in `engines_`, or null
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  BlockSizes blocks_;
  std::size_t folded_offset_ = 0;  // where in the text the folded block begins
  std::size_t folded_limit_ = 0;   // that block decides the positions before this
  std::size_t empty_limit_ = 0;    // the empty pattern's matches before this fit a buffer
  std::uint64_t work_ = 0;
  std::variant<std::monostate, ListEngine, QuickFindEngine, std::unique_ptr<Engine>> engines_;
};

/// Keeps the occurrences that a leftmost mode reports. There is at least one.
void drop_overlaps(Mode mode, MatchBuffer& found);

/// The storage with which a `Search` on the heap folds a plan's texts, or null if they need none.
std::unique_ptr<Folding> make_folding(const Plan& plan);

/// Calls `use(search)` with a search of `text` that is on the stack and will not allocate, and returns true;
/// or returns false if the text, or its normal form, is too long for that.
template <class Use>
[[gnu::always_inline]] inline bool with_search(const Plan& plan, std::string_view text, Use use) {
  const auto run = [&](Folding * folding) __attribute__((noinline)) {
    Search search(plan, folding, Memory::stack);
    search.reset(text);
    use(search);
    return true;
  };
  // The search and each kind of copy get stack frames of their own, so that a call takes only what it needs.
  const auto run_folded = [&]<class Copy>() __attribute__((noinline)) {
    FoldingInto<Copy> folding;
    return folding.assign(plan, text) && run(&folding);
  };
  if (text.size() > longest_short_text) return false;
  // ASCII is its own normal form.
  if (plan.normalizes() && !is_ascii(text)) return run_folded.template operator()<ShortNormalizedText>();
  if (plan.options().ignore_case != Case::sensitive) return run_folded.template operator()<ShortFoldedText>();
  return run(nullptr);
}

}  // namespace dowse::detail
