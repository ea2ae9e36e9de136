#include <dowse/detail/pattern_list.hpp>

#include <stdexcept>

namespace dowse::detail {

void PatternList::add(std::string_view pattern) {
  if (size() == max_patterns) throw std::length_error("too many patterns: the limit is 1,073,741,824");
  if (pattern.size() > max_bytes - bytes())
    throw std::length_error("the patterns are too long: the limit is 2 GiB in all");
  bytes_.append(pattern);
  bounds_.push_back(static_cast<std::uint32_t>(bytes_.size()));
}

void PatternList::seal() {
  bytes_.append(padding, '\0');
  // Giving back a little is not worth a copy.
  if (bytes_.capacity() > 1 << 16) {
    bytes_.shrink_to_fit();
    bounds_.shrink_to_fit();
  }
}

}  // namespace dowse::detail
