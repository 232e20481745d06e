// These tests run on Linux, and start the Windows programs under Wine. See tests/windows/check.
#pragma once

#include "support/coding.hpp"
#include "support/shell.hpp"

namespace huff::test {

/// Starts with the file `a`, of three blocks.
class UnderWine : public ShellTest {
 protected:
  UnderWine() { write("a", original_); }

  void SetUp() override { ASSERT_TRUE(is_under_wine()); }

  /// The low byte of STATUS_CONTROL_C_EXIT.
  static constexpr int kInterrupted = 0x3a;

  const Data original_ = join({text(kMiB), weights(kMiB, 2), text(5000)});
};

}  // namespace huff::test
