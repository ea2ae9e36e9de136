// Matching in separate steps: fold the text, find every occurrence of the bytes, test their edges, and apply
// the mode. It serves where a `Finder` cannot: for --algorithm, and for letter case and words in UTF-16.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/options.hpp>

#include "tools/grep/scanner.hpp"
#include "tools/grep/textbook.hpp"

namespace dowse::grep {

class StepwiseSearch {
 public:
  /// An empty `algorithm` stands for the library's.
  StepwiseSearch(const detail::PatternList& patterns, Options options, bool also_utf16,
                 std::string_view algorithm);

  /// The most bytes, from a match's begin, that decide it.
  [[nodiscard]] std::size_t reach() const { return reach_; }

  /// The scanner refers to this object.
  [[nodiscard]] std::unique_ptr<Scanner> scanner() const;

 private:
  class Steps;

  Options options_;
  std::string name_;
  std::size_t reach_ = 0;
  FindAll in_utf8_;
  FindAll in_utf16_;
};

}  // namespace dowse::grep
