// The CPUs, the memory and the descriptors that this process may use.
#pragma once

#include <cstdint>
#include <string>

namespace dowse::os {

/// How many CPUs this process may use: those of its affinity mask, capped by its cgroups' quotas, and at
/// least 1. The first call reads a few small files.
[[nodiscard]] unsigned cpu_count();

/// The bytes of memory that this process may use: the least of the machine's, its cgroups' and `ulimit`'s.
[[nodiscard]] std::uint64_t memory_limit();

/// Raises the number of files that this process may have open as far as it is allowed, and returns that
/// number.
std::uint64_t raise_descriptor_limit();

/// The lowest limit that the process's cgroups (version 1 or 2) and their ancestors set, or `UINT64_MAX` if
/// they set none. `controller` is "cpu", for a number of CPUs that is rounded up, or "memory", for bytes.
/// Tests give their own files as `membership` and `mount`.
[[nodiscard]] std::uint64_t cgroup_limit(const std::string& controller,
                                         const std::string& membership = "/proc/self/cgroup",
                                         const std::string& mount = "/sys/fs/cgroup");

}  // namespace dowse::os
