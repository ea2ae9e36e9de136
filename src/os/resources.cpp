#include "os/resources.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "os/config.hpp"
#include "os/file.hpp"

namespace dowse::os {
namespace {

// Returns an empty string if the file cannot be read. For these files that is usual, and must cost little.
std::string small_file(const std::string& path) {
  const Descriptor file = open_file(working_folder, path.c_str(), true, true);
  std::array<char, 8192> bytes;
  const ssize_t count = file ? ::read(file.get(), bytes.data(), bytes.size()) : 0;
  return {bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

// Version 2, the `unified` hierarchy, writes "QUOTA PERIOD" or "max PERIOD". Version 1 has a file for each
// number, and writes -1 for no quota.
std::uint64_t cpus_in(const std::string& folder, bool unified) {
  const std::string limit = small_file(folder + (unified ? "/cpu.max" : "/cpu.cfs_quota_us"));
  char* rest = nullptr;
  const long long quota = std::strtoll(limit.c_str(), &rest, 10);
  if (quota <= 0) return UINT64_MAX;
  const std::string period_text = unified ? rest : small_file(folder + "/cpu.cfs_period_us");
  const long long period = std::strtoll(period_text.c_str(), nullptr, 10);
  return period > 0 ? (quota - 1) / period + 1 : UINT64_MAX;
}

// Version 2 writes "max" for no limit.
std::uint64_t memory_in(const std::string& folder, bool unified) {
  const std::string limit = small_file(folder + (unified ? "/memory.max" : "/memory.limit_in_bytes"));
  const std::uint64_t bytes = std::strtoull(limit.c_str(), nullptr, 10);
  return bytes > 0 ? bytes : UINT64_MAX;
}

unsigned count_cpus() {
#if DOWSE_LINUX
  std::array<cpu_set_t, 8> mask{};  // This holds 8,192 CPUs, the most that Linux can be built for.
  if (::sched_getaffinity(0, sizeof mask, mask.data()) != 0) return 1;
  const std::uint64_t cpus = CPU_COUNT_S(sizeof mask, mask.data());
  return cpus <= 1 ? 1 : static_cast<unsigned>(std::min(cpus, cgroup_limit("cpu")));
#else
  return static_cast<unsigned>(std::max(::sysconf(_SC_NPROCESSORS_ONLN), 1L));
#endif
}

}  // namespace

std::uint64_t cgroup_limit(const std::string& controller, const std::string& membership,
                           const std::string& mount) {
  std::uint64_t lowest = UINT64_MAX;
  const std::string lines = small_file(membership);
  for (std::size_t at = 0, end = 0; (end = lines.find('\n', at)) != std::string::npos; at = end + 1) {
    // A line is ID:CONTROLLERS:PATH. In version 2 it lists no controllers.
    const std::size_t first = lines.find(':', at);
    const std::size_t second = first < end ? lines.find(':', first + 1) : end;
    if (second >= end) continue;
    const std::string controllers = lines.substr(first + 1, second - first - 1);
    const bool unified = controllers.empty();
    if (!unified && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos) continue;

    // An ancestor's limit holds too, and a container may see only the top of its path.
    const std::string top = unified ? mount : (mount + '/').append(controllers);
    std::string path = lines.substr(second + 1, end - second - 1);
    if (path.ends_with('/')) path.pop_back();
    for (;; path.resize(path.rfind('/'))) {
      lowest = std::min(lowest, (controller == "cpu" ? cpus_in : memory_in)(top + path, unified));
      if (path.find('/') == std::string::npos) break;
    }
  }
  return lowest;
}

unsigned cpu_count() {
  static const unsigned count = count_cpus();
  return count;
}

std::uint64_t memory_limit() {
  const long pages = ::sysconf(_SC_PHYS_PAGES);
  std::uint64_t bytes = pages > 0 ? static_cast<std::uint64_t>(pages) * ::sysconf(_SC_PAGESIZE) : UINT64_MAX;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; ::getrlimit(resource, &limit) == 0)
      bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
  }
  return DOWSE_LINUX ? std::min(bytes, cgroup_limit("memory")) : bytes;
}

std::uint64_t raise_descriptor_limit() {
  rlimit limit{};
  if (::getrlimit(RLIMIT_NOFILE, &limit) != 0) return 0;
  const rlimit raised{limit.rlim_max, limit.rlim_max};
  return ::setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

}  // namespace dowse::os
