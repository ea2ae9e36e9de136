#include "os/resources.hpp"

#include "io/scratch.hpp"

namespace dowse::io {
namespace {

using Cpus = InScratch;

TEST_F(Cpus, AreAtMostThoseOfTheAffinityMask) {
  EXPECT_GE(os::cpu_count(), 1U);
  EXPECT_LE(os::cpu_count(), std::stoul(filtered("env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc")));
}

TEST_F(Cpus, FollowTheTightestAncestorInVersion2) {
  shell("mkdir -p fs/a/b");
  save("member", "0::/a/b\n");
  save("fs/a/b/cpu.max", "max 100000\n");
  EXPECT_EQ(os::cgroup_limit("cpu", "member", "fs"), UINT64_MAX);
  save("fs/cpu.max", "800000 100000\n");
  save("fs/a/cpu.max", "250000 100000\n");
  EXPECT_EQ(os::cgroup_limit("cpu", "member", "fs"), 3U);
  EXPECT_EQ(os::cgroup_limit("cpu", save("member", "0::/\n"), "fs"), 8U);
}

TEST_F(Cpus, FollowVersion1InAContainerThatSeesOnlyTheTop) {
  shell("mkdir -p fs/cpu,cpuacct");
  save("member", "5:cpuset:/box/1\nnonsense\n4:cpu,cpuacct:/box/1\n");
  save("fs/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  save("fs/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(os::cgroup_limit("cpu", "member", "fs"), UINT64_MAX);
  save("fs/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(os::cgroup_limit("cpu", "member", "fs"), 1U);
  EXPECT_EQ(os::cgroup_limit("cpu", "missing", "fs"), UINT64_MAX);
}

using Memory = InScratch;

TEST_F(Memory, FollowsTheTightestCgroupOfEitherVersion) {
  shell("mkdir -p fs/a/b fs/memory/box");
  save("fs/a/b/memory.max", "max\n");
  EXPECT_EQ(os::cgroup_limit("memory", save("member", "0::/a/b\n"), "fs"), UINT64_MAX);
  save("fs/a/memory.max", "5000000000\n");
  EXPECT_EQ(os::cgroup_limit("memory", "member", "fs"), 5'000'000'000U);
  save("fs/memory/memory.limit_in_bytes", "9223372036854771712\n");
  save("fs/memory/box/memory.limit_in_bytes", "4096\n");
  EXPECT_EQ(os::cgroup_limit("memory", save("member", "4:cpu:/a\n3:memory:/box\n"), "fs"), 4096U);
}

}  // namespace
}  // namespace dowse::io
