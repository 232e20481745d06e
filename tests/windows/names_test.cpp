// Names, wildcards, pipes and the console, on Windows.
#include "windows/fixture.hpp"

namespace huff::test {
namespace {

using testing::HasSubstr;

using WindowsNames = UnderWine;
using WindowsStreams = UnderWine;

TEST_F(WindowsNames, AnyNameRoundTrips) {
  for (const std::string& name :
       std::vector<std::string>{"-f", "日本語 é", "🙂", "a b", ".huf", std::string(251, 'n')}) {
    write(name, "content");
    ok("huff --rm -- '" + name + "' && huff -d --rm -- '" + name + ".huf'");
    EXPECT_EQ(string_of(read(name)), "content");
  }
  fails("huff 語🙂", "huff: 語🙂: cannot open: No such file or directory\n");
  EXPECT_THAT(ok("huff 🙂; huff -l --json 🙂.huf"), HasSubstr("\"🙂.huf\""));
  EXPECT_EQ(ok("huffcode table -f csv 🙂 | md5sum"),
            ok("huffcode table -f csv --text content | md5sum"));
}

TEST_F(WindowsNames, EveryKindOfPathGetsThePrefix) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"(C:\a\.\b\\..\c. )", R"(\\?\C:\a\c. )"},
      {R"(C:/a/../..)", R"(\\?\C:\)"},
      {R"(\a\aux.c)", R"(\\?\Z:\a\aux.c)"},
      {R"(\\server\share)", R"(\\?\UNC\server\share\)"},
      {R"(//server/share/../a)", R"(\\?\UNC\server\share\a)"},
      {R"(\\?\UNC\server\share\a\..\..\b)", R"(\\?\UNC\server\share\b)"},
      {R"(\\.\C:\a)", R"(\\?\C:\a)"},
      {R"(\\.\pipe\a)", R"(\\.\pipe\a)"},
      {"nul", "nul"},
      {"./nul", R"(\\?\Z:\nul)"},
      {"Z:a", R"(\\?\Z:\a)"}};
  std::string command = "cd /; probe native";
  std::string expected;
  for (const auto& [path, native] : cases) {
    command.append(" '").append(path).append("'");
    expected.append(native).append("\n");
  }
  EXPECT_EQ(ok(command), expected);
}

TEST_F(WindowsNames, PathsCanBeLongAndHaveEitherSeparator) {
  const std::string deep = "d/" + std::string(200, 'x') + '/' + std::string(200, 'y');
  ok("mkdir -p " + deep + "; mv a " + deep + R"(; huff -r --rm --output-dir 'out\put' 'd\'; )" +
     R"(huff -dr --rm --output-dir "Z:$PWD" 'out/put\d')");
  EXPECT_TRUE(read(deep + "/a") == original_);
  fails(R"(huff -S '\x' d)", "the suffix must not", 2);
}

TEST_F(WindowsNames, AReservedNameIsNeverCreated) {
  for (const std::string name : {"d/nul", "Aux.c", "com1 .txt", "dot.", "space ", "a:stream"}) {
    fails("mkdir -p d; huff --rm -o './" + name + "' a", "is a name that Windows reserves");
  }
  fails("huff --output-dir d/con a", "is a name that Windows reserves");
  fails("huff -c a >nul.huf; huff -df --rm ./nul.huf", "is a name that Windows reserves");
  EXPECT_EQ(run("huff -df --rm nul.huf").status, 1);
  EXPECT_EQ(listing(), "a d nul.huf");
}

TEST_F(WindowsNames, AWildcardInAnOutputIsRefusedBeforeAnyWork) {
  for (const std::string flag : {"-o 'x*'", "-f -o 'x?'", "-o 'd*/x'", R"(-o '\\?\C:\x*')",
                                 "--output-dir 'd*'", "-S '.*'"}) {
    fails("huff " + flag + " a", "Windows allows no * or ? in a name");
  }
  EXPECT_EQ(listing(), "a");
}

TEST_F(WindowsNames, AFileWithAReservedNameIsReadAsAFile) {
  EXPECT_EQ(ok("mkdir d; echo 1 >d/aux.c; echo 2 >d/b; echo 3 >d/b.; huff -rc d | huff -d"),
            "1\n2\n3\n");
}

TEST_F(WindowsNames, NulIsADeviceAndADiskIsRefused) {
  fails("huff --rm -o NUL a", "a: not removed", 0);
  EXPECT_TRUE(data_of(ok("huff -c nul")) == pack(Data()));
  fails(R"(huff -c '\\.\PhysicalDrive9')", "not supported on Windows");
  EXPECT_EQ(listing(), "a");
}

TEST_F(WindowsNames, WildcardsAreExpandedInOperands) {
  ok("rm a; mkdir d e f; for name in b.txt A.TXT c.txt2 é.dat plain - d/x e/x e/y; do echo $name "
     ">./$name; done; "
     "echo hidden >h.txt; probe attributes h.txt 2");
  const auto found = [&](const std::string& pattern) {
    return ok("huff -rc '" + pattern + "' | huff -d | xargs");
  };
  EXPECT_EQ(found("*.txt"), "A.TXT b.txt\n");
  EXPECT_EQ(found("É.?a?"), "é.dat\n");
  EXPECT_EQ(found("p*.*"), "plain\n");
  EXPECT_EQ(found(R"(*\x)"), "d/x e/x\n");
  EXPECT_EQ(found("*/"), "d/x e/x e/y\n");
  EXPECT_EQ(found("?"), "- d/x e/x e/y\n");
  fails("huff '*.none'", "*.none: cannot open: No such file");
  fails("huff -o out '*.txt'", "-o takes one input", 2);
  EXPECT_EQ(ok("huffcode table 'p*'"), ok("huffcode table plain"));
  EXPECT_THAT(ok("huffcode table --text 'p*'"), HasSubstr("*"));
}

TEST_F(WindowsStreams, PipesAreBinary) {
  write("b", std::string("\r\n\n\x1a\0\r", 6));
  ok("cat b | huff | huff -d | cmp - b");
  EXPECT_EQ(ok("cat b | huffcode table --symbols bytes"), ok("huffcode table --symbols bytes b"));
  EXPECT_THAT(ok("huff -h; huffcode -h"), testing::Not(HasSubstr("\r")));
}

TEST_F(WindowsStreams, AnEmptyWriteDoesNotEndAPipe) {
  EXPECT_TRUE(data_of(ok("probe feed huff <a")) == pack(original_));
  EXPECT_TRUE(data_of(ok("probe feed 'huff --whole-file' <a | probe feed 'huff -d'")) == original_);
}

TEST_F(WindowsStreams, APauseInAWindowsPipeIsNoticed) {
  ok("{ echo line; eventually '[[ $(huff -dc out 2>/dev/null) == line ]]'; } | probe feed 'huff "
     "--flush-timeout 20' >out");
}

TEST_F(WindowsStreams, ANamedPipeIsOpenedOnce) {
  EXPECT_TRUE(data_of(ok(R"(probe serve '\\.\pipe\huff-'$$ 'huff -o \\.\pipe\huff-'$$' a')")) ==
              pack(original_));
}

TEST_F(WindowsStreams, TheConsoleShowsAndTakesUnicode) {
  EXPECT_THAT(run("in_terminal 'huff Ωж'").out, HasSubstr("Ωж:"));
  EXPECT_THAT(ok("in_terminal 'huffcode table --text жжΩ'"), HasSubstr("Ω"));
  // Each block is one write, and ends within a character.
  write("parts.huf", pack_blocks({data_of("\xd0"), data_of("\xb6\xce"), data_of("\xa9\n")}));
  EXPECT_THAT(ok("in_terminal 'huff -dc parts.huf'"), testing::ContainsRegex("ж.*Ω"));
  // Wine's console takes no Ctrl-Z, so Ctrl-C ends the input.
  std::ignore = run(
      R"({ eventually 'test -e typed'; printf 'жΩ\r'; eventually 'test -s typed'; printf '\003'; } | )"
      "in_terminal 'stty -icrnl; timeout --foreground 60 huff --flush-timeout 20 >typed'");
  fails("huff -dc typed >text", "cut short");
  EXPECT_EQ(string_of(read("text")), "жΩ\r\n");
}

TEST_F(WindowsStreams, TheConsoleIsKnownThroughAHandleThatOnlyWrites) {
  const auto shown = [&](const std::string& device, const std::string& command) {
    return run("in_terminal \"probe redirect " + device + " '" + command + "'\"").out;
  };
  write("b", "text");
  EXPECT_THAT(shown("CON", "huff -c b"), HasSubstr("terminal"));
  EXPECT_THAT(shown("CON", "huffcode table --text жжΩ"), HasSubstr("Ω"));
  ok("probe redirect NUL 'huff -c b'");
}

TEST_F(WindowsStreams, ColumnsAllowForWideAndCombiningCharacters) {
  const std::string table = "huffcode table --weights weights";
  write("weights", "語 1\nq\u0301x 2\nab 7\n");
  std::string wide = ok(table);
  write("weights", "yy 1\nqx 2\nab 7\n");
  wide.replace(wide.find("語"), 3, "yy").erase(wide.find("\u0301"), 2);
  EXPECT_EQ(wide.size(), ok(table).size());
}

}  // namespace
}  // namespace huff::test
