// The one place that reads input: finds its encoding, and gives its characters or its bytes.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "text/system.hpp"

namespace huff::teach {

/// A fault in the input. Its message names the input and, where there is one, the line.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Decoding {
  unicode,          ///< UTF-8, UTF-16 or UTF-32, with CRLF read as LF; anything else is an error
  lenient,          ///< the same, but what is not valid is skipped
  or_windows_1252,  ///< the same, but a file with no UTF-8 in it may be in that code page
  bytes,            ///< every byte as it is
};

class Source {
 public:
  /// The longest line that read_line() takes.
  static constexpr std::size_t kMaxLineSize = std::size_t{64} << 20;

  /// `path` can be "-".
  static Source from_file(const std::string& path);
  static Source from_text(const std::string& text, std::string name);

  /// Must come before the first read. The default is Decoding::unicode.
  void decode_as(Decoding decoding) { decoding_ = decoding; }

  /// Says that `--symbols bytes` would work here, so that an error can advise it.
  void offer_bytes() { offers_bytes_ = true; }

  /// Calls visit(symbol) for each. Except as bytes, a text's final line end is left out, so that
  /// it does not matter whether an editor added one.
  template <class Visit>
  void for_each_symbol(const Visit& visit) {
    for (auto symbols = read_symbols(); !symbols.empty(); symbols = read_symbols()) {
      for (const char32_t symbol : symbols) visit(symbol);
    }
  }

  /// The next line as UTF-8, without its LF, CRLF or CR. Do not mix this with for_each_symbol().
  bool read_line(std::string& line);
  /// The number of the last line that read_line() gave.
  [[nodiscard]] std::uint64_t line_number() const { return lines_given_; }

  [[noreturn]] void fail(std::uint64_t line, const std::string& cause) const;
  [[noreturn]] void fail(const std::string& cause) const;

  /// Keeps a message about something that is no error. Line 0 stands for the whole input.
  void note(std::uint64_t line, const std::string& remark);
  std::vector<std::string> take_notes() { return std::exchange(notes_, {}); }

  /// The first bytes that were read: whole lines, of up to 8 KiB in all.
  [[nodiscard]] const std::string& start() const { return start_; }

 private:
  struct Encoding {
    std::size_t unit_size;
    bool is_big_endian;
    bool is_marked = true;
  };

  Source(text::ByteReader read, std::string name)
      : read_(std::move(read)), name_(std::move(name)) {}
  std::u32string_view read_symbols();
  std::u32string_view read_characters();
  void read_bytes();
  Encoding detect_encoding();
  template <class Unit>
  std::size_t decode(std::basic_string_view<Unit> units);
  template <class Unit>
  std::size_t decode_wide();
  void reject_unit();
  bool take_as_windows_1252(unsigned char byte);
  [[nodiscard]] std::uint64_t line_being_decoded() const;

  text::ByteReader read_;
  std::string name_;
  Decoding decoding_ = Decoding::unicode;
  bool offers_bytes_ = false;
  std::vector<std::string> notes_;
  std::string start_;
  std::optional<Encoding> encoding_;
  bool has_utf8_ = false;  // beyond ASCII
  bool has_windows_1252_ = false;
  std::string bytes_;  // read, but not yet decoded
  bool at_end_ = false;
  std::u32string characters_;
  std::uint64_t lines_decoded_ = 0;
  bool holds_carriage_return_ = false;  // until it is known whether a LF follows
  std::u32string symbols_;
  bool holds_line_end_ = false;  // until it is known whether it is the last character
  std::u32string_view unread_;   // by read_line
  std::uint64_t lines_given_ = 0;
};

/// Without the white space at both ends.
std::string_view trimmed(std::string_view text);

/// The text in quotes, shortened if it is long: for messages.
std::string cited(std::string_view text);

/// Such as "1 bit" or "2 bits".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace huff::teach
