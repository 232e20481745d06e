#pragma once

#include <gtest/gtest.h>

#include "support/kernels.hpp"

namespace huff::test {

/// Runs a test for each kernel, and skips it visibly for one that this CPU lacks.
class KernelTest : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    kernel_ = find_kernel(GetParam());
    if (kernel_ == nullptr) GTEST_SKIP() << "this CPU lacks " << GetParam();
    ASSERT_TRUE(GetParam().starts_with(kernel_->name));
  }

  [[nodiscard]] const core::Kernel& kernel() const { return *kernel_; }

 private:
  const core::Kernel* kernel_ = nullptr;
};

}  // namespace huff::test

#define HUFF_FOR_EACH_KERNEL(Suite)                                          \
  using Suite = KernelTest; /* NOLINT(bugprone-macro-parentheses): a name */ \
  INSTANTIATE_TEST_SUITE_P(, Suite, testing::ValuesIn(kernel_names()),       \
                           [](const auto& test) { return test.param; })
