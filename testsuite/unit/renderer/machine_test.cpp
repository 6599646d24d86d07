#include "renderer/machine.h"

#include <gtest/gtest.h>

#include <map>

#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::renderer {
namespace {

Machine machine_with(std::map<std::string, std::string> files) {
  files.emplace("proc/meminfo", "MemTotal:        4194304 kB\nMemFree: 5 kB\n");
  const testing::ScratchDirectory root;
  for (const auto& [name, content] : files) {
    create_directories((root.path() / name).parent_path());
    root.write(name, content);
  }
  return measure_machine(root.path());
}

TEST(Machine, OfASmallPiIsSlowAndLeavesRoomForTheSystem) {
  const Machine pi =
      machine_with({{"proc/meminfo", "MemTotal: 430080 kB\n"},
                    {"sys/devices/system/cpu/cpu0/cpufreq/cpuinfo_max_freq", "1500000\n"}});
  EXPECT_EQ(pi.memory / mebibyte, 251U);
  EXPECT_EQ(pi.slowness, 4);
  EXPECT_EQ(pi.core_share, 1);
}

TEST(Machine, FollowsTheTightestOfItsCgroupsInVersion2) {
  const Machine machine = machine_with({{"proc/self/cgroup", "0::/a.slice/b:c.service\n"},
                                        {"sys/fs/cgroup/a.slice/memory.max", "268435456\n"},
                                        {"sys/fs/cgroup/a.slice/cpu.max", "max 100000\n"},
                                        {"sys/fs/cgroup/a.slice/b:c.service/memory.max", "max\n"},
                                        {"sys/fs/cgroup/a.slice/b:c.service/cpu.max", "25 100\n"}});
  EXPECT_EQ(machine.memory / mebibyte, 160U);
  EXPECT_EQ(machine.core_share, 0.25);
}

TEST(Machine, FollowsVersion1EvenWhereAContainerSeesOnlyItsOwnGroup) {
  const Machine machine = machine_with(
      {{"proc/self/cgroup", "4:memory:/docker/1\n3:cpuset:/\n2:cpu,cpuacct:/x\n0::/\n"},
       {"sys/fs/cgroup/memory/memory.limit_in_bytes", "536870912\n"},
       {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n"},
       {"sys/fs/cgroup/cpu,cpuacct/x/cpu.cfs_quota_us", "50000\n"},
       {"sys/fs/cgroup/cpu,cpuacct/x/cpu.cfs_period_us", "100000\n"}});
  EXPECT_EQ(machine.memory / mebibyte, 384U);
  EXPECT_EQ(machine.core_share, 0.5);
}

}  // namespace
}  // namespace ribbon::renderer
