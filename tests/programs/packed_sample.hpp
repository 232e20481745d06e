#pragma once

#include "support/coding.hpp"
#include "support/shell.hpp"

namespace huff::test {

/// Starts with the file `a`, of three blocks, and its archive `packed.huf`.
class PackedSample : public ShellTest {
 protected:
  PackedSample() {
    write("a", original_);
    write("packed.huf", archive_);
  }

  const Data original_ = join({text(kMiB), weights(kMiB, 2), text(5000)});
  const Data archive_ = pack(original_);
};

}  // namespace huff::test
