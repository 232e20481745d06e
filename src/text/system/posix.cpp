#ifndef _WIN32

#include <unistd.h>

#if __has_include(<xlocale.h>)  // where macOS has newlocale
#include <xlocale.h>
#endif

#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cwchar>
#include <memory>
#include <system_error>

#include "text/escape.hpp"
#include "text/system.hpp"

namespace huff::text {

std::span<char*> start_program(int argc, char** argv) { return {argv, argv + argc}; }

std::vector<std::string> expand_wildcards(const std::string& operand) { return {operand}; }

std::string last_error_text() { return std::generic_category().message(errno); }

void write_to_standard_error(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

bool standard_output_is_terminal() { return isatty(STDOUT_FILENO) != 0; }

std::size_t terminal_width(std::string_view text) {
  // The output is UTF-8 whatever the user's locale, so its widths come from a UTF-8 one.
  static auto* const kUtf8 = [] {
    auto* const usual = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return usual != nullptr ? usual : newlocale(LC_CTYPE_MASK, "en_US.UTF-8", nullptr);
  }();
  auto* const before = uselocale(kUtf8);
  std::size_t width = 0;
  while (!text.empty()) {
    const int columns = wcwidth(static_cast<wchar_t>(take_character(text)));
    width += columns < 0 ? 1 : static_cast<std::size_t>(columns);
  }
  uselocale(before);
  return width;
}

// Not a std::ifstream, since libc++'s takes a failed read for the end.
ByteReader open_reader(const std::string& path) {
  std::FILE* const file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  if (file == nullptr) throw std::runtime_error("cannot open: " + last_error_text());
  const std::shared_ptr<std::FILE> owner(file, [](std::FILE* opened) {
    if (opened != stdin) std::fclose(opened);
  });
  return [owner](std::span<char> buffer) {
    const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), owner.get());
    if (std::ferror(owner.get()) != 0)
      throw std::runtime_error("cannot read: " + last_error_text());
    return count;
  };
}

}  // namespace huff::text

#endif
