#include "support/shell.hpp"

#include <sys/wait.h>

#include <algorithm>

namespace huff::test {
namespace {

const char* wine_programs() { return std::getenv("HUFF_WINE_PROGRAMS"); }

std::string programs() {
  if (is_under_wine()) return std::string("PATH='") + wine_programs() + "':$PATH\n";
  return "PATH='" HUFF_BINARY_DIR
         "':$PATH\n"
         "faulty() { HUFF_FAULT=$1 LD_PRELOAD='" HUFF_FAULTS_LIBRARY "' huff \"${@:2}\"; }\n";
}

}  // namespace

bool is_under_wine() { return wine_programs() != nullptr; }

Result ShellTest::run(const std::string& script) const {
  const Scratch capture;
  capture.write("script",
                "set -o pipefail; umask 022; " + programs() +
                    "in_terminal() { TERM=xterm SHELL=/bin/bash script -qec \"$1\" /dev/null; }\n"
                    "eventually() { local i; for i in {1..2000}; do eval \"$1\" && return; "
                    "sleep 0.01; done; return 1; }\n"
                    "as_user() { setpriv --reuid=\"${1%:*}\" --regid=\"${1#*:}\" --clear-groups "
                    "\"${@:2}\"; }\n"
                    "cd '" +
                    path().string() + "' || exit\n" + script + "\nexit $?\n");
  // The test runner may have left signals ignored, which the programs would rightly respect.
  const std::string command =
      "cd '" + capture.path().string() +
      "' && timeout 600 env --default-signal bash script </dev/null >out 2>err";
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          string_of(capture.read("out")), string_of(capture.read("err"))};
}

std::string ShellTest::ok(const std::string& script) const {
  const Result result = run("set -e; " + script);
  EXPECT_EQ(result.status, 0) << script;
  EXPECT_EQ(result.err, "") << script;
  return result.out;
}

void ShellTest::fails(const std::string& script, const std::string& message, int status) const {
  Result result = run(script);
  if (is_under_wine() && result.err.find(message) == std::string::npos) {
    std::ranges::replace(result.err, '\\', '/');  // for the paths in it
  }
  EXPECT_EQ(result.status, status) << script;
  EXPECT_THAT(result.err, testing::HasSubstr(message)) << script;
}

bool ShellTest::admit_other_users() const {
  return run("chmod 755 . && install -m 755 \"$(command -v huff)\" . && as_user 4001:4001 "
             "\"$PWD/huff\" -V")
             .status == 0;
}

}  // namespace huff::test
