// The codes that textbooks and courses publish, and the flags that give them.
#include "huffcode/fixture.hpp"

namespace huff::test {
namespace {

TEST_F(Huffcode, GivesAndRecognisesPublishedCodes) {
  struct Published {
    std::string input, flags, codes;
  };
  const std::string sayood = "-w -t 'a1 0.2 a2 0.4 a3 0.2 a4 0.1 a5 0.1'";
  for (const auto& [input, flags, expected] : std::vector<Published>{
           // Purdue ECE 264
           {"-t 'go go gophers'", "--rule ascending:after:oldest",
            "' '=101 e=1100 g=00 h=1101 o=01 p=1110 r=1111 s=100 "},
           // Sedgewick and Wayne
           {"-t 'ABRACADABRA!'", "--rule heap", "!=1010 A=0 B=111 C=1011 D=100 R=110 "},
           {sayood, "--rule newest-first --first-bit 1", "a1=01 a2=1 a3=000 a4=0010 a5=0011 "},
           {sayood, "--rule descending:after:oldest --first-bit 1",
            "a1=10 a2=00 a3=11 a4=010 a5=011 "},
           // Rosen
           {"-w -t 'A .08 B .10 C .12 D .15 E .20 F .35'", "--rule least-symbol --first-bit 1",
            "A=111 B=110 C=011 D=010 E=10 F=00 "},
           // Stanford CS106B
           {"-t 'ab ab cab' --eof", "--rule least-symbol", "' '=00 a=10 b=11 c=010 EOF=011 "},
           // UVa 240
           {"-w -t 'A 20 B 5 C 8 D 5 E 12 F 6 G 9' --radix 3", "--rule least-symbol --radix 3",
            "A=1 B=00 C=20 D=01 E=22 F=02 G=21 "},
           // RFC 1951
           {"--lengths -t 'A 3 B 3 C 3 D 3 E 3 F 2 G 4 H 4'", "--lengths",
            "A=010 B=011 C=100 D=101 E=110 F=00 G=1110 H=1111 "}}) {
    EXPECT_EQ(codes(input + ' ' + flags), expected);
    write("code", expected);
    EXPECT_THAT(ok("huffcode check --code code " + input), testing::EndsWith(' ' + flags + '\n'));
  }
}

TEST_F(Huffcode, RadixAddsLeavesThatAreNotListed) {
  EXPECT_EQ(codes("-w -t '5 7 9 20' --radix 3"), "1=11 2=12 3=0 4=2 ");
  EXPECT_EQ(codes("-w -t '5 7 9 20' --radix 3 --canonical"), "1=20 2=21 3=0 4=1 ");
  // The added leaf is greater than a real one of weight 0.
  EXPECT_EQ(codes("-w -t 'a 0 b 1' --radix 3"), "a=0 b=2 ");
  EXPECT_EQ(codes("-w -t 'a 0 b 1' --radix 3 -r newest-first"), "a=1 b=2 ");
  EXPECT_EQ(codes("-t zz --radix 5"), "z=0 ");
  EXPECT_EQ(ok("huffcode encode -t abb --radix 36; huffcode decode -t abb --radix 36 -m Zy"),
            "yzz\nba\n");
  EXPECT_THAT(ok("huffcode table -t abc --radix 3"), testing::HasSubstr("efficiency         100%"));
  fails("huffcode decode -t abb --radix 3 -m 0", "no code starts with 0");
  fails("huffcode decode -t abb --radix 3 -m 3", "'3' is not a digit in radix 3");
}

TEST_F(Huffcode, EofEndsTheMessage) {
  EXPECT_EQ(ok("huffcode encode --eof -t 'ab ab cab' --spaces"),
            "10 11 00 10 11 00 010 10 11 011\n");
  EXPECT_EQ(ok("huffcode decode --eof -t 'ab ab cab' -m '10 11 011 0000 1'"), "ab\n");
  EXPECT_THAT(ok("huffcode table --eof -w -t '0.5 0.5' -f csv"),
              testing::EndsWith("EOF,1,\"1\",1\n"));
  EXPECT_EQ(ok("huffcode encode --eof -t ''"), "0\n");
  fails("huffcode decode --eof -t 'ab ab cab' -m 1011", "the bits end before EOF");
  fails("huffcode table --eof -w -t 'EOF 1 a 2'", "that is there already");
}

TEST_F(Huffcode, BlocksOfWeightsAndOfText) {
  EXPECT_THAT(ok("huffcode table -w -t '0.7 0.15 0.15' --block 2"),
              testing::HasSubstr("per source symbol  1.1975 bits\n"));
  EXPECT_EQ(ok("huffcode table -w -t 'b 2/3 a 1/3' --block 2 | head -5 | awk '{ print $1, $2 }'"),
            "symbol count\naa 1/9\nab 2/9\nba 2/9\nbb 4/9\n");
  EXPECT_EQ(codes("-t ababc --block 2"), "ab=1 c=0 ");
  for (const auto& [arguments, message] : std::vector<std::pair<std::string, std::string>>{
           {"-t ababc --block 2 --eof", "ababc"},
           {"-w weights --block 3 --radix 4", "FADBAD"},
           {"-w -t 'sun 3 rain 1' --block 2", "sun rain sun sun"}}) {
    EXPECT_EQ(
        ok("huffcode encode " + arguments + " -m '" + message + "' | huffcode decode " + arguments),
        message + '\n');
  }
  fails("huffcode encode -w weights --block 2 -m FAD",
        "ends with 'D', which is not a whole block of 2");
  fails("huffcode table -w weights --block 9", "makes more symbols than the limit");
  fails("huffcode table -w weights --block 6", "takes the sum of the weights past its limit");
  fails("huffcode table -w -t '0.0001 0.9999' --block 10",
        "takes the sum of the weights past its limit");
  fails("printf 'a%0999d 1 b 1' 0 | huffcode table -w --block 20", "the limit of 256 MiB");
}

TEST_F(Huffcode, LengthsGiveTheCanonicalCode) {
  EXPECT_EQ(codes("--lengths -t 'b 3 a 3 c 1'"), "a=100 b=101 c=0 ");
  EXPECT_EQ(codes("--lengths -t 'a 2 b 1 c 2 d 1' --radix 3"), "a=20 b=0 c=21 d=1 ");
  EXPECT_EQ(ok("huffcode table --lengths -t 'a 2' -f csv"),
            "symbol,count,code,length\na,,\"00\",2\n");
  EXPECT_EQ(ok("huffcode table weights -w -f csv | huffcode encode --lengths -m FADE"),
            "11111010110\n");
  const Result unused = run("huffcode table --lengths -t '1 0 1' -f csv");
  EXPECT_THAT(unused.out, testing::EndsWith("\n1,,\"0\",1\n3,,\"1\",1\n"));
  EXPECT_THAT(unused.err, testing::HasSubstr("leaves out 1 symbol"));
  fails("huffcode table --lengths -t 'a 1 b 1 c 2'", "no prefix code has these lengths");
  fails("huffcode table --lengths -t 'a 1.5'", "the length '1.5' is not a whole number");
  fails("huffcode table --lengths -t 'a 99999999999'", "is over the limit of 20000 digits");
}

}  // namespace
}  // namespace huff::test
