// Who may read an output, and what else it takes over from its input.
#include <unistd.h>

#include "support/coding.hpp"
#include "support/shell.hpp"

namespace huff::test {
namespace {

class Access : public ShellTest {
 protected:
  Access() { write("a", text(5000)); }
};

/// Needs access control lists, and other users to try them.
class AccessLists : public Access {
 protected:
  void SetUp() override {
    if (!admit_other_users() || run("mkdir d && setfacl -dm u:4003:rwx d").status != 0) {
      GTEST_SKIP() << "needs root, setfacl and a file system with ACLs";
    }
  }

  /// Which of a few users can read the file.
  [[nodiscard]] std::string readers(const std::string& file) const {
    return ok("for user in 4001:4001 4002:4100 4003:4003 4004:4200; do if as_user $user head -c1 " +
              file + " >/dev/null 2>&1; then printf '%s ' ${user%:*}; fi; done");
  }
};

TEST_F(Access, ModeAndTimeAreCopiedInBothDirections) {
  ok("chmod 4751 a; touch -d @1000000000.123456789 a");
  EXPECT_EQ(ok("huff --rm a; stat -c '%a %.9Y' a.huf; huff -d --rm a.huf; stat -c '%a %.9Y' a"),
            "751 1000000000.123456789\n751 1000000000.123456789\n");
  EXPECT_EQ(listing(), "a");
}

TEST_F(Access, OwnerAndGroupAreCopied) {
  if (geteuid() != 0) GTEST_SKIP() << "only root can give files away";
  EXPECT_EQ(ok("chown 1234:5678 a; huff a; stat -c %u:%g a.huf"), "1234:5678\n");
}

TEST_F(Access, AnotherGroupGetsNoMoreAccessThanEveryone) {
  EXPECT_EQ(ok("chmod 664 a; faulty fchown:1:errno=1 a; stat -c %a a.huf"), "644\n");
}

TEST_F(Access, OutputIsPrivateUntilItIsFinished) {
  EXPECT_EQ(ok("faulty 'write:2:run=stat -Lc %a /proc/$PPID/fd/4 && ls -A' a 3<&- 4<&-"),
            "600\na\n");
  EXPECT_EQ(ok("faulty '" + kNamedTemporary + ";;write:2:run=stat -c %a .huff-*' -f a"), "600\n");
  EXPECT_EQ(ok("chmod 600 a; umask 027; huff -o b <a; stat -c %a b"), "640\n");
}

TEST_F(Access, WhatIsReadFromAClosedDeviceStaysClosed) {
  if (run("mknod -m 660 null c 1 3 && : <null").status != 0)
    GTEST_SKIP() << "cannot make devices here";
  EXPECT_EQ(ok("huff -o closed null; chmod 666 null; huff -o open null; stat -c %a closed open"),
            "600\n644\n");
}

TEST_F(Access, UserAttributesAreCopiedInBothDirections) {
  if (run("setfattr -n user.empty a").status != 0) GTEST_SKIP() << "cannot set attributes here";
  const std::string before =
      ok("setfattr -n user.origin -v 0x00ff00 a; chmod 400 a; getfattr -d a");
  EXPECT_THAT(before, testing::HasSubstr("user.origin"));
  EXPECT_EQ(ok("huff --rm a; huff -d --rm a.huf; getfattr -d a"), before);
  fails("faulty fsetxattr:1:errno=28 a", "a.huf: cannot copy extended attributes: No space", 0);
}

TEST_F(AccessLists, TheListIsCopiedInBothDirections) {
  const std::string before =
      ok("chown 0:4100 a; chmod 600 a; setfacl -m u:4001:rw,g:4200:r a; getfacl -cn a");
  EXPECT_EQ(ok("huff --rm -o d/a.huf a; getfacl -cn d/a.huf"), before);
  EXPECT_EQ(ok("huff -d d/a.huf; getfacl -cn d/a"), before);
  EXPECT_EQ(readers("d/a"), "4001 4004 ");
}

TEST_F(AccessLists, AnInheritedListDoesNotWidenTheOutput) {
  ok("chown 0:4100 a; chmod 640 a; huff -o d/plain a; faulty fremovexattr:1:errno=5 -o d/stuck a");
  EXPECT_EQ(readers("d/plain"), "4002 ");
  EXPECT_EQ(readers("d/stuck"), "");
}

TEST_F(AccessLists, TheModeIsNarrowedWhereTheListCannotBeCopied) {
  for (const std::string list :
       {"u::rw,u:4001:r,g::-,o::-", "u::rw,u:4001:-,g::r,o::r", "u::rw,g:4200:-,g::r,o::r"}) {
    ok("chown 0:4100 a; setfacl --set " + list + " a");
    for (const std::string call : {"fsetxattr", "fgetxattr", "fchown"}) {
      ok("faulty " + call + ":1:errno=5 -f -o d/out a");
      EXPECT_EQ(readers("d/out"), "") << list << ' ' << call;
    }
  }
  ok("setfacl --set u::rw,u:4001:rw,g::r,o::r a; faulty fsetxattr:1:errno=95 a");
  EXPECT_EQ(ok("stat -c %a a.huf"), "644\n");
}

TEST_F(AccessLists, OutputFromAPipeGetsWhatAnyNewFileWould) {
  for (const std::string list :
       {"u::rwx,g::-,o::-", "u::rwx,g::rwx,o::rx", "u::r,u:4003:rwx,g::-,m::rx,o::-"}) {
    for (const std::string& way : {std::string(), kNamedTemporary}) {
      ok("rm -f d/*; setfacl -d --set " + list + " d; cat a >d/shell; cat a | faulty '" + way +
         "' -o d/huff");
      EXPECT_EQ(ok("getfacl -cn d/huff"), ok("getfacl -cn d/shell")) << list;
    }
  }
}

TEST_F(AccessLists, AMirroredFolderIsAsClosedAsItsSource) {
  ok("mkdir -m 700 tree; setfacl -m u:4001:rx tree; cp a tree; huff -r --output-dir d tree");
  EXPECT_EQ(readers("d/tree/a.huf"), "4001 ");
}

}  // namespace
}  // namespace huff::test
