// Adds up the heap memory behind an object's members, for `Finder::memory_usage`.
#pragma once

#include <cstddef>

namespace dowse {

/// Each member is a vector, a pointer that owns, or an object with a `memory_usage` of its own.
template <class Member, class... Others>
std::size_t heap_bytes(const Member& member, const Others&... others) {
  std::size_t bytes = (std::size_t{0} + ... + heap_bytes(others));
  if constexpr (requires { member.memory_usage(); }) {
    bytes += member.memory_usage();
  } else if constexpr (requires { member.get(); }) {
    if (const auto* const target = member.get()) bytes += sizeof *target + heap_bytes(*target);
  } else if constexpr (requires { member.capacity(); }) {
    bytes += member.capacity() * sizeof member[0];
    if constexpr (requires { member[0].memory_usage(); }) {
      for (const auto& item : member) bytes += item.memory_usage();
    }
  }
  return bytes;
}

}  // namespace dowse
