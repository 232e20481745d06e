#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace huff::cli {

/// One line on standard error, drawn only once a run has lasted a second, and erased at its end.
class Progress {
 public:
  /// `total` is 0 if it is unknown.
  Progress(bool enabled, const std::string& name, std::uint64_t total);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void advance(std::uint64_t bytes);

 private:
  using Clock = std::chrono::steady_clock;
  [[nodiscard]] std::string line(double seconds) const;

  bool enabled_;
  bool drawn_ = false;
  std::string name_;
  std::uint64_t total_;
  std::uint64_t done_ = 0;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_draw_ = start_ + std::chrono::seconds(1);
};

/// Whether standard error is a terminal that can redraw a line.
bool terminal_can_show_progress();

}  // namespace huff::cli
