#include "cli/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "cli/report.hpp"
#include "text/escape.hpp"

namespace huff::cli {
namespace {

constexpr const char* kEraseToEnd = "\x1b[K";

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string minutes_and_seconds(double seconds) {
  const auto whole = static_cast<std::uint64_t>(std::min(seconds, 1e9)) + 1;
  return std::to_string(whole / 60) + (whole % 60 < 10 ? ":0" : ":") + std::to_string(whole % 60);
}

/// A line that wrapped could not be redrawn.
std::string clipped(std::string_view line, std::size_t columns) {
  std::string kept;
  while (!line.empty() && text::display_width(kept) + 2 < columns) {
    text::append_utf8(kept, text::take_character(line));
  }
  return kept;
}

}  // namespace

bool terminal_can_show_progress() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

Progress::Progress(bool enabled, const std::string& name, std::uint64_t total)
    : enabled_(enabled), name_(text::escaped(name)), total_(total) {}

Progress::~Progress() {
  if (drawn_) std::fprintf(stderr, "\r%s", kEraseToEnd);
}

void Progress::advance(std::uint64_t bytes) {
  done_ += bytes;
  if (!enabled_ || Clock::now() < next_draw_) return;
  const Clock::time_point now = Clock::now();
  next_draw_ = now + std::chrono::milliseconds(200);
  const std::string whole = line(std::chrono::duration<double>(now - start_).count());
  std::fprintf(stderr, "\r%s%s", clipped(whole, terminal_columns()).c_str(), kEraseToEnd);
  drawn_ = true;
}

std::string Progress::line(double seconds) const {
  const auto done = static_cast<double>(done_);
  const std::string amounts = human_size(done) + "  " + human_size(done / seconds) + "/s  ";
  if (done_ == 0 || total_ < done_) return amounts + name_;

  constexpr std::size_t kBarSize = 20;
  const double fraction = done / static_cast<double>(total_);
  std::string bar(static_cast<std::size_t>(fraction * kBarSize), '#');
  bar.resize(kBarSize, '-');
  return '[' + bar + "] " + std::to_string(static_cast<int>(100 * fraction)) + "%  " + amounts +
         minutes_and_seconds(seconds / fraction - seconds) + " left  " + name_;
}

}  // namespace huff::cli
