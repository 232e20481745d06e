// Runs the real programs from a shell, in a scratch folder.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/scratch.hpp"

namespace huff::test {

inline constexpr bool kSanitized = HUFF_SANITIZED;

/// A fault for `faulty`: the file system has no unnamed files.
inline const std::string kNamedTemporary = "unnamed:1:errno=" + std::to_string(EOPNOTSUPP);

/// Whether tests/windows/check has put the Windows programs in the place of the native ones.
bool is_under_wine();

struct Result {
  int status = 0;  ///< 128 + N for death by signal N
  std::string out;
  std::string err;
};

class ShellTest : public testing::Test, public Scratch {
 protected:
  /// Runs a bash script, with pipefail and with the programs on its PATH. It can use:
  ///   faulty CALL:N:ACTION ARGS...   huff, under faults.cpp in tests/programs or tests/windows
  ///   in_terminal COMMAND            a command whose input and output are a terminal
  ///   eventually CONDITION           waits until a command succeeds, and fails if it never does
  ///   as_user UID:GID COMMAND...     for root, after admit_other_users()
  [[nodiscard]] Result run(const std::string& script) const;

  /// Expects success of every command (set -e) and silence on standard error, and returns standard
  /// output.
  std::string ok(const std::string& script) const;  // NOLINT(modernize-use-nodiscard)

  /// Expects this status, and this text within standard error.
  void fails(const std::string& script, const std::string& message, int status = 1) const;

  /// Opens the folder to all, and puts a copy of the program there as ./huff. Returns false if we
  /// cannot act as another user.
  [[nodiscard]] bool admit_other_users() const;
};

}  // namespace huff::test
