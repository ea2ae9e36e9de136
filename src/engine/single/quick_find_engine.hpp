// The engine for one pattern in a short text. Preparing `SinglePatternEngine` takes longer than searching a
// line, so the first few occurrences come from `dowse::find`, which needs no preparation.
#pragma once

#include <algorithm>

#include <dowse/find.hpp>

#include "engine/single/single_pattern_engine.hpp"

namespace dowse::detail {

class QuickFindEngine final : public Engine {
 public:
  /// As `SinglePatternEngine`'s.
  QuickFindEngine(std::string_view pattern, bool overlapping, std::size_t id, const Overrides& overrides)
      : pattern_(pattern), overlapping_(overlapping), id_(id), overrides_(overrides) {}

  void start(std::string_view text) override { text_ = text; }

  std::size_t scan(std::size_t from, std::size_t to, MatchBuffer& found) override {
    while (finds_ < max_finds) {
      if (found.full() || from >= to) return std::min(from, to);
      ++finds_;
      const std::size_t begin = find(text_, pattern_, from);
      work_ += std::min(begin, text_.size()) - from + pattern_.size();
      if (begin >= to) return to;
      found.push_back({begin, begin + pattern_.size(), id_});
      from = overlapping_ ? begin + 1 : found.back().end;
    }
    return from < to && !found.full() ? scan_prepared(from, to, found) : std::min(from, to);
  }

  [[nodiscard]] std::uint64_t work() const override { return work_; }
  [[nodiscard]] std::string engine_names() const override { return "quick find"; }

 private:
  // After this many calls of `find`, the prepared engine pays for its start, and keeps the search linear.
  static constexpr std::size_t max_finds = 4;

  // The prepared engine is large, so it lives only while it fills a buffer. It fills all the room, since the
  // rules may drop what it finds.
  [[gnu::noinline]] std::size_t scan_prepared(std::size_t from, std::size_t to, MatchBuffer& found) {
    SinglePatternEngine engine(pattern_, overlapping_, id_, overrides_);
    engine.start(text_);
    while (from < to && found.room() > 0) {
      MatchBuffer rest(found.end(), found.room(), found.room());
      from = engine.scan(from, to, rest);
      found.set_end(rest.end());
    }
    work_ += engine.work();
    return from;
  }

  std::string_view pattern_;
  bool overlapping_;
  std::size_t id_;
  const Overrides& overrides_;
  std::string_view text_;
  std::size_t finds_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace dowse::detail
