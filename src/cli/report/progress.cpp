#include "cli/report/progress.hpp"

#include <algorithm>
#include <utility>

#include "cli/system/process.hpp"
#include "text/escape.hpp"

namespace huff::cli {
namespace {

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

Progress::Progress(const Settings& settings, Messages& messages, bool data_can_reach_screen,
                   std::string name, std::uint64_t total)
    : messages_(messages),
      name_(std::move(name)),
      total_(total),
      is_asked_for_(settings.progress.value_or(false)) {
  static const bool kIsTerminal = terminal_can_redraw();
  const bool can_redraw = kIsTerminal && !data_can_reach_screen;
  const bool is_wanted =
      settings.progress.value_or(can_redraw && settings.verbosity != Verbosity::quiet);
  // Inputs that are worked on side by side are small, and cannot share a line.
  if (is_wanted && !messages.is_held()) style_ = can_redraw ? Style::redrawn : Style::lines;
}

Progress::~Progress() { erase(); }

void Progress::reach(std::uint64_t done) {
  using std::chrono::milliseconds;
  done_ = done;
  if (style_ == Style::hidden || Clock::now() < next_update_) return;
  next_update_ = Clock::now() + milliseconds(style_ == Style::lines ? 1000 : 200);
  if (style_ == Style::lines) return messages_.say(name_ + ": " + figures());
  const std::string line = bar() + figures() + "  " + text::escaped(name_);
  redraw_line(clipped(line, terminal_columns()));
  is_drawn_ = true;
}

void Progress::finish() {
  erase();
  total_ = done_;
  if (is_asked_for_) messages_.say(name_ + ": " + figures());
}

void Progress::erase() {
  if (std::exchange(is_drawn_, false)) redraw_line("");
}

std::optional<double> Progress::fraction() const {
  if (done_ == total_) return 1;
  if (done_ == 0 || done_ > total_) return std::nullopt;
  return static_cast<double>(done_) / static_cast<double>(total_);
}

std::string Progress::bar() const {
  constexpr std::size_t kBarSize = 20;
  const std::optional<double> part = fraction();
  if (!part) return "";
  std::string filled(static_cast<std::size_t>(*part * kBarSize), '#');
  filled.resize(kBarSize, '-');
  return '[' + filled + "] ";
}

std::string Progress::figures() const {
  const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
  const auto done = static_cast<double>(done_);
  std::string text = human_size(done) + "  " + human_size(done / std::max(seconds, 1e-6)) + "/s";
  const std::optional<double> part = fraction();
  if (!part) return text;
  if (*part < 1) text += "  " + minutes_and_seconds(seconds / *part - seconds) + " left";
  return std::to_string(static_cast<int>(100 * *part)) + "%  " + text;
}

}  // namespace huff::cli
