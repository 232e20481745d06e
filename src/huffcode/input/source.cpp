#include "huffcode/input/source.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <utility>

#include "huffcode/input/characters.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

namespace utf = boost::locale::utf;
using namespace std::string_view_literals;

constexpr std::size_t kReadSize = std::size_t{64} * 1024;

/// Whether `start` is like mostly-ASCII UTF-16, which has zeros in just one of each two positions.
bool has_zeros_at(std::size_t parity, std::string_view start) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1U : 0U;
  return start.size() % 2 == 0 && zeros[parity] >= 2 && 3 * zeros[parity] > start.size() &&
         zeros[1 - parity] == 0;
}

/// Whether the bytes are ASCII, without a carriage return.
bool needs_no_decoding(std::string_view bytes) {
  unsigned char all_bits = 0;
  for (const char byte : bytes) all_bits |= static_cast<unsigned char>(byte);
  return all_bits < 0x80 && bytes.find('\r') == std::string_view::npos;
}

void widen(std::string_view bytes, std::u32string& symbols) {
  symbols.resize(bytes.size());
  std::ranges::transform(bytes, symbols.begin(), [](unsigned char byte) { return byte; });
}

void append_as_utf8(std::u32string_view characters, std::string& text) {
  const std::size_t kept = text.size();
  text.resize(kept + utf::utf_traits<char>::max_width * characters.size());
  char* end = &text[kept];
  for (const char32_t character : characters) end = utf::utf_traits<char>::encode(character, end);
  text.resize(static_cast<std::size_t>(end - text.data()));
}

}  // namespace

Source Source::from_file(const std::string& path) try {
  return {text::open_reader(path), path == "-" ? "(standard input)" : path};
} catch (const std::runtime_error& error) {
  throw InputError(path + ": " + error.what());
}

Source Source::from_text(const std::string& text, std::string name) {
  const auto read = [text, position = std::size_t{0}](std::span<char> buffer) mutable {
    const std::size_t count = text.copy(buffer.data(), buffer.size(), position);
    position += count;
    return count;
  };
  return {read, std::move(name)};
}

void Source::fail(std::uint64_t line, const std::string& cause) const {
  fail("line " + std::to_string(line) + ": " + cause);
}

void Source::fail(const std::string& cause) const { throw InputError(name_ + ": " + cause); }

void Source::note(std::uint64_t line, const std::string& remark) {
  notes_.push_back(name_ + ": " + (line == 0 ? "" : "line " + std::to_string(line) + ": ") +
                   remark);
}

void Source::read_bytes() try {
  const std::size_t kept = bytes_.size();
  bytes_.resize(kept + kReadSize);
  const std::size_t count = read_(std::span(bytes_).subspan(kept));
  bytes_.resize(kept + count);
  at_end_ = count < kReadSize;
} catch (const std::runtime_error& error) {
  fail(error.what());
}

Source::Encoding Source::detect_encoding() {
  // Trying every syntax of a list on more than this would take longer than counting a long text.
  constexpr std::size_t kStartSize = std::size_t{8} * 1024;
  start_ =
      bytes_.size() <= kStartSize ? bytes_ : bytes_.substr(0, bytes_.rfind('\n', kStartSize) + 1);
  constexpr std::array<std::pair<std::string_view, Encoding>, 5> kMarks{{
      {"\xef\xbb\xbf"sv, {1, false}},
      {"\xff\xfe\0\0"sv, {4, false}},
      {"\0\0\xfe\xff"sv, {4, true}},
      {"\xff\xfe"sv, {2, false}},
      {"\xfe\xff"sv, {2, true}},
  }};
  for (const auto& [mark, encoding] : kMarks) {
    if (!bytes_.starts_with(mark)) continue;
    bytes_.erase(0, mark.size());
    return encoding;
  }
  if (has_zeros_at(1, bytes_)) return {2, false};
  return has_zeros_at(0, bytes_) ? Encoding{2, true} : Encoding{1, false, false};
}

std::uint64_t Source::line_being_decoded() const {
  return lines_decoded_ + static_cast<std::uint64_t>(std::ranges::count(characters_, U'\n')) + 1;
}

void Source::reject_unit() {
  if (decoding_ == Decoding::lenient) return;
  fail(line_being_decoded(),
       "the text is not valid UTF-" + std::to_string(8 * encoding_->unit_size) +
           "; save it as UTF-8" +
           (offers_bytes_ ? ", or count its bytes with --symbols bytes" : ""));
}

bool Source::take_as_windows_1252(unsigned char byte) {
  // From 0xa0 on, the code page is Unicode. Its five unassigned bytes are 0 here.
  constexpr std::u16string_view kFrom80 = u"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ"sv;
  if (decoding_ != Decoding::or_windows_1252 || encoding_->is_marked || has_utf8_) return false;
  const char32_t character = byte < 0xa0 ? char32_t{kFrom80[byte - 0x80U]} : char32_t{byte};
  if (character == 0) return false;
  if (!std::exchange(has_windows_1252_, true)) {
    note(line_being_decoded(), "this is not UTF-8, so it is read as Windows-1252");
  }
  characters_.push_back(character);
  return true;
}

/// Appends to characters_ and returns the units used: all but a character's unfinished start.
template <class Unit>
std::size_t Source::decode(std::basic_string_view<Unit> units) {
  const Unit* const end = units.data() + units.size();
  for (const Unit* next = units.data(); next != end;) {
    const Unit* const start = next;
    const utf::code_point character = utf::utf_traits<Unit>::decode(next, end);
    if (character == utf::incomplete && !at_end_) {
      return static_cast<std::size_t>(start - units.data());
    }
    if (character == utf::incomplete || character == utf::illegal) {
      if (!take_as_windows_1252(static_cast<unsigned char>(*start))) reject_unit();
      next = start + 1;
    } else if (character == '\n' && characters_.ends_with(U'\r')) {
      characters_.back() = '\n';
    } else {
      if (character >= 0x80) {
        if (has_windows_1252_) reject_unit();  // a mixture, or some other code page
        has_utf8_ = true;
      }
      characters_.push_back(character);
    }
  }
  return units.size();
}

template <class Unit>
std::size_t Source::decode_wide() {
  std::basic_string<Unit> units(bytes_.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t place =
        encoding_->is_big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |=
        static_cast<Unit>(Unit{static_cast<unsigned char>(bytes_[i])} << 8 * place);
  }
  return decode<Unit>(units) * sizeof(Unit);
}

std::u32string_view Source::read_characters() {
  characters_.clear();
  while (characters_.empty() && !at_end_) {
    read_bytes();
    if (!encoding_) encoding_ = detect_encoding();
    if (holds_carriage_return_) characters_ += U'\r';
    if (encoding_->unit_size == 1 && characters_.empty() && needs_no_decoding(bytes_)) {
      widen(bytes_, characters_);
      bytes_.clear();
    } else if (encoding_->unit_size == 1) {
      bytes_.erase(0, decode<char>(bytes_));
    } else {
      bytes_.erase(0,
                   encoding_->unit_size == 2 ? decode_wide<char16_t>() : decode_wide<char32_t>());
    }
    if (at_end_ && !bytes_.empty()) reject_unit();
    holds_carriage_return_ = !at_end_ && characters_.ends_with(U'\r');
    if (holds_carriage_return_) characters_.pop_back();
    lines_decoded_ += static_cast<std::uint64_t>(std::ranges::count(characters_, U'\n'));
  }
  return characters_;
}

std::u32string_view Source::read_symbols() {
  symbols_.clear();
  if (decoding_ == Decoding::bytes) {
    bytes_.clear();
    if (!at_end_) read_bytes();
    widen(bytes_, symbols_);
    return symbols_;
  }
  while (symbols_.empty() && !read_characters().empty()) {
    if (holds_line_end_) symbols_ += U'\n';
    symbols_ += characters_;
    holds_line_end_ = symbols_.ends_with(U'\n');
    if (holds_line_end_) symbols_.pop_back();
  }
  return symbols_;
}

bool Source::read_line(std::string& line) {
  line.clear();
  while (!unread_.empty() || !(unread_ = read_characters()).empty()) {
    const auto ends_line = [](char32_t character) {
      return character == '\n' || character == '\r';
    };
    const std::u32string_view part(unread_.begin(), std::ranges::find_if(unread_, ends_line));
    append_as_utf8(part, line);
    if (line.size() > kMaxLineSize) {
      fail(lines_given_ + 1, "the line is longer than the limit of 64 MiB");
    }
    unread_.remove_prefix(part.size());
    if (!unread_.empty()) {
      unread_.remove_prefix(1);
      ++lines_given_;
      return true;
    }
  }
  lines_given_ += line.empty() ? 0U : 1U;
  return !line.empty();
}

std::string_view trimmed(std::string_view text) {
  if (!text.empty() && is_visible_ascii(text.front()) && is_visible_ascii(text.back())) return text;
  while (!text.empty() && space_size(text) > 0) text.remove_prefix(space_size(text));
  while (!text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && utf::utf_traits<char>::is_trail(text[last])) --last;
    if (last + space_size(text.substr(last)) != text.size()) break;
    text = text.substr(0, last);
  }
  return text;
}

std::string cited(std::string_view text) {
  constexpr int kMaxCharacters = 40;
  std::string_view rest = text;
  for (int i = 0; i < kMaxCharacters && !rest.empty(); ++i) text::take_character(rest);
  return '\'' + text::escaped(text.substr(0, text.size() - rest.size())) +
         (rest.empty() ? "'" : "...'");
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

}  // namespace huff::teach
