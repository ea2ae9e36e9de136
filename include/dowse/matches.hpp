// `Matches`, the range over all matches of a text.
#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <string_view>

#include <dowse/match.hpp>

namespace dowse {

class Finder;

namespace detail {
class Cursor;
class Plan;
}  // namespace detail

/// The lazy, single-pass range that `Finder::matches` returns. The range keeps the finder's patterns alive,
/// but not the text. A short text's matches are held inside the range, which therefore takes a few kilobytes,
/// and no heap.
class Matches {
 public:
  /// An input iterator; all iterators of one range share its position.
  class Iterator {
   public:
    using value_type = Match;
    using difference_type = std::ptrdiff_t;
    using iterator_category = std::input_iterator_tag;
    using pointer = const Match*;
    using reference = Match;

    Iterator() = default;
    Match operator*() const { return match_; }
    const Match* operator->() const { return &match_; }
    Iterator& operator++() {
      ++range_->next_;
      return *this = Iterator(range_);
    }
    Iterator operator++(int) {
      const Iterator before = *this;
      ++*this;
      return before;
    }
    friend bool operator==(const Iterator& a, const Iterator& b) { return a.range_ == b.range_; }

   private:
    friend Matches;
    explicit Iterator(Matches* range) {
      if (range->next_ == range->end_ && !(range->searching() && range->refill())) return;
      range_ = range;
      match_ = *range->next_;
    }

    Matches* range_ = nullptr;
    Match match_;
  };

  Matches(Matches&& other) noexcept;
  Matches& operator=(Matches&& other) noexcept;
  ~Matches() = default;

  /// The first match that has not been stepped over.
  [[nodiscard]] Iterator begin() { return Iterator(this); }
  [[nodiscard]] Iterator end() const { return {}; }

 private:
  friend Finder;
  struct DeleteCursor {
    void operator()(detail::Cursor* cursor) const noexcept;
  };
  static constexpr std::size_t max_held = 128;

  Matches(const Finder& finder, std::string_view text);
  [[nodiscard]] bool searching() const { return cursor_ || plan_; }
  bool refill();
  bool fill_held(const detail::Plan& plan);

  // The matches that have been found and not yet read.
  const Match* next_ = nullptr;
  const Match* end_ = nullptr;
  // The search of a long text.
  std::unique_ptr<detail::Cursor, DeleteCursor> cursor_;
  // The search of a short text, while more of it is left.
  std::shared_ptr<const detail::Plan> plan_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t given_length_ = 0;
  union {
    Match held_[max_held];
  };
};

}  // namespace dowse
