// huff's flags and habits.
#include "support/coding.hpp"
#include "support/shell.hpp"

namespace huff::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

class Command : public ShellTest {
 protected:
  Command() {
    write("a", original_);
    write("packed.huf", archive_);
  }

  const Data original_ = join({text(kMiB), weights(kMiB, 2), text(5000)});
  const Data archive_ = pack(original_);
};

TEST_F(Command, WritesTheSameBytesEveryWay) {
  for (const std::string way :
       {"huff a && cat a.huf", "huff -c a", "huff <a", "cat a | huff -", "huff -T1 -kc a",
        "huff -T 7 -6 -o - a", "huff -T999 -c a", "HUFF_KERNEL=portable huff -c a",
        "dd if=a bs=999 status=none | huff", "faulty pthread_create:1:errno=11 -T4 -c a"}) {
    EXPECT_TRUE(data_of(ok(way)) == archive_) << way;
  }
  ok("huff -d packed.huf && cmp a packed && cat packed.huf packed.huf | huff -dT3 | cmp - <(cat a "
     "a)");
}

TEST_F(Command, PassesItsOptionsToTheEncoder) {
  write("b", weights(30000, 4));
  const std::vector<std::pair<std::string, EncodeOptions>> cases{
      {"-1", {.level = 1}},
      {"--best --fast", {.level = 1}},
      {"-1 -9", {.level = 9}},
      {"--best", {.level = 9}},
      {"--width 8 --transform=delta", {.width = 8, .transform = Transform::delta}},
      {"--whole-file", whole_input_of(read("b"))}};
  for (const auto& [flags, options] : cases) {
    EXPECT_TRUE(data_of(ok("huff -c b " + flags)) == pack(read("b"), options)) << flags;
  }
}

TEST_F(Command, WholeFileSpoolsAPipePrivately) {
  ok("mkdir spool; cat a | TMPDIR=spool huff --whole-file | cmp - <(huff --whole-file -c a) && "
     "rmdir spool");
  fails("cat a | TMPDIR=missing huff --whole-file", "missing: cannot create a temporary file");
}

TEST_F(Command, WrongUsageExitsWith2) {
  for (const std::string flags :
       {"--nonsense", "--verif a", "-o", "-c -o b a", "-o b a a", "-T x a", "-T-1 a", "--width 3 a",
        "--transform x a", "-S '' a", "--json a", "--range 0:1 a", "-d --range 5 a",
        "-d --range 1X:1 a", "-d --range=-1:1 a", "-d --max-output 99999999999G a", "-t -l a",
        "-t -o b a", "--whole-file --width 2 a"}) {
    fails("huff " + flags, "huff -h shows the usage", 2);
  }
  EXPECT_EQ(listing(), "a packed.huf");
}

TEST_F(Command, HelpFitsAScreenAndVersionNamesTheKernel) {
  EXPECT_EQ(ok("huff -h | awk 'length > 80 || NR > 24'"), "");
  EXPECT_THAT(ok("huff --help"), HasSubstr("Examples:"));
  EXPECT_EQ(ok("HUFF_KERNEL=portable huff --version"), "huff 1.0.0 (kernel: portable)\n");
  fails("HUFF_KERNEL=mmx huff a", "unknown kernel 'mmx'");
}

TEST_F(Command, EachKindOfBadArchiveHasItsOwnMessage) {
  fails("huff -t a", "a: not a huff archive");
  fails("head -c 99 packed.huf | huff -t", "(standard input): archive is cut short");
  fails("printf '\\x8fHUF\\x02\\xfd' | huff -t", "made by a newer version");
  fails(
      "printf XXXX | dd of=packed.huf bs=1 seek=5000 conv=notrunc status=none; huff -t packed.huf",
      "packed.huf: archive is damaged");
}

TEST_F(Command, EveryCutFailsWithAnyNumberOfThreads) {
  write("small.huf", pack_blocks({text(9), text(9)}));
  EXPECT_EQ(ok("for ((n = 0; n <= $(wc -c <small.huf); ++n)); do for threads in 1 3; do"
               "  head -c $n small.huf | huff -t -T$threads 2>/dev/null && echo whole; done; done"),
            "whole\nwhole\n");
}

TEST_F(Command, WorksUnderTar) {
  ok("mkdir out; tar -I 'huff -9' -cf t.huf a && huff -t t.huf && tar -I 'huff -9' -C out -xf "
     "t.huf && cmp a out/a");
}

TEST_F(Command, EndsSilentlyWhenItsReaderLeaves) {
  for (const std::string start : {"huff -T1", "huff -T4", "trap '' PIPE; huff"}) {
    EXPECT_EQ(ok(start + " -dc packed.huf | head -c 1 >/dev/null; echo ${PIPESTATUS[0]}"), "141\n");
  }
}

TEST_F(Command, DecodedDataDoesNotWaitForASlowPipe) {
  write("first", slice(archive_, 0, 6 + blocks_of(archive_)[0].compressed_size));
  // The writer goes on only once the reader has the first block.
  EXPECT_EQ(
      run("mkfifo go; (cat first go) | huff -dT4 | (timeout 20 head -c 1048576 | wc -c; : >go)")
          .out,
      "1048576\n");
}

TEST_F(Command, KeepsCompressedDataOffATerminal) {
  const Result refused = run("in_terminal 'huff -c a'");
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.out, HasSubstr("will not write compressed data to a terminal"));
  EXPECT_THAT(run("in_terminal 'huff -d'").out,
              HasSubstr("will not read compressed data from a terminal"));
  EXPECT_THAT(ok("in_terminal 'echo x | huff -f'"), HasSubstr("HUF"));
  EXPECT_EQ(ok("in_terminal 'huff a' && cmp a.huf packed.huf"), "");
}

TEST_F(Command, ShowsProgressOnlyInATerminal) {
  const std::string slow =
      "HUFF_FAULT=\"read:2:run=sleep 1.1\" LD_PRELOAD=" HUFF_FAULTS_LIBRARY " huff -f a";
  EXPECT_THAT(ok("in_terminal '" + slow + "'"), ContainsRegex("\\[#+-+\\] 99% .*/s .* left  a"));
  EXPECT_EQ(ok("in_terminal '" + slow + " -q' & " + slow + " -o b; wait"), "");
}

TEST_F(Command, ListsWithoutDecoding) {
  Data damaged = join({pack(Data(3 * kMiB, 0)), pack(text(1000))});
  damaged[20] ^= 1;
  write("d.huf", damaged);
  const std::string size = std::to_string(damaged.size());
  EXPECT_THAT(ok("huff -l d.huf"), ContainsRegex("^compressed +original +ratio +blocks +name\n +" +
                                                 size + " +3146728 +[0-9.]+ +4  d.huf\n$"));
  EXPECT_THAT(ok("cat d.huf | huff -l --json"),
              HasSubstr("\"compressed_size\": " + size + ", \"original_size\": 3146728"));
  fails("huff -lv d.huf", "d.huf: archive is damaged");
}

TEST_F(Command, ListsBlocks) {
  EXPECT_THAT(ok("huff -lv packed.huf"),
              ContainsRegex("1048576 +1048576 +[0-9]+ +2 +0 +rotate +lanes256"));
  EXPECT_EQ(ok("printf DAVIDAHUFFMAN | huff --whole-file >$'\"\\xff'; huff -lv --json $'\"\\xff'"),
            R"([
  {"name": "\"\udcff", "compressed_size": 65, "original_size": 13, "ratio": 0.200, "block_count": 1, "blocks": [
    {"offset": 0, "original_size": 13, "compressed_size": 31, "width": 1, "phase": 0, "transform": "none", "layout": "plain", "segments": 1, "tables": 1, "code_bits": 40, "stored_bytes": 0}]}
]
)");
}

TEST_F(Command, ExtractsRangesPastDamage) {
  Data damaged = archive_;
  damaged[1000] ^= 1;
  write("d.huf", damaged);
  EXPECT_TRUE(data_of(ok("huff -d --range 2047K:2KiB d.huf")) ==
              slice(original_, 2047 * kKiB, 2 * kKiB));
  EXPECT_TRUE(data_of(ok("cat d.huf | huff -d --range 1M: -o out; cat out")) ==
              slice(original_, kMiB));
  fails("huff -d --range 2M:1G d.huf | wc -c | grep -qx 5000", "the range is cut short", 0);
  fails("huff -d --range 1G:1 d.huf", "the data ends at 2102152");
  fails("huff -d --range 0:1 d.huf", "d.huf: archive is damaged");
}

TEST_F(Command, RecoversAndListsWhatWasLost) {
  Data damaged = slice(archive_, 0, archive_.size() - 100);
  damaged[1000] ^= 1;
  write("d.huf", damaged);
  const Result result = run("huff -d --recover d.huf");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("d.huf: lost 1048576 bytes at offset 0"));
  EXPECT_THAT(result.err, HasSubstr("from offset 2097152"));
  EXPECT_TRUE(read("d") == join({Data(kMiB, 0), slice(original_, kMiB, kMiB)}));
  ok("huff -dc --recover packed.huf | cmp - a");
}

TEST_F(Command, StopsAtMaxOutput) {
  for (const std::string mode : {"-d", "-t", "-d --recover", "-d --range 0:"}) {
    fails("huff --max-output 2M packed.huf " + mode, "too large");
  }
  EXPECT_EQ(listing(), "a packed.huf");
  ok("huff -t --max-output 2102152 packed.huf");
}

TEST_F(Command, BenchmarksInMemory) {
  const std::string report = ok("huff -b a");
  EXPECT_THAT(report,
              ContainsRegex("^a: 2102152 -> " + std::to_string(archive_.size()) +
                            " bytes, ratio 1\\.[0-9]+, encode [0-9]+ MB/s, decode [0-9]+ MB/s"));
  EXPECT_EQ(listing(), "a packed.huf");
}

TEST_F(Command, MemoryIsBoundedEvenWithAStalledReader) {
  if (kSanitized) GTEST_SKIP() << "a sanitizer's memory would be counted";
  const std::string measured = "/usr/bin/time -ao peaks -f %M huff -T2";
  ok("for i in {1..100}; do cat a; done | " + measured + " | " + measured +
     " -d | (sleep 0.5; cat >/dev/null)");
  EXPECT_EQ(ok("awk '{ print $1 <= 32768 }' peaks"), "1\n1\n") << string_of(read("peaks"));
}

}  // namespace
}  // namespace huff::test
