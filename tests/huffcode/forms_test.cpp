// Weights as people paste them.
#include "huffcode/reading.hpp"

namespace huff::teach {
namespace {

TEST(HuffcodeForms, ThatLeaveNothingOutAreReadInSilence) {
  for (const std::string bytes : {
           "d e f\n5 9 12",
           "Symbol\td\te\tf\nFrequency\t5\t9\t12",
           ",d,e,f\nCount,5,9,12",
           "d e f\nFrequency (in thousands) 5 9 12",
           "Symbols: d, e, f\nWeights: 5, 9, 12",
           "x d e f\np 5 9 12",
           "Letter d e\nCount 5 9\nLetter f\nCount 12",
           "Letter,Count,,Letter,Count\nd,5,,f,12\ne,9,,,",
           "d 5 f 12\ne 9",
           "d 5 e 9\nf 12",
           "d 5, e 9, f 12",
           "d (5), e (9), f (12)",
           "d: 5\ne: 9\nf: 12",
           "symbol: weight\nd:5 e:9\nf:12",
           "d=5,e=9,f=12",
           "d = 5; e -> 9; f - 12",
           "‘d’: 5, “e”: 9, 'f': 12",
           "{\n  \"d\": 5,\n  \"\\u0065\": 9,\n  \"f\": 12\n}",
           "counts = Counter({'d': 5, 'e': 9, 'f': 12,})",
           "[('d', 5), ('e', 9), ('f', 12)]",
           "[(5, 'd'), (9, 'e'), (12, 'f')]",
           R"([{"char": "d", "freq": 5}, {"freq": 9, "char": "e"}, {"char": "f", "freq": 12}])",
           R"({"symbols": ["d", "e", "f"], "weights": [5, 9, 12]})",
           R"({"d": {"count": 5}, "e": {"count": 9}, "f": {"count": 12}})",
           "char symbols[] = {'d', 'e', 'f'};\nint freq[] = {5, 9, 12};",
           "| Symbol | Freq |\n|---|--:|\n| d | 5 |\n| `e` | **9** |\n| f | 12 |",
           "| | d | e | f |\n|-|-|-|-|\n| count | 5 | 9 | 12 |",
           "      5 d\n      9 e\n     12 f",
           "5 d\n9 e\n12 f",
           "```csv\nd,5\ne,9\nf,12\n```",
           ",d,5\n,e,9\n,f,12",
           "d: 5, e: 9, and f: 12.0.",
           "d(5) e(9) f(12)",
           "[Node('d', 5), Node('e', 9), Node('f', 12)]",
           "defaultdict(<class 'int'>, {'d': 5, 'e': 9, 'f': 12})",
           "{np.str_('d'): np.int64(5), 'e': Decimal('9'), 'f': Fraction(24, 2)}",
           "s = {'d', 'e', 'f'}; % symbols\nw = [5 9 ...\n 12]';",
           "{d; e; f}\n{5; 9; 12}",
           "m = {'d' 'e' 'f'; 5 9 12}",
           "d 10/2\ne 900 %\nf 12",
       }) {
    EXPECT_EQ(weights_of(bytes), "d=5 e=9 f=12 ") << bytes;
    EXPECT_EQ(notes_on(bytes), "") << bytes;
  }
  for (const std::string bytes :
       {"[.5 .25 .25]", "p = np.array([0.5, 0.25, 0.25])", "½ ¼ 1/4", "[.5; .25; .25]",
        "[Fraction(1, 2), Fraction(1, 4), Fraction(1, 4)]", "0,5\n0,25\n0,25",
        "Probabilities: 0.5, 0.25, 0.25"}) {
    EXPECT_EQ(weights_of(bytes), "1=0.5 2=0.25 3=0.25 ") << bytes;
    EXPECT_EQ(notes_on(bytes), "") << bytes;
  }
}

TEST(HuffcodeForms, WhateverIsLeftOutGetsANote) {
  for (const auto& [bytes, note] :
       Cases{{"No,Symbol,Frequency\n1,a,5\n2,b,9", "line 1: the first column is taken as an index"},
             {",symbol,count\n0,a,5\n1,b,9", "line 1: the first column is taken as an index"},
             {"1. a 5\n2. b 9", "line 1: the first column is taken as an index"},
             {"2\na 5\nb 9", "line 1: 2 is taken as the number of symbols"},
             {"2\na,5\nb,9", "line 1: 2 is taken as the number of symbols"},
             {"Letter frequencies\n\nsymbol,count\na,5\nb,9",
              "'Letter frequencies' is taken as a title"},
             {"Exercise 3\nsymbol count\na 5\nb 9", "line 1: 'Exercise 3' is taken as a title"},
             {"# made today\n# by us\nSymbol,a,b\nCount,5,9",
              "line 2: '# by us' is taken as a title"},
             {"# one\n# two\na b\n5 9", "line 2: '# two' is taken as a title"},
             {"apple five\na 5\nb 9", "line 1: 'apple five' is taken as a header"},
             {"letter,note,count\na,x,5\nb,,9", "line 1: the column 'note' is not used"},
             {"Zeichen;a;b\nAnzahl;5;9", "line 2: 'Anzahl' is taken as the row's label"},
             {"Symbol a b\nCode 0 1\nCount 5 9", "line 2: the row 'Code 0 1' is not used"},
             {R"({"name": "x", "weights": {"a": 5, "b": 9}})", "the key 'name' is not used"},
             {"- a: 5\n- b: 9", "line 1: '-' is taken as a bullet"},
             {"Counts\n• a 5\n• b 9", "line 2: '•' is taken as a bullet"},
             {"1) a = 5\n2) b = 9", "line 1: '1)' is taken as a bullet"},
             {"a    5\nb    9\nName: count, dtype: int64",
              "line 3: 'Name: count, dtype: int64' is not"},
             {"  char freq prob\n7 a 5 .4\n3 b 9 .6", "the first column is taken as an index"},
             {"Rank,Letter,Count\n4,a,5\n4,b,9", "the first column is taken as an index"},
             {"Source symbol Weight Code\na 5 1\nb 9 0", "the column 'Code' is not used"},
             {"Symbol Weight Own code\na 5 1\nb 9 0", "'5' is taken as the one below 'Weight'"},
             {"Weights: a=5, b=9", "the key 'Weights' is not used"}}) {
    EXPECT_EQ(weights_of(bytes), "a=5 b=9 ") << bytes;
    EXPECT_THAT(notes_on(bytes), testing::HasSubstr(note)) << bytes;
  }
}

TEST(HuffcodeForms, MarksBracketsAndHeadingsCanStillBeSymbols) {
  for (const auto& [bytes, weights] :
       Cases{{"[ 5\n] 3", "[=5 ]=3 "},
             {"(a) 5\n(b) 3", "(a)=5 (b)=3 "},
             {"| 5\n: 3\n= 1", "|=5 :=3 ==1 "},
             {" = 5", "==5 "},
             {"<= 5\n>= 3", "<==5 >==3 "},
             {"12:30,5\n13:00,7", "12:30=5 13:00=7 "},
             {"'a:' 5\n'b:' 3", "a:=5 b:=3 "},
             {"1/2 5\n1/4 3", "1/2=5 1/4=3 "},
             {"word n p\nthe 9 1\ncount 5 2", "the=9 count=5 "},
             {"a,5\n\"\n\",2", "a=5 '\\n'=2 "},
             {"x p\n1 0.5", "1=0.5 "},
             {" : 5\n,: 3\n:: 2\na: 1", "' '=5 ,=3 :=2 a=1 "},
             {"      2  \n      3 ,\n      1 new york", "' '=2 ,=3 'new york'=1 "},
             {"      3 1\n      3 7", "1=3 7=3 "},
             {R"({"1": 5})", "1=5 "},
             {R"({"count": 5, "\ud83d\ude00": 3, "\n": 1})", "count=5 😀=3 '\\n'=1 "},
             {"| \\| | 5 |\n| - | 3 |", "|=5 -=3 "},
             {"Symbol 1 2\nProbability .5 .5", "1=0.5 2=0.5 "},
             {"{\n# : 5,\na : 3\n}", "#=5 a=3 "},
             {"and: 5, or: 3", "and=5 or=3 "},
             {"- 5\n* 3", "-=5 *=3 "},
             {"  symbol count\n0 7 5\n1 8 9", "7=5 8=9 "},
             {"[7 .5; 8 .5]", "7=0.5 8=0.5 "},
             {"p =\n\n    0.5000    0.3000    0.2000", "1=0.5 2=0.3 3=0.2 "},
             {"p =\n Columns 1 through 3\n 5 6 7\n Column 4\n 9", "1=5 2=6 3=7 4=9 "},
             {"2\n0 5\n1 4", "0=5 1=4 "},
             {"2\n5 7", "1=5 2=7 "}}) {
    EXPECT_EQ(weights_of(bytes), weights) << bytes;
  }
}

TEST(HuffcodeForms, TwoReadingsKeepTheOldOneAndNameTheOther) {
  struct Ambiguity {
    std::string bytes, usual;
    Layout layout;
    std::string other;
  };
  for (const auto& [bytes, usual, layout, other] : std::vector<Ambiguity>{
           {"2\n7\n4", "1=2 2=7 3=4 ", Layout::counted, "1=7 2=4 "},
           {"2 7 4", "1=2 2=7 3=4 ", Layout::counted, "1=7 2=4 "},
           {"4 5 6\n.5 .3 .2", "1=4 2=5 3=6 4=0.5 5=0.3 6=0.2 ", Layout::rows,
            "4=0.5 5=0.3 6=0.2 "},
           {"0 5 1 9 2 7", "1=0 2=5 3=1 4=9 5=2 6=7 ", Layout::pairs, "0=5 1=9 2=7 "},
           {"[4 5 6; .5 .3 .2]", "1=4 2=5 3=6 4=0.5 5=0.3 6=0.2 ", Layout::rows,
            "4=0.5 5=0.3 6=0.2 "},
           {"      3 1\n      2 7", "3=1 2=7 ", Layout::reversed, "1=3 7=2 "}}) {
    EXPECT_EQ(weights_of(bytes), usual);
    EXPECT_THAT(notes_on(bytes),
                testing::HasSubstr("--layout " + std::string(layout_name(layout))));
    EXPECT_EQ(weights_as(layout, bytes), other);
    EXPECT_THAT(notes_on(bytes, layout), testing::Not(testing::HasSubstr("--layout")));
  }
  EXPECT_EQ(weights_as(Layout::weights, "7 8\n9 10"), "1=7 2=8 3=9 4=10 ");
  EXPECT_EQ(weights_as(Layout::pairs, "7 8"), "7=8 ");
  EXPECT_EQ(weights_as(Layout::pairs, "1 7 5\n2 8 6\n3 9 4"), "7=5 8=6 9=4 ");
  EXPECT_THAT(notes_on("1 7 5\n2 8 6\n3 9 4"), testing::HasSubstr("--columns 2,3"));
  EXPECT_EQ(notes_on("2 7 4", Layout::weights), "");
}

TEST(HuffcodeForms, LikelySlipsGetANote) {
  for (const auto& [bytes, note] :
       Cases{{"Exercise 3\na 5\nb 9",
              "line 1: 'Exercise' is read as a symbol of weight 3; if the line is a title"},
             {"a\t1.300\nb\t900",
              "line 1: '1.300' is read with a decimal point; if that marks thousands, write 1300"},
             {"a 0.5\nb 0.3", "their sum is 0.8, not 1"},
             {"a 1/3\nb 1/2", "their sum is 5/6, not 1"},
             {"a 5\nb 9\nEnsemble 14", "line 3: the weight '14' is the sum of the others"},
             {"all 14\na 5\nb 9", "line 1: the weight '14' is the sum of the others"},
             {"a 0\nb 10\nc 11", "the weights look like codewords"},
             {"a 30\nb 30\nc 41\nTotal 100", "line 4: the weight '100' is kept, since it is not"},
             {"a 50%\nb 30\nc 20%", "line 2: '30' has no % sign"},
             {"1,000\n2,500", "if the line is one number, write 1000"},
             {"N=2\na=5\nb=9", "line 1: 'N' is read as a symbol; if the line counts the rest"},
             {"1. e 17,4\n2. n 9,7", "if the comma after it is a decimal mark"},
             {"a 01\nb 1", "the weights look like codewords"},
             {"a: 5\nb 3", "the colon of 'a:' is read as part of the symbol"},
             {"a=0,5\nb=0,25", "'a=0' is read as a symbol"},
             {"1,5 2,5 3,5", "'1,5' is read with a decimal comma"}}) {
    EXPECT_THAT(notes_on(bytes), testing::HasSubstr(note)) << bytes;
  }
  for (const std::string bytes :
       {"a 1/4\nb 1/4\nc 1/2", "a 1\nb 10\nc 100", "0 0 0", "a 1\nb 1", "a 12.702\nb 0.074"}) {
    EXPECT_EQ(notes_on(bytes), "") << bytes;
  }
}

TEST(HuffcodeForms, ASlipIsAnErrorAndNotAnotherForm) {
  for (const auto& [bytes, message] : Cases{
           {"a b c d e f\n45 13 12 16 9",
            "line 2: this row has 5 weights, but line 1 has 6 symbols"},
           {"a b c d e f\n45 13 x 16 9 5", "line 2: the weight 'x' is not a number"},
           {"a b c d e f\nx 13 12 16 9 5", "line 2: the weight 'x' is not a number"},
           {"Symbol a b c\nFreq 1 2", "line 2: this row has 2 weights, but line 1 has 3 symbols"},
           {"sun rain snow\n1 2", "line 2: this row has 2 weights, but line 1 has 3 symbols"},
           {"a b c d e f", "line 1: there are no weights"},
           {"apple 5x\npear 3", "line 1: the weight '5x' is not a number"},
           {"apple 5\npear nan\nfig 3", "line 2: the weight 'nan' is not a number"},
           {"symbol,weight\napple,nan\npear,3", "line 2: the weight 'nan' is not a number"},
           {"symbol,weight\n,-\nA,3", "line 2: expected a symbol and a weight"},
           {"Symbol,a,b,c\nCount,NaN,9,12", "line 2: the weight 'NaN' is not a number"},
           {"new york 5\nboston 3", "line 1: expected a symbol and a weight"},
           {"a,5,3\nb,2,1", "line 1: expected a symbol and a weight"},
           {"a 5 01 2\nb 3 1 1", "line 1: expected a symbol and a weight"},
           {"3\na 5\nb 9", "line 1: 3 stands as the number of symbols, but the rest has 2 symbols"},
           {"  7\na 5\nb 9", "if it is the weight of a space, write ' ' before it"},
           {"a =\nq = 5\nr = 3", "line 1: the weight '=' is not a number"},
           {"Fraction(1, 3), Fraction(2, 3)", "write a fraction as 1/8"},
           {"[.5 .25 ... .1]", "the weight '...' is not a number"},
           {"5,,7", "the weight is missing"},
           {"1 5\n2 x", "'x' is not a number such as 12, 0.25 or 1/8; --columns"},
           {"Name,Hits,Misses\na,1,2\nb,3,4", "line 1: no column is headed weight"},
           {"symbol,code,length\na,0,1\nb,1,1", "a table of codes goes with check --code"},
           {"      3 \n      1 a", "line 1: expected a symbol and a weight, but '3' has no symbol"},
           {"[1, 2, x]", "the weight 'x' is not a number"},
           {R"([{"char":"a","freq":5])", "expected }, but found ]"},
           {"Frequencies: a=5, b=x", "the weight 'x' is not a number"},
           {"[1,, 2]", "nothing stands between two commas"},
           {R"({"a": 5, "b": 9)", "a closing } is missing"},
           {R"({"aa": "bb", "cc": 3})", "the weight 'bb' is not a number"},
           {"{\n\"a\": 5,\n\"a\": 9\n}", "line 3: the symbol 'a' is on line 2 already"},
           {std::string(100000, '['), "nested deeper than the limit"}}) {
    expect_error(weights_of, bytes, message);
  }
}

}  // namespace
}  // namespace huff::teach
