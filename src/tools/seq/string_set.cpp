#include "tools/seq/string_set.hpp"

#include <functional>

namespace dowse::seq {

std::uint32_t StringSet::add(std::string_view text) {
  if (4 * strings_.size() >= 3 * slots_.size()) grow();
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>{}(text));
  for (std::size_t at = hash;; ++at) {
    Slot& slot = slots_[at & (slots_.size() - 1)];
    if (slot.number == vacant) {
      slot = {hash, static_cast<std::uint32_t>(strings_.size())};
      strings_.add(text);
      return slot.number;
    }
    if (slot.hash == hash && strings_[slot.number] == text) return slot.number;
  }
}

void StringSet::grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
  const std::size_t mask = slots_.size() - 1;
  for (const Slot slot : old) {
    if (slot.number == vacant) continue;
    std::size_t at = slot.hash & mask;
    while (slots_[at].number != vacant) at = (at + 1) & mask;
    slots_[at] = slot;
  }
}

}  // namespace dowse::seq
