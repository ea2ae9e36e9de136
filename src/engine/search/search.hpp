// The one driver of all searches. It folds or normalises the text a block at a time, asks the plan's engine
// for what begins there, applies whichever rules the engine has not, and maps the offsets back to the
// caller's. The driver's caller provides the storage: `Cursor` on the heap, and `with_search` on the stack.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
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
#include "engine/single/single_pattern_engine.hpp"
#include "text/fold.hpp"
#include "text/normalize.hpp"

namespace dowse::detail {

// When case is ignored or the text is normalised, the engines search a copy of each block of text. A
// `Folding` makes that copy, and maps offsets between it and the block.

class Folding {
 public:
  virtual ~Folding() = default;

  /// Takes a block in place of the last one. Returns false if its copy does not fit the storage.
  virtual bool assign(const PatternSet& set, std::string_view block) = 0;

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const NormalizedEdges& edges() const { return edges_; }

  /// `to_folded` and `to_original` do what those of `OffsetMap` do.
  [[nodiscard]] std::size_t to_folded(std::size_t at) const { return same_offsets_ ? at : map_to_folded(at); }
  [[nodiscard]] std::size_t to_original(std::size_t at) const {
    return same_offsets_ ? at : map_to_original(at);
  }

 protected:
  std::string_view text_;
  NormalizedEdges edges_;
  bool same_offsets_ = true;

 private:
  [[nodiscard]] virtual std::size_t map_to_folded(std::size_t at) const = 0;
  [[nodiscard]] virtual std::size_t map_to_original(std::size_t at) const = 0;
};

/// `Copy` is a `BasicFoldedText` or a `BasicNormalizedText`.
template <class Copy>
class FoldingInto final : public Folding {
 public:
  // A defaulted constructor would clear the copy's storage wherever this object is value-initialised.
  FoldingInto() {}

  bool assign(const PatternSet& set, std::string_view block) override {
    const Options& options = set.options();
    if constexpr (requires { copy_.edges(); }) {
      if (!copy_.assign(block, options.normalize, options.ignore_case, set.boundaries())) return false;
      edges_ = copy_.edges();
    } else {
      copy_.assign(block, options.ignore_case);
    }
    text_ = copy_.text();
    same_offsets_ = copy_.offsets().same_offsets();
    return true;
  }

 private:
  [[nodiscard]] std::size_t map_to_folded(std::size_t at) const override {
    return copy_.offsets().to_folded(at);
  }
  [[nodiscard]] std::size_t map_to_original(std::size_t at) const override {
    return copy_.offsets().to_original(at);
  }

  Copy copy_;
};

/// A search serves one thread. If it is reused from text to text, it keeps what its engine has measured.
class Search {
 public:
  /// `folding` is null if the texts need no folding. With `Memory::stack`, `folding` already holds the whole
  /// text.
  Search(const Plan& plan, Folding* folding, Memory memory)
      : plan_(plan), folding_(folding), memory_(memory), blocks_(plan.overrides()) {
    engine_ = plan.trie() != nullptr || plan.prefilters() != nullptr
                  ? &engines_.emplace<ListEngine>(plan, memory)
                  : make_other_engine();
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  /// Starts on the matches of `text` that begin in [from, limit).
  void reset(std::string_view text, std::size_t from = 0, std::size_t limit = npos) {
    text_ = text;
    at_ = from;
    limit_ = std::min(limit, text.size() + 1);
    folded_limit_ = empty_limit_ = 0;
    if (engine_ != nullptr && folding_ == nullptr) engine_->start(text);
  }

  /// Fills the empty `found` with the next matches, and leaves it empty only at the end. The caller keeps
  /// `found.given_length` from one call to the next.
  void fill(MatchBuffer& found);

  /// Takes all remaining matches, and returns their number. `found` is scratch space.
  std::size_t count(MatchBuffer found);

  /// Skips the matches that begin before `at`.
  void skip_to(std::size_t at) { at_ = std::max(at_, at); }

  /// The earliest position at which the next match may begin. At the end, it is where one could have begun
  /// without a limit.
  [[nodiscard]] std::size_t position() const { return at_; }

  /// See `Engine`.
  [[nodiscard]] std::string engines() const { return engine_ != nullptr ? engine_->engine_names() : "none"; }
  [[nodiscard]] std::uint64_t work() const { return work_ + (engine_ != nullptr ? engine_->work() : 0); }

 private:
  Engine* make_other_engine();
  // Each `scan` function does what `Engine::scan` does, from `at_` on and in the caller's offsets.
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
  std::size_t folded_limit_ = 0;   // the folded block decides the positions before this one
  std::size_t empty_limit_ = 0;    // the empty pattern's matches before this fit a buffer
  std::uint64_t work_ = 0;
  std::variant<std::monostate, ListEngine, QuickFindEngine, std::unique_ptr<Engine>> engines_;
};

/// Keeps the occurrences that a leftmost mode reports. `found` is not empty.
void drop_overlaps(Mode mode, MatchBuffer& found);

/// The storage with which a `Search` on the heap folds a plan's texts, or null if they need none.
std::unique_ptr<Folding> make_folding(const Plan& plan);

/// Calls `use(search)` with a search of `text` that is on the stack and will not allocate, and returns true.
/// Returns false if the text, or its normal form, is too long for the stack.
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

// A `Cursor` is a search of long texts, with its storage on the heap.

/// A cursor serves one thread. If it is reused from text to text, it keeps its buffers and what its engine
/// has measured.
class Cursor {
 public:
  explicit Cursor(const Finder& finder)
      : finder_(finder),
        wanted_(usual_wanted(plan())),
        // All the matches that can begin at one position fit, so no position is searched twice.
        capacity_((wanted_ + plan().max_at_a_position()) * (plan().empty_pattern() ? 2 : 1)),
        storage_(static_cast<Match*>(::operator new(capacity_ * sizeof(Match)))),
        folding_(make_folding(plan())),
        search_(std::make_unique<Search>(plan(), folding_.get(), Memory::heap)) {}

  /// Returns the next matches, or none at the end. The search stops soon after it has `wanted`. The matches
  /// are valid until the next call of `next` or `count`.
  std::span<const Match> next(std::size_t wanted = npos) {
    MatchBuffer found(storage_.get(), capacity_, std::min(wanted, wanted_));
    search_->fill(found);
    return found.matches();
  }

  /// See `Search`.
  void reset(std::string_view text, std::size_t from = 0, std::size_t limit = npos) {
    search_->reset(text, from, limit);
  }
  void skip_to(std::size_t at) { search_->skip_to(at); }
  std::size_t count() { return search_->count({storage_.get(), capacity_, wanted_}); }
  [[nodiscard]] std::size_t position() const { return search_->position(); }
  [[nodiscard]] std::string engines() const { return search_->engines(); }
  [[nodiscard]] std::uint64_t work() const { return search_->work(); }

 private:
  struct Release {
    void operator()(Match* storage) const { ::operator delete(storage); }
  };

  // A buffer of 512 matches fits the L1 cache with its text. A trie's round must fit whole.
  static std::size_t usual_wanted(const Plan& plan) {
    if (plan.overrides().block != 0) return plan.overrides().block;
    if (plan.trie() == nullptr) return 512;
    return plan.options().mode == Mode::overlapping ? simd::Walks::max_ends : 2 * simd::Walks::max_count;
  }

  [[nodiscard]] const Plan& plan() const { return Plan::of(finder_); }

  Finder finder_;
  std::size_t wanted_;
  std::size_t capacity_;
  std::unique_ptr<Match, Release> storage_;  // A vector would take time to clear.
  std::unique_ptr<Folding> folding_;
  std::unique_ptr<Search> search_;
};

}  // namespace dowse::detail
