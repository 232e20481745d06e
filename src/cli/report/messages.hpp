// What huff says on standard error.
#pragma once

#include "cli/settings.hpp"

namespace huff::cli {

/// Writes "huff: MESSAGE" as one line, with control characters escaped.
void report(std::string_view message);

/// What there is to say about one input, and whether it failed.
class Messages {
 public:
  enum class Delivery {
    at_once,
    held,  ///< until deliver(), since earlier inputs are still being worked on
  };

  Messages(Verbosity verbosity, Delivery delivery) : verbosity_(verbosity), delivery_(delivery) {}

  void say(std::string message);
  /// Silent under -q.
  void warn(const std::string& name, const std::string& message);
  /// Says it, and makes the run fail.
  void fail(std::string message);

  void deliver();

  [[nodiscard]] bool is_held() const { return delivery_ == Delivery::held; }
  [[nodiscard]] bool has_failed() const { return has_failed_; }

 private:
  Verbosity verbosity_;
  Delivery delivery_;
  std::vector<std::string> held_;
  bool has_failed_ = false;
};

/// Warns of zeros after the last archive, if there are any.
void warn_of_padding(Messages& messages, const std::string& name, std::uint64_t size);

/// Such as "1.5 MiB".
std::string human_size(double bytes);

/// original / compressed, with three decimals.
std::string ratio_text(std::uint64_t original_size, std::uint64_t compressed_size);

}  // namespace huff::cli
