#pragma once

#include <ostream>

#include "cli/system/file.hpp"

namespace huff::cli {

/// Text that is to be printed later. All but its last few MiB wait in a temporary file.
class Backlog {
 public:
  void append(std::string_view text);
  [[nodiscard]] std::uint64_t size() const { return spilled_ + recent_.size(); }
  void print(std::ostream& out, std::uint64_t begin, std::uint64_t end) const;

 private:
  File file_;
  std::uint64_t spilled_ = 0;
  std::string recent_;
};

}  // namespace huff::cli
