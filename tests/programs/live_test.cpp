// Input that pauses. Each writer goes on only once the reader has what is due.
#include "support/coding.hpp"
#include "support/shell.hpp"

namespace huff::test {
namespace {

class Live : public ShellTest {
 protected:
  /// Starts huff on a pipe that stays open as descriptor 9, and lets `script` feed it.
  static std::string feeding(const std::string& flags, const std::string& script) {
    return "rm -f feed; mkfifo feed; : >out; huff " + flags +
           " <feed >out & huff=$!; exec 9>feed; " + script;
  }

  static constexpr const char* kEnd = "; exec 9>&-; wait $huff";
};

TEST_F(Live, FinishedBlocksDoNotWaitForTheNextRead) {
  for (const std::size_t blocks : std::array<std::size_t, 2>{1, 3}) {
    write("data", text(blocks * kMiB + 100));
    for (const std::string threads : {"-T1", "-T4", "-T4 --verify"}) {
      ok(feeding(threads, "cat data >&9; eventually '[[ $(huff -dc out 2>/dev/null | wc -c) == " +
                              std::to_string(blocks * kMiB) + " ]]'") +
         kEnd);
      EXPECT_TRUE(read("out") == pack(read("data")));
    }
  }
}

TEST_F(Live, NorForInputThatOnlyTrickles) {
  write("data", text(kMiB));
  ok(feeding("-T4",
             "cat data >&9; until [[ -s out && $(wc -c <out) -gt 1000 ]]; do printf x >&9; "
             "((SECONDS < 20)); done") +
     kEnd);
}

TEST_F(Live, DecodedAndPlainDataDoNotWaitEither) {
  const Data archive = pack(text(2 * kMiB));
  write("first", slice(archive, 0, 6 + blocks_of(archive)[0].compressed_size + 30));
  write("rest", slice(archive, read("first").size()));
  ok(feeding("-dT4", "cat first >&9; eventually '[[ $(wc -c <out) == 1048576 ]]'; cat rest >&9") +
     kEnd);
  ok(feeding("-dcf", "printf x >&9; eventually 'grep -q x out'") + kEnd);
}

TEST_F(Live, FlushTimeoutMakesEachLineReadableAndSafe) {
  for (const std::string flags : {"-T1", "-T4", "--verify"}) {
    ok(feeding(flags + " --flush-timeout 20",
               "for line in one two; do echo $line >&9; eventually '[[ $(huff -dc out 2>/dev/null) "
               "== *$line ]]'; done; "
               "kill $huff; wait $huff || true"));
    EXPECT_EQ(run("huff -dc --recover out").out, "one\ntwo\n");
  }
}

TEST_F(Live, FlushTimeoutCountsFromTheOldestByte) {
  ok(feeding("--flush-timeout 300", "eventually 'echo line >&9; test -s out'") + kEnd +
     "; huff -t out");
}

TEST_F(Live, FlushTimeoutChangesNothingWhereNothingWaits) {
  write("data", text(2 * kMiB));
  ok("huff data; huff --flush-timeout 1 -c data | cmp - data.huf");
  ok("(head -c 9 data; sleep 0.1; tail -c +10 data) | huff --flush-timeout 0 | cmp - data.huf");
  fails("echo x | huff --flush-timeout 9 -o out", "out: appears only when the input ends", 0);
}

}  // namespace
}  // namespace huff::test
