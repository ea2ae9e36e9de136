#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <span>
#include <string_view>

#include <dowse/match.hpp>

namespace dowse {

class Finder;

namespace detail {
class Cursor;
}

/// The lazy, single-pass range that `Finder::matches` returns. It keeps the finder's patterns alive, but
/// not the text.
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
      range_->batch_ = range_->batch_.subspan(1);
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
      if (range->batch_.empty() && !range->refill()) return;
      range_ = range;
      match_ = range->batch_.front();
    }

    Matches* range_ = nullptr;
    Match match_;
  };

  Matches(Matches&& other) noexcept;
  Matches& operator=(Matches&& other) noexcept;
  ~Matches();

  /// The first match that has not been stepped over.
  [[nodiscard]] Iterator begin() { return Iterator(this); }
  [[nodiscard]] Iterator end() const { return {}; }

 private:
  friend Finder;
  Matches(const Finder& finder, std::string_view text);
  bool refill();

  std::unique_ptr<detail::Cursor> cursor_;
  std::span<const Match> batch_;
};

}  // namespace dowse
