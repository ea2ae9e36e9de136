// The motifs that the user gave, with their names.
#pragma once

#include <dowse/detail/pattern_list.hpp>

#include "tools/seq/settings.hpp"

namespace dowse::seq {

struct Motif {
  std::string_view name;
  std::string_view letters;
};

class Motifs {
 public:
  static constexpr std::size_t max_length = 1000000;

  /// Takes the motifs of -p, and then those of each -f. A motif that repeats another's name and letters is
  /// left out. Throws an error that names a motif which can never be searched for.
  explicit Motifs(const Settings& settings);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  /// The most letters that a match can have.
  [[nodiscard]] std::size_t longest() const { return longest_; }
  [[nodiscard]] Motif operator[](std::size_t index) const {
    const std::string_view entry = entries_[index];
    const std::size_t name_size = entry.size() - lengths_[index] - 1;
    return {entry.substr(0, name_size), entry.substr(name_size + 1)};
  }

  /// With --counts or --kmers: the distinct names in order, and a motif's place among them.
  [[nodiscard]] const detail::PatternList& names() const { return names_; }
  [[nodiscard]] const std::uint32_t& name_number(std::size_t index) const { return name_numbers_[index]; }

 private:
  detail::PatternList entries_;  // each is a name, a tab and the letters
  std::vector<std::uint32_t> lengths_;
  std::size_t longest_ = 0;
  detail::PatternList names_;
  std::vector<std::uint32_t> name_numbers_;
};

}  // namespace dowse::seq
