// Too slow for every run: `scripts/test long` runs these.
#include "support/shell.hpp"

namespace huff::test {
namespace {

using Long = ShellTest;

TEST_F(Long, BothSizesCanExceed4GiB) {
  write("piece", noise(64 * kMiB + 1));
  const std::string stream = "for i in {1..65}; do cat piece; done";
  ok(stream + " | /usr/bin/time -o peak -f %M huff -T2 -o big.huf && test $(cat peak) -le 32768");
  EXPECT_GT(std::filesystem::file_size(path() / "big.huf"), 1ULL << 32);
  EXPECT_THAT(ok("huff -l --json big.huf"), testing::HasSubstr("\"original_size\": 4362076225,"));
  ok("huff -dc big.huf | cmp - <(" + stream + ")");
  ok("huff -d --range $((64 * (64 * 1048576 + 1))): big.huf | cmp - piece");
}

TEST_F(Long, OneCodeCanCountPast4GiB) {
  ok("truncate -s 4100M sparse; echo end >>sparse; huff --whole-file -c sparse | huff -d | cmp - "
     "sparse");
}

TEST_F(Long, HuffcodeCountsTenGigabytesInLittleMemory) {
  EXPECT_EQ(ok("head -c 10000000000 /dev/zero | /usr/bin/time -o peak -f %M huffcode table -f csv "
               "&& test $(cat peak) -le 32768"),
            "symbol,count,code,length\n'\\x00',10000000000,\"0\",1\n");
}

}  // namespace
}  // namespace huff::test
