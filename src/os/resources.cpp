#include "os/resources.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include "os/config.hpp"
#include "os/descriptor.hpp"

namespace dowse::os {
namespace {

// Empty if it cannot be read, which for these files is usual and must cost little.
std::string small_file(const std::string& path) {
  const Descriptor file = Descriptor::open(AT_FDCWD, path.c_str(), O_RDONLY);
  std::array<char, 8192> bytes;
  const ssize_t count = file ? ::read(file.get(), bytes.data(), bytes.size()) : 0;
  return {bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

// Version 2 writes "QUOTA PERIOD" or "max PERIOD"; version 1 has a file for each, and -1 for no quota.
std::optional<unsigned> quota_in(const std::string& folder, bool unified) {
  const std::string limit = small_file(folder + (unified ? "/cpu.max" : "/cpu.cfs_quota_us"));
  char* rest = nullptr;
  const long long quota = std::strtoll(limit.c_str(), &rest, 10);
  if (quota <= 0) return std::nullopt;
  const std::string period_text = unified ? rest : small_file(folder + "/cpu.cfs_period_us");
  const long long period = std::strtoll(period_text.c_str(), nullptr, 10);
  if (period <= 0) return std::nullopt;
  return static_cast<unsigned>((quota - 1) / period + 1);
}

unsigned affinity_cpus() {
#if DOWSE_LINUX
  std::array<cpu_set_t, 8> mask{};  // 8,192 CPUs, the most that Linux can be built for
  if (::sched_getaffinity(0, sizeof mask, mask.data()) != 0) return 1;
  return std::max(CPU_COUNT_S(sizeof mask, mask.data()), 1);
#else
  return static_cast<unsigned>(std::max(::sysconf(_SC_NPROCESSORS_ONLN), 1L));
#endif
}

// The limit in bytes; version 2 writes "max" for none.
std::optional<std::uint64_t> memory_in(const std::string& folder, bool unified) {
  const std::string limit = small_file(folder + (unified ? "/memory.max" : "/memory.limit_in_bytes"));
  const std::uint64_t bytes = std::strtoull(limit.c_str(), nullptr, 10);
  return bytes > 0 ? std::optional(bytes) : std::nullopt;
}

// The lowest limit that `read` finds for `controller`, in the process's cgroup and those above it.
template <class Number>
std::optional<Number> tightest_limit(const std::string& membership, const std::string& mount,
                                     const std::string& controller,
                                     std::optional<Number> (*read)(const std::string&, bool)) {
  std::optional<Number> tightest;
  const std::string lines = small_file(membership);
  for (std::size_t at = 0, end = 0; (end = lines.find('\n', at)) != std::string::npos; at = end + 1) {
    // ID:CONTROLLERS:PATH, with no controllers in version 2
    const std::size_t first = lines.find(':', at);
    const std::size_t second = first < end ? lines.find(':', first + 1) : end;
    if (second >= end) continue;
    const std::string controllers = lines.substr(first + 1, second - first - 1);
    const bool unified = controllers.empty();
    if (!unified && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos) continue;

    // A container may see only the top of its path, so every ancestor is tried.
    const std::string top = unified ? mount : (mount + '/').append(controllers);
    std::string path = lines.substr(second + 1, end - second - 1);
    if (path.ends_with('/')) path.pop_back();
    for (;; path.resize(path.rfind('/'))) {
      const std::optional<Number> limit = read(top + path, unified);
      if (limit && (!tightest || *limit < *tightest)) tightest = limit;
      if (path.find('/') == std::string::npos) break;
    }
  }
  return tightest;
}

constexpr const char* own_cgroups = "/proc/self/cgroup";
constexpr const char* cgroup_mount = "/sys/fs/cgroup";

}  // namespace

std::optional<unsigned> cgroup_cpus(const std::string& membership, const std::string& mount) {
  return tightest_limit(membership, mount, "cpu", quota_in);
}

std::optional<std::uint64_t> cgroup_memory(const std::string& membership, const std::string& mount) {
  return tightest_limit(membership, mount, "memory", memory_in);
}

std::uint64_t memory_limit() {
  const long pages = ::sysconf(_SC_PHYS_PAGES);
  std::uint64_t bytes = pages > 0 ? static_cast<std::uint64_t>(pages) * ::sysconf(_SC_PAGESIZE) : UINT64_MAX;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; ::getrlimit(resource, &limit) == 0)
      bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
  }
  return DOWSE_LINUX ? std::min(bytes, cgroup_memory(own_cgroups, cgroup_mount).value_or(bytes)) : bytes;
}

std::uint64_t raise_descriptor_limit() {
  rlimit limit{};
  if (::getrlimit(RLIMIT_NOFILE, &limit) != 0) return 0;
  const rlimit raised{limit.rlim_max, limit.rlim_max};
  return ::setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

unsigned cpu_count() {
  static const unsigned count = [] {
    const unsigned cpus = affinity_cpus();
    return cpus == 1 || !DOWSE_LINUX ? cpus
                                     : std::min(cpus, cgroup_cpus(own_cgroups, cgroup_mount).value_or(cpus));
  }();
  return count;
}

}  // namespace dowse::os
