// Runs the real programs from a shell, in a scratch folder.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/scratch.hpp"

namespace huff::test {

inline constexpr bool kSanitized = HUFF_SANITIZED;

struct Result {
  int status = 0;  ///< 128 + N for death by signal N
  std::string out;
  std::string err;
};

class ShellTest : public testing::Test, public Scratch {
 protected:
  /// Runs a bash script, with pipefail and with the programs on its PATH. It can use:
  ///   faulty CALL:N:ACTION ARGS...   huff, under tests/programs/faults.cpp
  ///   in_terminal COMMAND            a command whose input and output are a terminal
  [[nodiscard]] Result run(const std::string& script) const;

  /// Expects success and silence on standard error, and returns standard output.
  std::string ok(const std::string& script) const;  // NOLINT(modernize-use-nodiscard)

  /// Expects this status, and this text within standard error.
  void fails(const std::string& script, const std::string& message, int status = 1) const;
};

}  // namespace huff::test
