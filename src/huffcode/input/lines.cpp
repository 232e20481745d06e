#include "huffcode/input/lines.hpp"

#include <algorithm>

#include "huffcode/codes/alphabet.hpp"
#include "huffcode/input/decoration.hpp"

namespace huff::teach {
namespace {

bool has_only(std::string_view text, std::string_view characters) {
  return text.find_first_not_of(characters) == std::string_view::npos;
}

bool is_filler(std::string_view line) {
  line = trimmed(line);
  if (!line.empty() && line.back() >= '0' && line.back() <= '9') return false;
  if (line.starts_with("```") && has_only(line, "`abcdefghijklmnopqrstuvwxyz")) return true;
  if (has_only(line, ",; \t")) return true;
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  return has_only(line, "-=+|: \t") && (has("---") || has("===") || has("-|") || has("-:|"));
}

}  // namespace

Document::Document(Source& source) {
  constexpr std::size_t kPageSize = std::size_t{64} << 10;
  constexpr std::size_t kRoomForHeadings = 100;
  source.decode_as(Decoding::or_windows_1252);
  for (std::string line; source.read_line(line);) {
    // CSV writes the symbol '\n' as a line end in quotes.
    if (!lines_.empty() && lines_.back().text == "\"" && line.starts_with('"')) {
      lines_.pop_back();
      line.insert(0, R"("'\n')");
    }
    if (is_filler(line) || (lines_.empty() && line.size() == 5 && line.starts_with("sep="))) {
      continue;
    }
    if (lines_.size() == kMaxSymbols + kRoomForHeadings) {
      source.fail(lines_[kMaxSymbols].number, too_many_symbols() + ", counting one for each line");
    }
    size_ += line.size();
    if (size_ > kMaxSize) {
      source.fail(source.line_number(), "the list is longer than the limit of 512 MiB");
    }
    if (pages_.empty() || pages_.back().capacity() - pages_.back().size() < line.size()) {
      pages_.emplace_back().reserve(std::max(kPageSize, line.size()));
    }
    std::vector<char>& page = pages_.back();
    const char* const start = &*page.insert(page.end(), line.begin(), line.end());
    lines_.push_back({{start, line.size()}, source.line_number()});
  }
  remove_decoration(lines_, source);
}

}  // namespace huff::teach
