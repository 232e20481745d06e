#include "huffcode/input/lines.hpp"

#include <algorithm>

#include "huffcode/codes/alphabet.hpp"
#include "huffcode/input/decoration.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

/// Such as `|---|:-:|` or `├───┼───┤`.
bool is_rule(std::string_view line) {
  std::string rule;
  while (!line.empty()) {
    rule += plain_character(text::take_character(line));
    if (!rule.empty() && !is_among("-=+|: \t", rule.back())) return false;
  }
  const auto has = [&](std::string_view part) { return rule.find(part) != std::string::npos; };
  return has("---") || has("===") || has("-|") || has("-:|");
}

bool is_filler(std::string_view line) {
  line = trimmed(line);
  if (!line.empty() && line.back() >= '0' && line.back() <= '9') return false;
  if (line.starts_with("```") && has_only(line, "`abcdefghijklmnopqrstuvwxyz")) return true;
  return has_only(line, ",; \t") || is_rule(line);
}

}  // namespace

Document::Document(Source& source) {
  constexpr std::size_t kPageSize = std::size_t{64} << 10;
  constexpr std::size_t kRoomForHeadings = 100;
  source.decode_as(Decoding::or_windows_1252);
  std::size_t size = 0;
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
    size += line.size();
    if (size > kMaxSize) {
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

std::optional<std::vector<Line>> Document::plain_lines(PlainText& text) const {
  if (std::ranges::none_of(lines_, is_typeset, &Line::text)) return std::nullopt;
  for (const Line& line : lines_) text.add_line(line.text);
  std::vector<Line> plain;
  std::string_view rest = text.text();
  for (const Line& line : lines_) {
    const std::string_view next = rest.substr(0, rest.find('\n'));
    if (!is_filler(next)) plain.push_back({next, line.number});
    rest.remove_prefix(next.size() + 1);
  }
  return plain;
}

}  // namespace huff::teach
