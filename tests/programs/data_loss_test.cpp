// Whatever goes wrong, the source and any old destination stay as they were.
#include <csignal>

#include "support/coding.hpp"
#include "support/shell.hpp"

namespace huff::test {
namespace {

using std::to_string;

class DataLoss : public ShellTest {
 protected:
  DataLoss() {
    write("big", big_);
    write("tiny", "1234");
    write("old", "precious");
  }

  void expect_untouched() const {
    EXPECT_EQ(listing(), "big old tiny");
    EXPECT_TRUE(read("big") == big_);
    EXPECT_EQ(string_of(read("tiny")), "1234");
    EXPECT_EQ(string_of(read("old")), "precious");
  }

  const Data big_ = text(3 * kMiB);
};

TEST_F(DataLoss, TheInputIsNeverTheOutput) {
  ok("ln -s big soft; ln big hard; ln big big.huf");
  for (const std::string output : {"-o big", "-o ./big", "-o soft", "-o hard", "", "-c >>big"}) {
    fails("huff -f big " + output, "is the same file as the input");
  }
  fails("huff -f -o big <big", "is the same file as the input");
  ok("rm soft hard big.huf");
  expect_untouched();
}

TEST_F(DataLoss, AnOldDestinationSurvivesABadSource) {
  fails("huff -df -o old missing", "missing: cannot open: No such file");
  fails("huff -c big | head -c 1000000 | huff -df -o old", "cut short");
  fails("(huff -c big; echo more) | huff -df -o old", "trailing bytes");
  fails("huff -df --rm -o old big", "big: not a huff archive");
  fails("huff -o old big", "old: already exists");
  expect_untouched();
}

TEST_F(DataLoss, AFileThatAppearsMeanwhileIsNotReplaced) {
  fails("faulty 'write:1:run=echo new >out' --rm -o out big", "out: already exists");
  EXPECT_EQ(ok("cat out; rm out"), "new\n");
  expect_untouched();
}

TEST_F(DataLoss, RenamingWorksWhereTheFileSystemLacksTheFlag) {
  ok("faulty rename:1:errno=" + to_string(EINVAL) +
     " tiny && huff -dc tiny.huf | cmp - tiny && rm tiny.huf");
  expect_untouched();
}

TEST_F(DataLoss, RmNeedsAllOfTheDataInAFile) {
  ok("huff tiny");
  for (const std::string flags :
       {"-t --rm", "--rm -t", "-l --rm", "--rm -l", "-dc --rm", "--rm -dc", "--rm -do -",
        "--rm -k -do out", "--rm -d --range 0:2 -fo out", "--rm -d --recover -fo out"}) {
    ok("huff -q " + flags + " tiny.huf >/dev/null && test -f tiny.huf");
  }
  fails("mkfifo pipe; cat pipe >/dev/null & huff --rm -o pipe tiny && test -f tiny", "not removed",
        0);
}

TEST_F(DataLoss, EveryFailedCallIsReportedAndLeavesNothingBehind) {
  for (const std::string source : {"tiny", "big"}) {
    for (const std::string call : {"write:1", "write:3", "fsync:1", "close:1", "rename:1"}) {
      fails("faulty " + call + ":errno=" + to_string(ENOSPC) + " -f --rm -o old " + source,
            "No space left");
      expect_untouched();
    }
  }
}

TEST_F(DataLoss, AFailedWriteToAPipeOrStandardOutputIsReported) {
  fails("mkfifo pipe; cat pipe >/dev/null & faulty write:3:errno=5 --rm -o pipe tiny",
        "pipe: cannot write");
  fails("faulty close:1:errno=5 -c tiny >/dev/null", "(standard output): cannot close");
  fails("huff -c tiny >&-", "(standard output): cannot write");
  fails("huff -c tiny | huff -l >&-", "(standard output): cannot write");
  fails("huff -o out <&-", "(standard input): cannot read");
  ok("rm pipe");
  expect_untouched();
}

TEST_F(DataLoss, AFileSizeLimitIsLikeAFullDisk) {
  fails("ulimit -f 100; huff --rm big", "big.huf: cannot write: File too large");
  expect_untouched();
}

TEST_F(DataLoss, AReadErrorIsNotTheEndOfTheInput) {
  fails("faulty read:3:errno=5 --rm big", "big: cannot read: Input/output error");
  fails("faulty read:3:errno=5 -c big | huff -t", "cut short");
  expect_untouched();
}

TEST_F(DataLoss, ShortAndInterruptedCallsChangeNothing) {
  ok("faulty read:1:short -c big | cmp - <(huff -c big) && faulty write:1:short -c big | huff -d | "
     "cmp - big");
}

TEST_F(DataLoss, ASignalRemovesThePartialOutputAndKills) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    EXPECT_EQ(
        run("(faulty write:3:signal=" + to_string(signal) + " -T2 -f --rm -o old big)").status,
        128 + signal);
    expect_untouched();
  }
  ok("trap '' HUP; faulty write:3:signal=1 big && huff -t big.huf");
}

TEST_F(DataLoss, RmSyncsTheFileAndItsFolderFirst) {
  EXPECT_EQ(run("faulty trace --rm tiny").err, "fchown;fsync;close;rename;fsync-folder;unlink;");
  EXPECT_EQ(run("faulty trace -d --rm --no-sync tiny.huf").err, "fchown;close;rename;unlink;");
  expect_untouched();
  fails("faulty fsync-folder:1:errno=5 --rm tiny", "cannot sync");
  ok("rm tiny.huf");
  expect_untouched();
}

TEST_F(DataLoss, AnArchiveThatIsNotWhollyDecodedIsKept) {
  fails("huff -c tiny >a.huf; echo more >>a.huf; huff -d --rm a.huf",
        "a.huf: archive is damaged: trailing bytes");
  fails("huff -d --recover --rm a.huf", "all of the data was recovered");
  ok("cmp a tiny && rm a a.huf");
}

TEST_F(DataLoss, AFileThatChangesIsArchivedAsReadAndKept) {
  fails("faulty 'read:2:run=echo more >>big' --rm big", "big: not removed: it changed");
  ok("huff -dc big.huf | cmp - big");
  fails("faulty 'read:2:run=truncate -s 5 big' -f big", "big: changed while it was being read", 0);
  EXPECT_TRUE(unpack(read("big.huf")) == slice(big_, 0, kMiB));
  fails("faulty 'write:1:run=mv old tiny' --rm tiny", "tiny: not removed: it changed");
  EXPECT_EQ(string_of(read("tiny")), "precious");
}

TEST_F(DataLoss, WholeFileRefusesAFileThatChangesBetweenItsPasses) {
  // Swapping two bytes keeps the counts.
  fails("touch -d yesterday tiny; faulty 'read:1:run=printf 21 1<>tiny' --whole-file tiny",
        "tiny: the file changed between the two passes");
  fails("faulty 'read:1:run=truncate -s 0 big' --whole-file big",
        "big: the file changed between the two passes");
  EXPECT_EQ(listing(), "big old tiny");
}

TEST_F(DataLoss, VerifyReadsBackWhatWasWritten) {
  fails("faulty write:3:corrupt --verify --rm big", "big.huf: verification failed");
  expect_untouched();
  fails("huff -v --verify big", "big.huf, verified", 0);
  ok("cat big | huff --verify | cmp - big.huf");
}

TEST_F(DataLoss, ZerosAreWrittenToPipesAndAppendedFiles) {
  write("zeros.huf", pack(Data(2 * kMiB, 0)));
  EXPECT_EQ(ok("huff -dc zeros.huf >>old; wc -c <old; huff -dc zeros.huf | wc -c"),
            "2097160\n2097152\n");
}

}  // namespace
}  // namespace huff::test
