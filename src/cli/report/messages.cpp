#include "cli/report/messages.hpp"

#include <array>
#include <cstdio>
#include <utility>

#include "text/escape.hpp"
#include "text/system.hpp"

namespace huff::cli {
namespace {

std::string fixed(double value, int decimals) {
  std::array<char, 48> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*f", decimals, value);
  return digits.data();
}

}  // namespace

void report(std::string_view message) {
  text::write_to_standard_error("huff: " + text::escaped(message) + '\n');
}

void Messages::say(std::string message) {
  if (!is_held()) return report(message);
  held_.push_back(std::move(message));
}

void Messages::warn(const std::string& name, const std::string& message) {
  if (verbosity_ != Verbosity::quiet) say(name + ": " + message);
}

void Messages::fail(std::string message) {
  has_failed_ = true;
  say(std::move(message));
}

void Messages::deliver() {
  for (const std::string& message : std::exchange(held_, {})) report(message);
}

void warn_of_padding(Messages& messages, const std::string& name, std::uint64_t size) {
  if (size == 0) return;
  messages.warn(name, "ignored " + std::to_string(size) +
                          " zero bytes after the last archive: padding, unless a crash left them "
                          "in place of more");
}

std::string human_size(double bytes) {
  constexpr std::array kUnits{" B", " KiB", " MiB", " GiB", " TiB"};
  std::size_t unit = 0;
  for (; bytes >= 1000 && unit + 1 < kUnits.size(); ++unit) bytes /= 1024;
  return fixed(bytes, unit == 0 ? 0 : 1) + kUnits[unit];
}

std::string ratio_text(std::uint64_t original_size, std::uint64_t compressed_size) {
  return fixed(static_cast<double>(original_size) / static_cast<double>(compressed_size), 3);
}

}  // namespace huff::cli
