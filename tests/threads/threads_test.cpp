#include "frame/thread_count.hpp"

#include <gtest/gtest.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <future>
#include <map>

#include "frame/thread.hpp"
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

#ifndef __has_feature
#define __has_feature(name) 0  // NOLINT(bugprone-reserved-identifier): Clang's name
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || \
    __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
constexpr bool kHasSanitizerLocks = true;
#else
constexpr bool kHasSanitizerLocks = false;
#endif

/// Runs `body` in a child process, which must end by itself.
template <class Body>
bool holds_in_a_child(const Body& body) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    try {
      _exit(body() ? 0 : 1);
    } catch (...) {
      _exit(2);
    }
  }
  int status = -1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

std::ptrdiff_t live_threads() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

TEST(Threads, StartOnlyForASecondBlock) {
  const std::ptrdiff_t before = live_threads();
  Encoder encoder({.threads = 3});
  Decoder decoder({.threads = 3});
  const Data small = text(kMiB - 1);
  EXPECT_TRUE(transfer_all(decoder, transfer_all(encoder, small)) == small);
  EXPECT_TRUE(pump(decoder, pump(encoder, small, kMiB), kMiB) == small);
  EXPECT_LE(live_threads(), before);
}

TEST(Threads, SmallBlocksStartNoneAndNeedNoWait) {
  const std::ptrdiff_t before = live_threads();
  const std::vector<Data> parts(600, text(2000));
  const Data original = join(parts);
  const Data archive = pack_blocks(parts, {.threads = 3});
  const Options options = Options().set(Option::threads, 3);
  Decoder decoder(options);
  Reader reader(view(archive), options);
  Data output;
  feed(decoder, archive, output);
  EXPECT_TRUE(output == original);
  EXPECT_EQ(decoder.decompress(view(archive), writable(output)), original.size());
  EXPECT_EQ(reader.read(0, writable(output)), original.size());
  EXPECT_TRUE(transfer_all(decoder, archive) == original);
  EXPECT_LE(live_threads(), before);
}

TEST(Threads, TakeOnlyTheSignalsOfTheirOwnFaults) {
  sigset_t blocked;
  {
    const core::Thread thread([&] { pthread_sigmask(SIG_BLOCK, nullptr, &blocked); });
  }
  for (const int number : {SIGINT, SIGTERM, SIGCHLD}) EXPECT_EQ(sigismember(&blocked, number), 1);
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE}) EXPECT_EQ(sigismember(&blocked, number), 0);
}

TEST(Threads, NewAndInheritedContextsWorkInAForkedChild) {
  if (kHasSanitizerLocks) GTEST_SKIP() << "a sanitizer's own locks do not survive such a fork";
  const Data original = text(2 * kMiB + 1);
  Encoder idle({.threads = 3});
  const Data archive = pump(idle, original, kMiB);
  std::optional<Encoder> busy(EncodeOptions{.level = 9, .threads = 3});
  ASSERT_EQ(busy->write(view(original)), original.size());
  ASSERT_GE(live_threads(), 5);

  EXPECT_TRUE(holds_in_a_child([&] {
    busy->finish();
    Data rest;
    const bool is_sound =
        failure_of([&] { drain(*busy, rest); }) == Status::misuse || unpack(rest) == original;
    return is_sound && pump(idle, original, kMiB) == archive &&
           unpack(archive, {.threads = 3}) == original;
  }));
  EXPECT_TRUE(holds_in_a_child([&] {
    busy.reset();
    return true;
  }));
}

TEST(Threads, UlimitLowersAnyRequest) {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    EXPECT_TRUE(holds_in_a_child([&] {
      std::array<rlim_t, 6> pages{};
      std::ifstream numbers("/proc/self/statm");
      for (rlim_t& number : pages) numbers >> number;
      const rlim_t used = pages[resource == RLIMIT_AS ? 0 : 5] * static_cast<rlim_t>(getpagesize());
      const auto threads_with_room = [&](rlim_t room) {
        const rlimit limit{used + room, used + room};
        return setrlimit(resource, &limit) == 0 ? usable_threads(64) : 0;
      };
      return threads_with_room(1000 * kMiB) == (resource == RLIMIT_AS ? 10 : 31) &&
             threads_with_room(20 * kMiB) == 1;
    }));
  }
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
