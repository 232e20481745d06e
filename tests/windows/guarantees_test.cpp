// The promises of docs/files.md, on Windows.
#include "windows/fixture.hpp"

namespace huff::test {
namespace {

class Guarantees : public UnderWine {
 protected:
  Guarantees() { write("old", "precious"); }

  void expect_untouched() const {
    EXPECT_EQ(listing(), "a old");
    EXPECT_TRUE(read("a") == original_);
    EXPECT_EQ(string_of(read("old")), "precious");
  }

  /// Runs `action` while huff, which is $huff there, waits within a call. Wine deletes a dead
  /// program's files a moment after its end.
  [[nodiscard]] Result during(const std::string& call, const std::string& flags,
                              const std::string& action) const {
    return run("set -m; mkdir in; mv a old in; cd in; faulty " + call + ":pause " + flags +
               " & huff=$!; set +m; eventually 'test -d ../paused' || exit 97; " + action +
               "; wait $huff 2>/dev/null; status=$?; eventually '! ls -A | grep -q huff-'; "
               "mv * ..; cd ..; rm -rf in paused resume; exit $status");
  }

  /// The lists that the output gets, in turn.
  [[nodiscard]] std::string lists(const std::string& input, const std::string& folder) const {
    return ok("faulty 'lists=" + input + ',' + folder + "' -f a 2>&1");
  }
};

TEST_F(Guarantees, AFailedCallLeavesNothingBehind) {
  for (const std::string call : {"write:1", "write:3", "flush:1", "undelete:1", "rename:1"}) {
    fails("faulty " + call + ":error=112 -f --rm -o old a", "No space left");
    expect_untouched();
  }
  fails("faulty remote,flush:1:error=112 -f -o old a", "old: cannot sync");
  fails("faulty unc,flush:1:error=112 -f -o old a", "old: cannot sync");
  fails("faulty read:2:error=23 -T1 -f --rm -o old a", "a: cannot read");
  fails("chmod a-w a; faulty rename:1:error=112 a", "No space left");
  expect_untouched();
}

TEST_F(Guarantees, ZerosAreWrittenSinceAGapIsUndefined) {
  write("zeros.huf", pack(Data(kMiB)));
  fails("faulty write:1:error=112 -d zeros.huf", "No space left");
}

TEST_F(Guarantees, AnOldDestinationSurvivesABadSource) {
  fails("huff -df --rm -o old a", "a: not a huff archive");
  fails("huff -o OLD a", "OLD: already exists");
  expect_untouched();
}

TEST_F(Guarantees, AFileThatAppearsMeanwhileIsNotReplaced) {
  const Result result = during("write:2", "--rm a", "echo new >a.huf; mkdir ../resume");
  EXPECT_THAT(result.err, testing::HasSubstr("a.huf: already exists"));
  EXPECT_EQ(ok("cat a.huf; rm a.huf"), "new\n");
  expect_untouched();
}

TEST_F(Guarantees, CtrlCLeavesNothingBehind) {
  for (const std::string call : {"write:2", "remote,write:2"}) {
    EXPECT_EQ(during(call, "-f --rm -o old a", "kill -INT $huff").status, kInterrupted);
    expect_untouched();
  }
}

TEST_F(Guarantees, NorDoesBeingKilled) {
  EXPECT_EQ(during("write:2", "-f --rm -o old a", "kill -KILL $huff").status, 137);
  expect_untouched();
}

TEST_F(Guarantees, CtrlCWaitsWhileAFileGetsItsName) {
  std::ignore = during("rename:1", "a", "kill -INT $huff; sleep 0.5; mkdir ../resume");
  EXPECT_EQ(listing(), "a a.huf old");
  EXPECT_TRUE(read("a.huf") == pack(original_));
}

TEST_F(Guarantees, CtrlCWritesWhatALiveInputGaveButNoEnd) {
  EXPECT_EQ(run("set -m; mkfifo feed; huff --flush-timeout 999999 <feed >out & huff=$!; set +m; "
                "exec 9>feed; "
                "cat a >&9; eventually '! read -t 0 <feed'; sleep 0.5; kill -INT $huff; wait $huff")
                .status,
            kInterrupted);
  fails("huff -dc out >restored", "cut short");
  EXPECT_TRUE(read("restored") == original_);
}

TEST_F(Guarantees, RmFlushesTheFileAndItsFolderFirst) {
  EXPECT_EQ(ok("faulty trace a 2>&1"), "delete;undelete;rename;");
  for (const std::string call : {"flush:2", "flush-folder:1"}) {
    fails("faulty " + call + ":error=23 -f --rm a", "cannot sync");
  }
  EXPECT_EQ(ok("faulty trace --rm --output-dir d a 2>&1"),
            "flush-folder;delete;flush;undelete;rename;flush;flush-folder;delete;");
  EXPECT_EQ(listing(), "a.huf d d/a.huf old");
}

TEST_F(Guarantees, AFileThatChangesIsKept) {
  const Result result = during("rename:1", "--rm a", "echo more >>a; mkdir ../resume");
  EXPECT_THAT(result.err, testing::HasSubstr("a: not removed: it changed"));
  EXPECT_EQ(listing(), "a a.huf old");
}

TEST_F(Guarantees, TheInputIsNeverTheOutput) {
  ok("ln a hard");
  for (const std::string output : {"-o a", "-o A", R"(-o '.\a')", R"(-o 'missing\..\a')", "-o hard",
                                   "-o \"Z:$PWD/a\"", R"(-o '\\?\Z:'"$PWD/a")"}) {
    fails("huff -f a " + output, "is the same file as the input");
  }
  // Wine cannot tell the volume of a file that bash has opened.
  for (const std::string command : {"huff -f -o a <a", "huff -c a >>a", "huff -c old a >>a"}) {
    fails("wine cmd /c '" + command + "'", "is the same file as the input");
  }
  ok("rm hard");
  expect_untouched();
}

TEST_F(Guarantees, NamesInAnotherCaseAreOneName) {
  fails("mkdir d e; echo 1 >d/é; echo 2 >e/É; huff -T4 -f --rm --output-dir out d/é e/É",
        "has the same output as an earlier input");
  EXPECT_EQ(ok("huff -dc out/é.huf; cat e/É"), "1\n2\n");
  fails("huff a; huff -f a A.HUF", "an input that was not read");
}

// Wine turns an access control list into a mode, and back. The user's own group gets the user's
// rights there, so only the rights of other users tell.
TEST_F(Guarantees, TheOutputIsPrivateUntilItGetsTheInputsAccess) {
  const std::string others_can_read = "find . -mindepth 1 -perm -o=r | sort | xargs";
  EXPECT_EQ(
      during("write:2", "a", "test -e .huff-* && " + others_can_read + "; mkdir ../resume").out,
      "./a ./old\n");
  ok("chmod 755 .; chmod 600 old; huff old; huff -o piped <old; mkdir -m 700 d; huff -r "
     "--output-dir out d");
  EXPECT_EQ(ok(others_can_read), "./a ./a.huf ./out ./piped\n");
}

TEST_F(Guarantees, TheOutputInheritsOnlyIfThatGivesItTheInputsList) {
  const std::string own = "(D;;FR;;;BG)";
  const std::string admins = "(A;ID;FA;;;BA)";
  const std::string everyone = "(A;ID;FR;;;WD)";
  EXPECT_EQ(lists("D:" + own + admins, admins), "D:" + own + admins + ' ');
  EXPECT_THAT(lists("D:" + own + admins, admins + everyone),
              testing::EndsWith(" D:P" + own + "(A;;FA;;;BA) "));
  EXPECT_EQ(lists("D:P(A;;FA;;;BA)", everyone), "D:P(A;;FA;;;BA) ");
  EXPECT_EQ(lists("unreadable", everyone), "");
  EXPECT_EQ(lists("O:BA", everyone), "D:" + everyone + ' ');  // no list, as on FAT
}

TEST_F(Guarantees, TheMirrorOfAFolderThatWeCanOnlyReadCanBeFilled) {
  EXPECT_THAT(ok("mkdir d; faulty 'lists=D:P(A;OICI;FR;;;WD)' -r --output-dir out d 2>&1"),
              testing::MatchesRegex(R"(D:P\(A;;FA;;;S-1-5-21[-0-9]+\)\(A;OICI;FR;;;WD\) )"));
}

TEST_F(Guarantees, ANamedPipeEndsWhenItsServerDisconnects) {
  ok(R"(probe offer '\\.\pipe\offered'$$ 'huff -o a.huf \\.\pipe\offered'$$ <a)");
  EXPECT_TRUE(read("a.huf") == pack(original_));
}

TEST_F(Guarantees, AnEncryptedFileGetsNoPlainOutput) {
  fails("faulty encrypted --rm a", "a.huf: cannot be encrypted as its input is");
  expect_untouched();
}

TEST_F(Guarantees, TimesAndAttributesAreKeptInBothDirections) {
  const std::string look = "probe attributes a; stat -c %.7Y a";
  const std::string before = ok("touch -d @1000000000.1234567 a; probe attributes a 35; " + look);
  EXPECT_EQ(before, "35\n1000000000.1234567\n");  // read-only, hidden, and not backed up
  EXPECT_EQ(ok("huff --rm a; test ! -e a; huff -d --rm a.huf; " + look), before);
  EXPECT_EQ(ok("huff -o piped <old; probe attributes piped; rm piped"), "32\n");
  expect_untouched();
}

TEST_F(Guarantees, AFileWithOtherStreamsIsKept) {
  fails("faulty streams=Zone.Identifier --rm a",
        "a: not removed: its alternate data stream 'Zone.Identifier' is not copied", 0);
  fails("faulty streams=$(printf %03000d 0) -f --rm a",
        "a: not removed: its alternate data streams", 0);
  fails("faulty streams:1:error=23 -f --rm a", "a: not removed: cannot tell whether", 0);
  EXPECT_EQ(ok("faulty streams=notes -f a; ls | xargs; faulty streams= -f --rm a; ls | xargs"),
            "a a.huf old\na.huf old\n");
}

TEST_F(Guarantees, AFileThatIsBeingWrittenIsReadButNotRemoved) {
  fails("probe hold a w rwd 'huff --rm a'", "a: cannot remove: Another program is using the file");
  EXPECT_TRUE(read("a.huf") == pack(original_));
  fails("rm a.huf; probe hold a r - 'huff a'", "a: cannot open: Another program is using the file");
  expect_untouched();
}

TEST_F(Guarantees, AnOutputThatIsInUseStaysAsItWas) {
  fails("probe hold old r r 'huff -f --rm -o old a'", "since it is in use or protected");
  fails("chmod a-w old; probe hold old r r 'huff -f --rm -o old a'", "in use or protected");
  EXPECT_EQ(ok("probe attributes old"), "33\n");
  expect_untouched();
}

TEST_F(Guarantees, AReadOnlyOutputIsReplacedOnlyByForce) {
  fails("chmod a-w old; huff -o old a", "old: already exists");
  ok("huff -f -o old a");
  EXPECT_TRUE(read("old") == pack(original_));
}

}  // namespace
}  // namespace huff::test
