// Tables as course pages give them: with further columns, empty cells, totals and typeset signs.
#include "huffcode/reading.hpp"

namespace huff::teach {
namespace {

using testing::HasSubstr;

void expect_weights(const Cases& cases) {
  for (const auto& [bytes, weights] : cases) EXPECT_EQ(weights_of(bytes), weights) << bytes;
}

TEST(HuffcodeTables, ANumberedFirstColumnHoldsTheSymbolsUnlessAHeadingSaysOtherwise) {
  expect_weights({{"level,name,count\n0,black,5\n1,grey,7", "0=5 1=7 "},
                  {"id label note p\n1 x hm .4\n2 y hm .6", "1=0.4 2=0.6 "},
                  {"id,letter,count\n1,a,5\n2,b,7", "a=5 b=7 "},
                  {"No.,name,count\n1,a,5\n2,b,7", "a=5 b=7 "},
                  {"序号 字符 频率\n1 甲 5\n2 乙 3", "甲=5 乙=3 "},
                  {"code,count,letter\n0,5,a\n1,7,b", "a=5 b=7 "},
                  {"code,count,letter\n97,5,a\n98,7,b", "97=5 98=7 "}});
  EXPECT_THAT(notes_on("level,name,count\n0,black,5\n1,grey,7"), HasSubstr("--columns 2,3"));
}

TEST(HuffcodeTables, AnEmptyCellDoesNotShiftTheOthers) {
  for (const auto& [bytes, message] : Cases{
           {"char freq code\nx 2 110\n  7 0\ny 4 10", "line 3: '7 0' has fewer cells than line 2"},
           {"char freq code len\n  7 0 1\nx 2 10 2", "line 2: '7 0 1' has fewer cells"},
           {"char freq code\n1 2 110\n  7 0", "line 3: '7 0' has fewer cells"},
           {"char freq code\nx 2 110\n7 0", "line 3: '7 0' has fewer cells"},
           {"No char freq code\n1 x 2 1\n2   7 0", "line 3: '2 7 0' has fewer cells"},
           {"char  freq  code  len\nx           1     1\ny     7     0     1",
            "line 2: 'x 1 1' has fewer"},
           {"char\tfreq\tcode\nx\t2\t1\n\t7\t0", "line 3: '7' has no symbol; write a space as ' '"},
           {"char | freq | code\nx | 2 | 1\n  | 7 | 0", "line 3: '7' has no symbol"},
           {"│ char │ freq │ code │\n│ x │ 2 │ 1 │\n│   │ 7 │ 0 │", "line 3: '7' has no symbol"},
           {"Zeichen a   b\nAnzahl 1 2 3", "this row has 3 weights, but line 1 has 2 symbols"},
           {"p,\nq,3\nr,2", "line 1: the weight is missing"},
           {"symbol,weight\nfig,\nsun,3\ncat,2", "line 2: the weight is missing"},
           {"symbol,size,count\na,1,\nb,2,3", "line 2: the weight is missing"},
           {"char,p,len\na,,1\nb,.5,2", "line 2: the weight is missing"},
           {"char, p, note\n2, , hm\n5, 5, hm", "line 2: the weight is missing"},
           {"char\tfreq\tcode\tlen\na\t\t0\t1\nb\t3\t1\t1", "line 2: the weight is missing"},
           {"char freq note\nsun 22 hm\nof 6 hm\ncount  hm", "line 4: "},
           {"Letter Count note\ncat 12 hm\nthe 6 hm\n  23 hm", "line 4: "},
           {"| cat | 18 |\n| dog | 3 |\n| the |  |\n| sun | 16 |\n| fig | 19 |", "line 3: "},
           {"| cat | 18 |\n| the |  |\n| sun | 16 |\n| fig | 19 |", "line 2: "}}) {
    expect_error(weights_of, bytes, message);
  }
  EXPECT_THAT(notes_on("count,\nthe,3\nof,2"),
              HasSubstr("if it is a symbol, its weight is missing"));
  EXPECT_THAT(notes_on("x,y,z\n,5,3"), HasSubstr("'x' is taken as the row's label"));
}

TEST(HuffcodeTables, AWordAloneAbovePairsIsATitleWithANote) {
  for (const std::string bytes :
       {"p\na 3\nb 2", "S:\na 3\nb 2", "p:\na: 3\nb: 2", "fruit,\na,3\nb,2", "DATA;\na;3\nb;2",
        "weather\t\na\t3\nb\t2", "| apple | |\n| a | 3 |\n| b | 2 |", "表：\na：3\nb：2",
        "space\na 3\nb 2", "Letter frequencies\nenglish\na 3\nb 2", "My data\np\na 3\nb 2"}) {
    EXPECT_EQ(weights_of(bytes), "a=3 b=2 ") << bytes;
    EXPECT_THAT(notes_on(bytes), HasSubstr("if it is a symbol, its weight is missing")) << bytes;
  }
  EXPECT_EQ(weights_of("fruit,\npear,3\nfig,2"), "pear=3 fig=2 ");
  for (const std::string bytes : {"p,\nq,3\nr,2", "f\t\ng\t3", "| n | |\n| o | 3 |"}) {
    expect_error(weights_of, bytes, "line 1: the weight is missing; if the line is a title");
  }
}

TEST(HuffcodeTables, TheLastCellsOfARowCanBeMissing) {
  for (const std::string bytes :
       {"char freq code\nx 2 1\ny 14 ", "char  freq  code\nx        2  1\ny       14",
        "char freq note\nx 2 rare\n  y   14", "char,freq,code\nx,2\ny,14,0",
        "char freq code\nx\t2\t1\ny\t14", "char freq note len\nx 2\ny 14 hm 1"}) {
    EXPECT_EQ(weights_of(bytes), "x=2 y=14 ") << bytes;
  }
}

TEST(HuffcodeTables, AShortRowCanBeOutOfLine) {
  for (const std::string bytes :
       {"char freq len\na 5 1\n b 3", "char freq len\na 5 1\n  b 3", "char freq len\na 5 1\nb  3",
        "char freq len\na 5 1\nb      3", "char freq len\na  5  1\nb\t3",
        "char   freq   len\na      5      1\nb        3"}) {
    EXPECT_EQ(weights_of(bytes), "a=5 b=3 ") << bytes;
    EXPECT_THAT(notes_on(bytes), HasSubstr("those at the end are taken to be missing")) << bytes;
  }
  expect_weights({{"char  freq  code\na  5  0\nbb  13", "a=5 bb=13 "},
                  {"char freq code\n0 5 0\nx 3", "0=5 x=3 "},
                  {"char freq len\n10 5 1\n 9 3", "10=5 9=3 "}});
}

TEST(HuffcodeTables, UnderUnknownHeadingsTheFirstRowShowsWhereTheWeightsAre) {
  for (const std::string bytes :
       {"num;lettera;peso;codice\n1;x;2\n2;y;14;11", "Zeichen,Anzahl,Notiz\nx,2,\ny,14,7",
        "Núm Símbolo Frecuencia Nota\n1 x 2\n2 y 14 178", "Zeichen,Notiz,Anzahl\nx,,2\ny,7,14",
        "| Zeichen | Notiz | Anzahl |\n| x | | 2 |\n| y | hm | 14 |"}) {
    EXPECT_EQ(weights_of(bytes), "x=2 y=14 ") << bytes;
    EXPECT_THAT(notes_on(bytes), HasSubstr("is not used; --columns")) << bytes;
  }
  EXPECT_THAT(notes_on("Zeichen,Anzahl,Länge\nx,,1\ny,14,1"),
              HasSubstr("line 2: the cell below 'Anzahl' is empty; if it is the weight"));
  expect_error(weights_of, "Zeichen,Anzahl,Notiz\nx,,hm\ny,14,hm", "--columns");
  expect_error(weights_of, "Zeichen Anzahl Kode\n  7 0\ny 4 10", "--columns");
}

TEST(HuffcodeTables, ATitleDoesNotTurnFurtherPairsIntoColumns) {
  for (const std::string title : {"Letter counts for the text", "Lettres et leurs poids"}) {
    EXPECT_EQ(weights_of(title + "\na 5\nb 3 c 2\nd 1 e 4"), "a=5 b=3 c=2 d=1 e=4 ") << title;
  }
}

TEST(HuffcodeTables, ATitleOfSeveralLinesCanHaveNumbers) {
  for (const std::string bytes :
       {"Unit 3 lab\nEnglish text\nby Ann\na = 5\nb = 3", "size=3\nmy data\na 5\nb 3"}) {
    EXPECT_EQ(weights_of(bytes), "a=5 b=3 ") << bytes;
  }
}

TEST(HuffcodeTables, AFirstSymbolIsNoLabelIfItsValueFollows) {
  expect_weights({{"apple: 18,pear: 3", "apple=18 pear=3 "},
                  {"apple = 18;pear=3", "apple=18 pear=3 "},
                  {"甲: 18，乙: 3", "甲=18 乙=3 "},
                  {"Weights: 1=18,2=3", "1=18 2=3 "}});
}

TEST(HuffcodeTables, DecimalCommasAreNotTornInSilence) {
  expect_weights({{"0,5, 0,25, 0,25", "1=0.5 2=0.25 3=0.25 "},
                  {"12,5, 87,5", "1=12.5 2=87.5 "},
                  {"a 0,75, b 0,25", "a=0.75 b=0.25 "},
                  {"a=0,75, b=0,25", "a=0.75 b=0.25 "},
                  {"1=12,5, 2=87,5", "1=12.5 2=87.5 "},
                  {"1:0,75, 2:0,25", "1=0.75 2=0.25 "},
                  {"[(0,5), (1,9)]", "0=5 1=9 "},
                  {R"({"symbols": ["a","b"], "weights": [0,5]})", "a=0 b=5 "},
                  {"a,5, b,8, 0,3", "a=5 b=8 0=3 "},
                  {"0,1, 2, 3", "1=0 2=1 3=2 4=3 "},
                  {"0,25, 0,75, 0", "1=0.25 2=0.75 3=0 "},
                  {"5,9, 12, 13", "1=5 2=9 3=12 4=13 "}});
  EXPECT_EQ(weights_by({.columns = {{"1", "2"}}}, "Wert, Anteil, %\n10, 0,14, 14\n20, 0,86, 86"),
            "10=0.14 20=0.86 ");
  EXPECT_THAT(notes_on("5,9, 12, 13"), HasSubstr("'5,9' is read as two cells"));
  EXPECT_THAT(notes_on("1=0,75\n2=0,25"), HasSubstr("'1=0' is read as a symbol"));
  for (const std::string bytes :
       {"a=0,75; b=0,25", "a:0,75 b:0,25", "甲：0,75\n乙：0,25", "a->0,75\nb->0,25"}) {
    EXPECT_THAT(notes_on(bytes), HasSubstr("if the comma after it is a decimal mark")) << bytes;
  }
  EXPECT_EQ(notes_on("12:30,5\n13:00,7"), "");
  EXPECT_EQ(notes_on("x=0 5\nx=1 7"), "");
  EXPECT_THAT(notes_on("0,5,0,25,0,25"), HasSubstr("'0' is read as a weight; if the comma"));
  EXPECT_THAT(notes_on("0,1, 2, 3"), HasSubstr("'0,1' is read as two cells"));
  expect_error(weights_of, "p = [0,5, 0,25, 0,25]", "'0,25' is ambiguous; use a decimal point");
}

TEST(HuffcodeTables, ATotalIsLeftOutWithANote) {
  for (const std::string bytes :
       {"a,5\nb,3\nTotal,8", "a: 5, b: 3, sum: 8", "5 a\n3 b\n8 total", "a b TOTAL\n5 3 8",
        "a 5\nb 3\nSumme 8", "a 5\nb 3\n合计 8", "a 5\nb 3\nTotal: 8", "a 5\nb 3\nGrand total 8",
        "char freq code\na 5 0\nb 3 1\nTotal 8", "No,Symbol,Freq\n1,a,5\n2,b,3\nTotal,,8",
        "No,Symbol,Freq\n1,a,5\n2,b,3\n,Total,8", "No Symbol Freq Code\n1 a 5 0\n2 b 3 1\nTotal 8",
        "| char | freq |\n| a | 5 |\n| b | 3 |\n| **Total** | **8** |"}) {
    EXPECT_EQ(weights_of(bytes), "a=5 b=3 ") << bytes;
    EXPECT_THAT(notes_on(bytes), HasSubstr("is taken as the total, and left out")) << bytes;
  }
  expect_weights(
      {{"a .33\nb .33\nc .33\nTotal 1.00", "a=0.33 b=0.33 c=0.33 "},
       {"5\n3\nTotal 8", "1=5 2=3 "},
       {"the 5\nof 3\ntotal 2", "the=5 of=3 total=2 "},
       {"a 5 b 3\ntotal 2 c 4", "a=5 b=3 total=2 c=4 "},
       {"symbol,count,code,length\na,1,00,2\nb,1,01,2\ntotal,2,1,1", "a=1 b=1 total=2 "}});
  EXPECT_THAT(notes_on("a 5\nb 3\nTotal 9"), HasSubstr("not the sum of the others"));
  EXPECT_THAT(notes_on("a 5\nb 3\nTotal 8\nc 1"), HasSubstr("if it is a total, remove it"));
}

TEST(HuffcodeTables, TypesetCharactersAreReadAsPlainOnes) {
  for (const std::string bytes :
       {"┌───┬───┐\n│ a │ 5 │\n├───┼───┤\n│ b │ 2 │\n└───┴───┘",
        "╔═╦═╗\n║a║b║\n╠═╬═╣\n║5║2║\n╚═╩═╝",
        "┏━━━━━━┳━━━━━━┓\n┃ char ┃ freq ┃\n┡━━━━━━╇━━━━━━┩\n│ a    │ 5    │\n│ b    │ 2    │",
        "char │ freq\n─────┼─────\na │ 5\nb │ 2", "a：5，b：2", "a： 5\nb： 2", "a， 5\nb， 2",
        "a ＝ ５； b ＝ ２", "a 5、b 2。", "（a，5），（b，2）", "｛'a'：5，'b'：2｝",
        "a → 5\nb – 2", "a ٥، b ٢", "a 5\u200b\nb 2"}) {
    EXPECT_EQ(weights_of(bytes), "a=5 b=2 ") << bytes;
    EXPECT_EQ(notes_on(bytes), "") << bytes;
  }
  expect_weights({{"apple １００\npear 3", "apple=100 pear=3 "},
                  {"， 5\n│ 3\n好， 2\n１ 1", "，=5 │=3 好，=2 １=1 "},
                  {"１ ２ ３\n5 9 12", "１=5 ２=9 ３=12 "},
                  {"a：5，，：3，'好，'：1", "a=5 ，=3 好，=1 "},
                  {"│ ， │ 5 │\n│ | │ 3 │", "，=5 |=3 "}});
}

TEST(HuffcodeTables, AFirstColumnCanLackItsHeading) {
  expect_weights({{", char, freq\n0, a, 5\n1, b, 2", "a=5 b=2 "},
                  {"; count; p\na; 5; .7\nb; 2; .3", "a=5 b=2 "},
                  {", count\na, 5\nb, 2", "a=5 b=2 "},
                  {", 5, a 3\nb 2, c 1", ",=5 a=3 b=2 c=1 "}});
}

TEST(HuffcodeTables, AFullWidthColonCanEndALabel) {
  expect_weights({{"权值：5，3，2", "1=5 2=3 3=2 "},
                  {"概率：0.5、0.25、0.25", "1=0.5 2=0.25 3=0.25 "},
                  {"字符：a，b，c\n频率：5，3，2", "a=5 b=3 c=2 "},
                  {"字符：a b c\n频率：5 3 2", "a=5 b=3 c=2 "},
                  {"12：30，5\n13：00，7", "12：30=5 13：00=7 "},
                  {"│a：b│5│\n│c：│3│", "a：b=5 c：=3 "}});
  EXPECT_THAT(notes_on("a：5，b 3"), HasSubstr("the colon of 'a：' is read as part of the symbol"));
  expect_error(weights_of, "a：5\nb 3", "expected a symbol and a weight");
}

TEST(HuffcodeTables, ALongLineOfPairsNeedsNoSpaces) {
  // This takes minutes if each pair looks at the rest of the line.
  constexpr std::size_t kPairs = 100'000;
  std::string line = "w0:1";
  for (std::size_t i = 1; i < kPairs; ++i) line += ",w" + std::to_string(i) + ":1";
  Source source = Source::from_text(line, "in");
  EXPECT_EQ(read_weights(source, {}).size(), kPairs);
}

TEST(HuffcodeTables, ASymbolStaysAsItIsWritten) {
  expect_weights({{"│ 5\n│a 3", "│=5 │a=3 "},
                  {"││ 5\n│─ 3\n─│ 2", "││=5 │─=3 ─│=2 "},
                  {"a│b 5\nc│d 3", "a│b=5 c│d=3 "},
                  {"│ ５\n| ３", "│=5 |=3 "},
                  {"a：5，│：3", "a=5 │=3 "},
                  {"a–b：5，c—d：2", "a–b=5 c—d=2 "},
                  {"│ １ │ 5 │\n│ a–b │ 2 │\n│ a|b │ 1 │", "１=5 a–b=2 a|b=1 "},
                  {"a 5 好， 3 b 2", "a=5 好，=3 b=2 "},
                  {"1 ， 5\n2 、 3", "，=5 、=3 "}});
}

TEST(HuffcodeTables, ATypesetMarkLeavesTheRestOfItsLineAlone) {
  expect_weights({{"a → 0,25\nb → 0,75", "a=0.25 b=0.75 "},
                  {"a：0,25, b：0,75", "a=0.25 b=0.75 "},
                  {"21 – ：\n25 – b", "：=21 b=25 "},
                  {"17 → →\n7 → 。", "→=17 。=7 "}});
  for (const std::string bytes :
       {"丁：30\n乙：\n甲：29\n戊：21", "fog:30\nhail:\nwind:29\nsun:21"}) {
    expect_error(weights_of, bytes, "expected a symbol and a weight");
  }
  expect_error(weights_of, "name：freq\nD：25\nA：\nF：17\nG：23",
               "expected a symbol and a weight");
}

TEST(HuffcodeTables, ASpaceBetweenSeparatorsIsASymbol) {
  expect_weights({{"weight,symbol,code\n0.25, ,0\n0.75,b,1", "' '=0.25 b=0.75 "},
                  {"a → 5\n  → 2", "a=5 ' '=2 "},
                  {" ： 2\na： 5", "' '=2 a=5 "},
                  {"\tchar\tfreq\n1\ts\t30\n2\t \t2", "s=30 ' '=2 "}});
}

TEST(HuffcodeTables, ALongListIsMadePlainAsAShortOneIs) {
  std::string boxed;
  std::string spaced;
  std::string weights;
  for (int i = 1; i <= 1500; ++i) {
    const std::string symbol = 'x' + std::to_string(i);
    boxed += "│ " + symbol + " │ 5 │\n";
    spaced += symbol + "， 5\n";
    weights += symbol + "=5 ";
  }
  EXPECT_EQ(weights_of(boxed), weights);
  EXPECT_EQ(weights_of(spaced), weights);
}

TEST(HuffcodeTables, ALongTextIsToldFromALongList) {
  const auto looks_like_weights = [](const std::string& bytes) {
    Source text = Source::from_text(bytes, "in");
    text.for_each_symbol([](char32_t /*symbol*/) {});
    return starts_like_weights(text);
  };
  std::string pairs;
  std::string members;
  std::string prose;
  for (int i = 1; i <= 200; ++i) {
    const std::string number = std::to_string(i);
    pairs += 'x' + number + " 5\n";
    members += (i == 1 ? "\n\"x" : ",\n\"x") + number + "\": 5";
    prose += "Verse " + number + " — and so it goes on.\n\n";
  }
  EXPECT_TRUE(looks_like_weights(pairs));
  // The first lines alone are no good list in these two.
  EXPECT_TRUE(looks_like_weights("200\n" + pairs));
  EXPECT_TRUE(looks_like_weights('{' + members + "\n}"));
  EXPECT_FALSE(looks_like_weights('{' + members));
  EXPECT_FALSE(looks_like_weights(prose));
}

TEST(HuffcodeTables, ColumnsCanBeNamedByNumberOrHeading) {
  struct Named {
    std::string bytes, symbol, value;
  };
  const std::string french = "Symbole Fréquence Code\na 5 0\nb 2 1";
  for (const auto& [bytes, symbol, value] :
       std::vector<Named>{{french, "1", "2"},
                          {french, "symbole", "Fréquence"},
                          {"Tableau des lettres\n" + french, "1", "Fréquence"},
                          {french + "\nTotal 7", "1", "2"},
                          {"Symbole Fréquence relative Code\na 5 0\nb 2 1", "1", "2"},
                          {"字 频\na 5\nb 2", "1", "2"},
                          {"0 5 a\n1 2 b", "3", "2"},
                          {"a,,5,9\nb,,2,9", "1", "3"},
                          {"s,count,y\na,1,5\nb,1,2", "s", "y"},
                          {"Name,2020,2021\na,1,5\nb,1,2", "Name", "2021"},
                          {"  nom poids\n0 a 5\n1 b 2", "nom", "poids"},
                          {"nom poids nom poids\na 5 b 2", "nom", "poids"},
                          {"2\na 5 0\nb 2 1", "1", "2"},
                          {R"([{"k": "a", "u": 1, "v": 5}, {"k": "b", "u": 1, "v": 2}])", "k", "v"},
                          {"Table 1\nn sym x\n5 a 0\n2 b 1", "2", "1"},
                          {", s, n\n0, a, 5\n1, b, 2", "2", "3"},
                          {"字符，频率（％）\na，5\nb，2", "字符", "频率（％）"},
                          {"a │ 0 │ 5\nb │ 1 │ 2", "1", "3"},
                          {"│ a │ 0 │ 5 │\n│ b │ 1 │ 2 │", "1", "3"}}) {
    EXPECT_EQ(weights_by({.columns = {{symbol, value}}}, bytes), "a=5 b=2 ") << bytes;
  }
  EXPECT_EQ(weights_by({Layout::rows, {{"1", "3"}}}, "a b\n0 1\n5 2"), "a=5 b=2 ");
  const std::string sideways = "Zeichen a b\nCode 0 1\nAnzahl 5 2";
  EXPECT_EQ(weights_by({Layout::rows, {{"zeichen", "Anzahl"}}}, sideways), "a=5 b=2 ");

  Source line = Source::from_text("a 5, b 2", "in");
  read_weights(line, {.columns = {{"1", "2"}}});
  EXPECT_THAT(line.take_notes(), testing::ElementsAre(HasSubstr("a table with one symbol")));

  const auto by = [](const char* symbol, const char* value) {
    return [=](const std::string& bytes) { weights_by({.columns = {{symbol, value}}}, bytes); };
  };
  expect_error(by("1", "4"), french, "--columns names '4', but there are only 3 columns");
  expect_error(by("1", "poids"), french, "no column has that heading");
  expect_error(by("Zeichen", "Anzahl"), sideways, "add --layout rows");
  expect_error(by("1", "symbole"), french, "the same column twice");
  expect_error(by("1", "2"), french + "\n  7 0", "line 4: '7 0' has fewer cells");
  expect_error(by("1", "2"), "a,,x\nb,2,y", "line 1: ");
}

TEST(HuffcodeTables, AnErrorAboutTheCellsNamesColumns) {
  for (const std::string bytes :
       {"Zeichen Häufigkeit Code\na 5 0\nb 2 1", "Name,Hits,Misses\na,1,2\nb,3,4", "a 5 0\nb 2 1",
        "a 12 (30)\nb 28 (70)", "3 1\n3 2", "Anzahl;Notiz;Zeichen\n2;;a\n3;hm;b",
        "字符\t频率\t注\na\t0,25\thm\nb\t0,75\thm"}) {
    expect_error(weights_of, bytes, "; --columns SYMBOL,WEIGHT names");
  }
  for (const std::string bytes : {"a 5\nb -2", "a 1/0"}) {
    EXPECT_THAT([&] { weights_of(bytes); },
                testing::ThrowsMessage<InputError>(testing::Not(HasSubstr("--columns"))))
        << bytes;
  }
}

}  // namespace
}  // namespace huff::teach
