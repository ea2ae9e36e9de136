// The CPUs, the memory and the descriptors that this process may use.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace dowse::os {

/// How many CPUs this process may use: its affinity mask, capped by its cgroups' quotas. At least 1.
/// The first call reads a few small files.
[[nodiscard]] unsigned cpu_count();

/// The tightest CPU quota, rounded up, among the cgroups (version 1 or 2) that the file `membership` lists,
/// and their ancestors under the folder `mount`.
[[nodiscard]] std::optional<unsigned> cgroup_cpus(const std::string& membership, const std::string& mount);

/// The bytes of memory that the process may use: the least of the machine's, its cgroup's and `ulimit`'s.
[[nodiscard]] std::uint64_t memory_limit();

/// Raises the number of files that the process may have open as far as it is allowed to, and returns that.
std::uint64_t raise_descriptor_limit();

/// As `cgroup_cpus`, for bytes of memory.
[[nodiscard]] std::optional<std::uint64_t> cgroup_memory(const std::string& membership,
                                                         const std::string& mount);

}  // namespace dowse::os
