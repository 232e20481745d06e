#ifdef _WIN32

#include <corecrt_startup.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <iostream>

#include "text/escape.hpp"
#include "text/system.hpp"
#include "text/system/windows/names.hpp"
#include "text/system/windows/streams.hpp"

namespace huff::text {
namespace {

/// Takes the place of the C runtime's stream, which would add carriage returns, and show UTF-8 in
/// the console's code page.
class StandardBuffer : public std::streambuf {
 public:
  explicit StandardBuffer(DWORD which) : handle_(GetStdHandle(which)) { start_again(); }

 private:
  int sync() override {
    const bool is_written = windows::write_all(handle_, std::string_view(pbase(), pptr()));
    if (!is_written) windows::exit_if_reader_left();
    start_again();
    return is_written ? 0 : -1;
  }

  int_type overflow(int_type next) override {
    if (sync() != 0) return traits_type::eof();
    return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
  }

  void start_again() { setp(bytes_.data(), bytes_.data() + bytes_.size()); }

  HANDLE handle_;
  std::array<char, 16384> bytes_{};
};

/// Turns C:\bin\UnHuff.exe into unhuff.
std::string program_name(std::string path) {
  path.erase(0, path.find_last_of(":\\/") + 1);
  for (char& c : path) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  if (path.ends_with(".exe")) path.erase(path.rfind('.'));
  return path;
}

/// The main blocks of East Asian characters and of emoji.
bool is_wide(char32_t c) {
  constexpr std::array<std::pair<char32_t, char32_t>, 12> kRanges{{{0x1100, 0x115f},
                                                                   {0x2e80, 0x303e},
                                                                   {0x3041, 0xa4cf},
                                                                   {0xac00, 0xd7a3},
                                                                   {0xf900, 0xfaff},
                                                                   {0xfe30, 0xfe6f},
                                                                   {0xff01, 0xff60},
                                                                   {0xffe0, 0xffe6},
                                                                   {0x1f300, 0x1f64f},
                                                                   {0x1f680, 0x1f6ff},
                                                                   {0x1f900, 0x1faff},
                                                                   {0x20000, 0x3fffd}}};
  return std::ranges::any_of(kRanges,
                             [c](auto range) { return range.first <= c && c <= range.second; });
}

bool is_combining(char32_t c) {
  const auto unit = static_cast<wchar_t>(c);
  WORD type = 0;
  return c >= 0x300 && c <= 0xffff && GetStringTypeW(CT_CTYPE3, &unit, 1, &type) != 0 &&
         (type & C3_NONSPACING) != 0 && (type & C3_ALPHA) == 0;
}

}  // namespace

// main's own arguments are in the ANSI code page, which lacks most characters.
std::span<char*> start_program(int /*argc*/, char** /*argv*/) {
  // These are never freed, since the streams are flushed after all else is destroyed.
  std::cout.rdbuf(new StandardBuffer(STD_OUTPUT_HANDLE));
  std::cerr.rdbuf(new StandardBuffer(STD_ERROR_HANDLE));

  if (_configure_wide_argv(_crt_argv_unexpanded_arguments) != 0) throw std::bad_alloc();
  static std::vector<std::string> words;
  static std::vector<char*> pointers;
  for (const wchar_t* word : std::span(__wargv, __wargv + __argc))
    words.push_back(windows::narrow(word));
  if (!words.empty()) words.front() = program_name(words.front());
  pointers.resize(words.size());
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

void write_to_standard_error(std::string_view text) {
  windows::write_all(GetStdHandle(STD_ERROR_HANDLE), text);
}

bool standard_output_is_terminal() { return windows::is_console(GetStdHandle(STD_OUTPUT_HANDLE)); }

// Windows has no wcwidth, so this is an estimate.
std::size_t terminal_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const char32_t c = take_character(text);
    if (!is_combining(c)) width += is_wide(c) ? 2U : 1U;
  }
  return width;
}

ByteReader open_reader(const std::string& path) {
  std::shared_ptr<void> owner;
  if (path != "-") {
    owner = windows::open_existing(path, GENERIC_READ, FILE_FLAG_BACKUP_SEMANTICS);
    if (!owner) throw std::runtime_error("cannot open: " + last_error_text());
    FILE_STANDARD_INFO file{};
    if (GetFileType(owner.get()) == FILE_TYPE_DISK &&
        GetFileInformationByHandleEx(owner.get(), FileStandardInfo, &file, sizeof file) != 0 &&
        file.Directory != 0) {
      throw std::runtime_error("cannot read: Is a directory");
    }
  }
  return [owner](std::span<char> buffer) {
    HANDLE handle = owner ? owner.get() : GetStdHandle(STD_INPUT_HANDLE);
    std::size_t filled = 0;
    while (filled < buffer.size()) {
      const std::optional<std::size_t> count = windows::read_some(handle, buffer.subspan(filled));
      if (!count) throw std::runtime_error("cannot read: " + last_error_text());
      if (*count == 0) break;
      filled += *count;
    }
    return filled;
  };
}

}  // namespace huff::text

#endif
