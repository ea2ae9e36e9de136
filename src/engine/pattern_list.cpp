#include <dowse/detail/pattern_list.hpp>

#include <stdexcept>

namespace dowse::detail {
namespace {

void check_limits(std::size_t patterns, std::size_t bytes) {
  if (patterns > PatternList::max_patterns)
    throw std::length_error("too many patterns: the limit is 1,073,741,824");
  if (bytes > PatternList::max_bytes)
    throw std::length_error("the patterns are too long: the limit is 2 GiB in all");
}

// Giving back a little is not worth a copy.
template <class Container>
void trim(Container& container) {
  if (container.capacity() - container.size() > container.size() / 8 + 4096) container.shrink_to_fit();
}

}  // namespace

void PatternList::reserve(std::size_t patterns, std::size_t bytes) {
  check_limits(patterns, bytes);
  bytes_.reserve(bytes + padding);
  bounds_.reserve(patterns + 1);
}

void PatternList::add(std::string_view pattern) {
  check_limits(size() + 1, bytes() + pattern.size());
  bytes_.append(pattern);
  bounds_.push_back(static_cast<std::uint32_t>(bytes_.size()));
}

void PatternList::seal() {
  bytes_.append(padding, '\0');
  trim(bytes_);
  trim(bounds_);
}

}  // namespace dowse::detail
