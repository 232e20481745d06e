#include "frame/thread_count.hpp"

#include <gtest/gtest.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <future>
#include <map>

#include "support/coding.hpp"
#include "support/scratch.hpp"

namespace huff::test {
namespace {

TEST(Threads, SeparateContextsWorkOnSeparateThreads) {
  std::vector<std::future<bool>> results;
  for (unsigned seed = 0; seed < 4; ++seed) {
    results.push_back(std::async(std::launch::async, [seed] {
      const Data original = weights(kMiB + 99, 2, seed);
      return unpack(pack(original, {.threads = 1 + seed % 2}), {.threads = 1 + seed / 2}) ==
             original;
    }));
  }
  for (std::future<bool>& result : results) EXPECT_TRUE(result.get());
}

TEST(Threads, ANewContextWorksInAForkedChild) {
  const Data original = text(2 * kMiB + 1);
  const Data archive = pack(original, {.threads = 3});
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(unpack(archive, {.threads = 3}) == original ? 0 : 1);
  }
  int status = -1;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_EQ(status, 0);
}

TEST(Threads, TheDefaultFollowsTheAffinityAndRequestsAreCapped) {
  const auto on_one_cpu = [] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
    return sched_setaffinity(0, sizeof one, &one) == 0 ? core::resolve_threads(0) : 0;
  };
  EXPECT_EQ(std::async(std::launch::async, on_one_cpu).get(), 1);
  EXPECT_EQ(core::resolve_threads(100000), 64);
}

TEST(Threads, ControlGroupLimitsAreRead) {
  const auto limit_with = [](const std::map<std::string, std::string>& files) {
    const Scratch group;
    for (const auto& [name, content] : files) group.write(name, content);
    return core::threads_within_limits(group.path());
  };
  EXPECT_EQ(limit_with({}), std::nullopt);
  EXPECT_EQ(limit_with({{"cpu.max", "max 100000\n"}, {"memory.max", "max\n"}}), std::nullopt);
  EXPECT_EQ(limit_with({{"cpu.max", "250000 100000\n"}}), 3);
  EXPECT_EQ(limit_with({{"cpu.cfs_quota_us", "50000\n"}, {"cpu.cfs_period_us", "100000\n"}}), 1);
  EXPECT_EQ(limit_with({{"cpu.max", "800000 100000\n"}, {"memory.max", "67108864\n"}}), 4);
  EXPECT_EQ(limit_with({{"memory.limit_in_bytes", "1000\n"}}), 1);
}

}  // namespace
}  // namespace huff::test
