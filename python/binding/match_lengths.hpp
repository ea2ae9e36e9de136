// The lengths of matches in characters, for texts that are searched as UTF-8.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "simd/lines.hpp"

namespace dowse::python {

/// Counts the characters of matches in one UTF-8 text. Long matches may overlap, so the class keeps running
/// counts at regular offsets, and the time for one match does not grow with its length.
class MatchLengths {
 public:
  /// Starts on another text. A text that has only grown needs no such call.
  void clear() { before_step_.clear(); }

  std::size_t of(std::string_view text, std::size_t begin, std::size_t end) {
    if (end - begin <= step) return simd::count_characters(text.substr(begin, end - begin));
    return before(text, end) - before(text, begin);
  }

 private:
  static constexpr std::size_t step = 512;

  std::size_t before(std::string_view text, std::size_t at) {
    if (before_step_.empty()) before_step_.push_back(0);
    for (std::size_t last = before_step_.size() - 1; last < at / step; ++last)
      before_step_.push_back(before_step_[last] + simd::count_characters(text.substr(last * step, step)));
    return before_step_[at / step] + simd::count_characters(text.substr(at - at % step, at % step));
  }

  std::vector<std::size_t> before_step_;
};

}  // namespace dowse::python
