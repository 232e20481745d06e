// Names, metadata and special files.
#include <unistd.h>

#include "support/coding.hpp"
#include "support/shell.hpp"

namespace huff::test {
namespace {

class Files : public ShellTest {
 protected:
  Files() { write("a", text(5000)); }
};

TEST_F(Files, ModeAndTimeAreCopiedInBothDirections) {
  ok("chmod 4751 a; touch -d @1000000000.123456789 a");
  EXPECT_EQ(ok("huff --rm a; stat -c '%a %.9Y' a.huf; huff -d --rm a.huf; stat -c '%a %.9Y' a"),
            "751 1000000000.123456789\n751 1000000000.123456789\n");
  EXPECT_EQ(listing(), "a");
}

TEST_F(Files, OwnerAndGroupAreCopied) {
  if (geteuid() != 0) GTEST_SKIP() << "only root can give files away";
  EXPECT_EQ(ok("chown 1234:5678 a; huff a; stat -c %u:%g a.huf"), "1234:5678\n");
}

TEST_F(Files, AnotherGroupGetsNoMoreAccessThanEveryone) {
  EXPECT_EQ(ok("chmod 664 a; faulty fchown:1:errno=1 a; stat -c %a a.huf"), "644\n");
}

TEST_F(Files, OutputIsPrivateUntilItIsFinished) {
  EXPECT_EQ(ok("faulty 'write:2:run=stat -c %a .huff-*; test ! -e a.huf' a"), "600\n");
  EXPECT_EQ(ok("chmod 600 a; umask 027; huff -o b <a; stat -c %a b"), "640\n");
}

TEST_F(Files, APipeIsWrittenInPlaceAndNotAltered) {
  EXPECT_EQ(ok("mkfifo -m 606 pipe; huff -d <pipe >b & huff -f -o pipe a; wait; cmp a b; stat -c "
               "'%F %a' pipe"),
            "fifo 606\n");
}

TEST_F(Files, ADeviceIsWrittenInPlaceAndNotAltered) {
  if (run("mknod -m 606 null c 1 3 && mknod full c 1 7 && : >null").status != 0) {
    GTEST_SKIP() << "cannot make devices here";
  }
  EXPECT_EQ(ok("huff -f -o null a; stat -c '%F %a' null"), "character special file 606\n");
  fails("huff --rm -o full a", "full: cannot write: No space left");
  EXPECT_EQ(listing(), "a full null");
}

TEST_F(Files, ANamedLinkIsFollowedAndAChanceOneIsReplaced) {
  ok("echo old >target; ln -s target link; ln -s target a.huf; huff -f a; test ! -L a.huf && grep "
     "-q old target");
  ok("huff -f -o link a; test -L link && cmp target a.huf");
  fails("ln -s nowhere dangling; huff -o dangling a", "dangling: already exists");
  ok("huff -o /dev/fd/5 a 5>five && cmp five a.huf");
}

TEST_F(Files, LinksAndPipesAreReadOnlyWhenTheOutputIsChosen) {
  ok("ln -s a link; mkfifo pipe");
  fails("huff link", "link: is a symbolic link; skipped");
  fails("huff pipe", "pipe: is not a regular file; skipped");
  fails("huff -rc . >/dev/null", "./pipe: is not a regular file; skipped");
  EXPECT_EQ(listing(), "a link pipe");
  ok("huff -c link | cmp - <(huff -c <(cat a)) && (cat a >pipe & huff -o b pipe) && huff -dc b | "
     "cmp - a");
  fails("huff --rm -o c link", "link: not removed: it is not a regular file");
}

TEST_F(Files, AFileWithOtherLinksIsRemovedOnlyByForce) {
  ok("ln a b; huff b");
  fails("huff --rm a", "a: not removed: it has 2 hard links");
  ok("huff -f --rm a");
  EXPECT_EQ(listing(), "a.huf b b.huf");
}

TEST_F(Files, AnyNameRoundTrips) {
  for (const std::string& name : std::vector<std::string>{"-f", "new\nline", "\xff\xfe", "日本語",
                                                          "a b", ".huf", std::string(251, 'n')}) {
    write(name, "content");
    const std::string quoted = '\'' + name + '\'';
    ok("huff --rm -- " + quoted + " && huff -d --rm -- " + quoted + ".huf");
    EXPECT_EQ(string_of(read(name)), "content");
  }
  EXPECT_EQ(ok("echo dash >-; huff --rm ./-; huff -d -- -.huf >out; cat out ./-"), "dash\n");
  fails("huff $'bad\\e[2J\\xff'", "huff: bad\\x1b[2J\\xff: cannot open");
}

TEST_F(Files, SuffixesAreRespected) {
  ok("huff -S .h a; mv a b; huff -dS .h a.h; cmp a b; huff a");
  fails("huff a.huf", "a.huf: already ends in .huf");
  fails("huff -d a.h", "a.h: has no .huf suffix");
  EXPECT_EQ(listing(), "a a.h a.huf b");
}

TEST_F(Files, FoldersNeedRecursion) {
  ok("mkdir -p d/e outside; cp a d/x; cp a d/e/y; cp a outside/z");
  fails("huff d", "d: is a directory");
  ok("huff -r --rm d && huff -r d && cp a d/plain && huff -tr d");
  EXPECT_EQ(listing(), "a d d/e d/e/y.huf d/plain d/x.huf outside outside/z");
  fails("ln -s ../outside d/link; huff -r d", "d/link: is a symbolic link");
  ok("rm d/link d/plain.huf; huff -dr --rm d; cmp a d/e/y");
  EXPECT_EQ(listing(), "a d d/e d/e/y d/plain d/x outside outside/z");
}

TEST_F(Files, OneBadFileDoesNotStopTheRest) {
  const std::string long_name = std::string(200, 'x') + ".huf";
  ok("huff --rm a; : >empty.huf; echo hello >" + long_name);
  for (const std::string mode : {"-t", "-l", "-d"}) {
    const Result result = run("huff " + mode + " missing.huf empty.huf " + long_name + " a.huf");
    EXPECT_EQ(result.status, 1);
    EXPECT_EQ(result.err,
              "huff: missing.huf: cannot open: No such file or directory\n"
              "huff: empty.huf: archive is cut short (truncated): the input is empty\n"
              "huff: " +
                  long_name + ": not a huff archive\n");
  }
  EXPECT_EQ(listing(), "a a.huf empty.huf " + long_name);
}

}  // namespace
}  // namespace huff::test
