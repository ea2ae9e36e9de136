// A search of long texts, with its storage on the heap.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include <dowse/finder.hpp>

#include "engine/search/search.hpp"

namespace dowse::detail {

/// A cursor serves one thread. Reused from text to text, it keeps its buffers and what it has learned.
class Cursor {
 public:
  explicit Cursor(const Finder& finder)
      : finder_(finder),
        wanted_(usual_wanted(plan())),
        // All that can begin at one position fit, so that no position is searched twice.
        capacity_((wanted_ + plan().max_at_a_position()) * (plan().empty_pattern() ? 2 : 1)),
        storage_(static_cast<Match*>(::operator new(capacity_ * sizeof(Match)))),
        folding_(make_folding(plan())),
        search_(std::make_unique<Search>(plan(), folding_.get(), Memory::heap)) {}

  /// The next matches, or none at the end. They are valid until the next call of `next` or `count`. The
  /// search stops soon after it has `wanted`.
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
  std::unique_ptr<Match, Release> storage_;  // not a vector, which would take time to clear
  std::unique_ptr<Folding> folding_;
  std::unique_ptr<Search> search_;
};

}  // namespace dowse::detail
