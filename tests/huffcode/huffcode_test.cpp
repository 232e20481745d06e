// huffcode's commands and judges.
#include "support/coding.hpp"
#include "support/shell.hpp"

namespace huff::test {
namespace {

using testing::HasSubstr;

class Huffcode : public ShellTest {
 protected:
  Huffcode() { write("weights", "A 1000\nB 150\nC 200\nD 800\nE 300\nF 50\n"); }

  /// Such as "A=0 B=10 ".
  [[nodiscard]] std::string codes(const std::string& arguments) const {
    return ok("huffcode table -f csv " + arguments +
              R"( | tail -n +2 | tr -d '"' | awk -F, '{ printf "%s=%s ", $1, $3 }')");
  }
};

TEST_F(Huffcode, Calpoly) {
  write("in", "Mississippi has a number of\nrepeated letters.\n");
  const std::string expected =
      "i 000 (4)|l 00100 (1)|m 00101 (1)|n 00110 (1)|o 00111 (1)|  010 (5)|u 01100 (1)|. 011010 "
      "(1)|M 011011 (1)|a 0111 (3)|"
      "e 100 (6)|p 1010 (3)|r 1011 (3)|s 110 (6)|t 1110 (3)|b 111100 (1)|d 111101 (1)|f 111110 "
      "(1)|h 111111 (1)|";
  EXPECT_EQ(ok("huffcode judge calpoly in | tr '\\n' '|'"), expected);
  EXPECT_EQ(ok("(printf '\\xe9'; cat in; printf '\\t\\x7f\\xc3') | huffcode judge calpoly | tr "
               "'\\n' '|'"),
            expected);
  EXPECT_EQ(ok("echo aaa | huffcode judge calpoly; huffcode judge calpoly"), "a 0 (3)\n");
}

TEST_F(Huffcode, Nthu) {
  write("in", "3,hello\nhave a nice day\nlove is in the air\nhave some oranges\n");
  EXPECT_EQ(ok("huffcode judge nthu in"), "011111101011010111100\n");
  EXPECT_EQ(ok("printf '\\n 3 , ba \\n\\na a\\tb\\n\\n\\n' | huffcode judge nthu"), "01\n");
  fails("sed s/3/4/ in | huffcode judge nthu", "line 4: N is 4, but the text ends after 3 lines");
  fails("sed s/3/2/ in | huffcode judge nthu", "line 4: N is 2, but there are more lines");
  fails("sed s/hello/jello/ in | huffcode judge nthu", "line 1: 'j' has no code");
  fails("echo hello | huffcode judge nthu", "line 1: expected N,WORD");
}

TEST_F(Huffcode, Ucmerced) {
  EXPECT_EQ(ok("echo 6 15 11 5 1 2 4 | huffcode judge ucmerced"),
            "0\n10\n110\n11100\n11101\n1111\n");
  EXPECT_EQ(ok("printf '\\n 1 \\r\\n\\r\\n7' | huffcode judge ucmerced; echo 0 | huffcode judge "
               "ucmerced"),
            "0\n");
  fails("printf '3\\n1\\n2\\n' | huffcode judge ucmerced",
        "line 3: N is 3, but the input ends after 2");
  fails("printf '1\\n1\\n2\\n' | huffcode judge ucmerced", "line 3: N is 1, but there are more");
  fails("echo 99999999 | huffcode judge ucmerced", "the limit is 2000000 symbols");
}

TEST_F(Huffcode, Codeabbey) {
  EXPECT_EQ(
      ok("for t in DAVIDAHUFFMAN aaa abcdefg é€; do echo $t | huffcode judge codeabbey; done"),
      "2.6\n8\n2.8\n8\n");
  EXPECT_EQ(ok("huffcode judge codeabbey -t aabc"), "5.333333333333\n");
  fails("echo | huffcode judge codeabbey", "there is no ratio");
}

TEST_F(Huffcode, EachRuleBreaksTiesItsOwnWay) {
  EXPECT_EQ(codes("-t DAVIDAHUFFMAN --rule newest-first"),
            "A=01 D=00 F=101 H=1101 I=1100 M=1111 N=1110 U=1001 V=1000 ");
  write("ties", "d 1\nb 1\nc 2\na 2\n");
  EXPECT_EQ(codes("-w ties"), "a=10 b=110 c=0 d=111 ");
  EXPECT_EQ(codes("-w ties -r first-seen"), "a=11 b=01 c=10 d=00 ");
  EXPECT_EQ(codes("-w ties -r left-child"), "a=0 b=101 c=11 d=100 ");
}

TEST_F(Huffcode, Table) {
  EXPECT_EQ(ok("huffcode table --weights weights"), R"(symbol  count  code   length
A        1000  0           1
B         150  10101       5
C         200  1011        4
D         800  11          2
E         300  100         3
F          50  10100       5

total bits         5300
fixed-length bits  7500 (3 per symbol)
average length     2.12
entropy            2.0698
ratio              1.4151 (against the fixed-length code)
)");
  EXPECT_EQ(codes("-w weights --canonical"), "A=0 B=11110 C=1110 D=10 E=110 F=11111 ");
  EXPECT_EQ(codes("-t zzz"), "z=0 ");
  EXPECT_EQ(codes(""), "");
  EXPECT_THAT(ok("huffcode table -f json"), HasSubstr("\"ratio\": null"));
  fails("huffcode ratio", "there is no ratio");
}

TEST_F(Huffcode, TheTotalBitsAreThoseThatHuffWrites) {
  write("data", text(20000));
  const std::uint64_t bits = blocks_of(pack(text(20000), whole_input_of(text(20000))))[0].code_bits;
  EXPECT_THAT(ok("huffcode table --canonical --symbols bytes -f json data"),
              HasSubstr("\"total_bits\": " + std::to_string(bits) + ","));
}

TEST_F(Huffcode, StepsAndTree) {
  EXPECT_EQ(ok("huffcode steps -t 'aa:b'"),
            "start\n  ':':1  b:1  a:2\njoin 1: ':':1 + b:1\n  (':' b):2  a:2\njoin 2: (':' b):2 + "
            "a:2\n  ((':' b) a):4\n");
  EXPECT_EQ(ok("huffcode tree -t 'aa b'"),
            "4\n├─0─ 2\n│    ├─0─ 1  ' '  00\n│    └─1─ 1  b  01\n└─1─ 2  a  1\n");
}

TEST_F(Huffcode, SymbolsStayTextInEveryFormat) {
  // NOLINTNEXTLINE(misc-misleading-bidirectional): that character is the point
  write("odd", "\"\\\x1b=,&\u202e");
  EXPECT_EQ(ok("huffcode table -f csv odd | sed 's/,1,.*//'"),
            "symbol,count,code,length\n'\\x1b'\n\"'\"\"'\"\n&\n\",\"\n'='\n'\\\\'\n'\\u{202e}'\n");
  EXPECT_EQ(
      ok(R"(huffcode table -f json odd | sed -n 's/.*"symbol": \(.*\), "count.*/\1/p' | tr '\n' ' ')"),
      R"("\u001b" "\"" "&" "," "=" "\\" "\u202e" )");
  EXPECT_EQ(
      ok(R"(huffcode tree -f dot odd | sed -n 's/.*label="\(.*\): 1.*/\1/p' | LC_ALL=C sort | tr '\n' ' ')"),
      R"(&amp; '\"' '\\\\' '\\u{202e}' '\\x1b' , = )");
  EXPECT_EQ(ok("huffcode table -f csv odd | huffcode table -w -f csv"),
            ok("huffcode table -f csv odd"));
  EXPECT_THAT(ok("in_terminal 'huffcode encode odd | huffcode decode odd'"),
              HasSubstr("\\x1b=,&\\u{202e}"));
}

TEST_F(Huffcode, EncodesAndDecodes) {
  EXPECT_EQ(ok("huffcode encode -w weights -m FADE"), "10100011100\n");
  EXPECT_EQ(ok("printf '10100 0\\n11 100\\n' | huffcode decode -w weights"), "FADE\n");
  EXPECT_EQ(ok("huffcode decode -w -t $'sun 3\\nrain 1' -m $(huffcode encode -w -t $'sun 3\\nrain "
               "1' -m 'rain sun')"),
            "rain sun\n");
  EXPECT_EQ(ok("huffcode encode -t aaa; huffcode decode -t a -m 00"), "000\naa\n");
  write("data", noise(3000));
  ok("huffcode encode --symbols bytes data >bits; huffcode decode --symbols bytes data "
     "--message-file bits | cmp - data");
  fails("printf '0\\n101\\n\\n' | huffcode decode -w weights",
        "line 2: the bits end in the middle of a code, after '101'");
  fails("huffcode decode -w weights -m 012", "line 1: '2' is not a bit");
  fails("huffcode decode -t a -m 1", "no code starts with 1");
  fails("huffcode decode -t '' -m 0", "no code starts with 0");
  fails("printf 'A\\nZ' | huffcode encode -w weights", "line 1: '\\n' has no code");
}

TEST_F(Huffcode, TakesManyWeightsAndDeepTreesUpToItsLimits) {
  EXPECT_EQ(ok("seq 200000 | huffcode table -w -f csv | wc -l"), "200001\n");
  EXPECT_EQ(ok("ulimit -s 256; seq 6000 | sed s/.*/0/ | huffcode tree -w -f dot | grep -c box"),
            "6000\n");
  fails("seq 30000 | sed s/.*/0/ | huffcode table -w", "over the limit of 200000000");
  fails("seq 1001 | huffcode steps -w", "steps has a limit of 1000 symbols");
  if (!kSanitized) fails("yes 1 | huffcode table -w", "line 2000001: more symbols than the limit");
}

TEST_F(Huffcode, WrongUsageAndMissingFiles) {
  for (const std::string arguments :
       {"", "draw", "judge", "judge x", "table -r x", "table -f dot", "tree -f csv", "table a b",
        "table -t a weights", "decode", "judge nthu -r first-seen", "steps --canonical",
        "table -m a"}) {
    fails("huffcode " + arguments, "huffcode -h shows the usage", 2);
  }
  fails("huffcode table missing", "missing: cannot open");
  fails("huffcode table .", ".: cannot read");
  fails("huffcode table -t a >&-", "cannot write");
  EXPECT_EQ(ok("huffcode -h | awk 'length > 80 || NR > 24'"), "");
}

}  // namespace
}  // namespace huff::test
