// Runs the real huffcode.
#pragma once

#include "support/shell.hpp"

namespace huff::test {

class Huffcode : public ShellTest {
 protected:
  Huffcode() { write("weights", "A 1000\nB 150\nC 200\nD 800\nE 300\nF 50\n"); }

  /// Such as "A=0 B=10 ".
  [[nodiscard]] std::string codes(const std::string& arguments) const {
    return ok("huffcode table -f csv " + arguments +
              R"( | tail -n +2 | tr -d '"' | awk -F, '{ printf "%s=%s ", $1, $3 }')");
  }
};

}  // namespace huff::test
