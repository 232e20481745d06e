// The first step in reading a list: from bytes to the lines that hold something.
#pragma once

#include <span>

#include "huffcode/input/characters.hpp"
#include "huffcode/input/source.hpp"

namespace huff::teach {

struct Line {
  std::string_view text;
  std::uint64_t number;
};
using Lines = std::span<const Line>;

/// Leaves out blank lines, a spreadsheet's empty rows and `sep=` hint, a table's rules, and
/// Markdown's fences.
class Document {
 public:
  static constexpr std::size_t kMaxSize = std::size_t{512} << 20;

  explicit Document(Source& source);

  [[nodiscard]] Lines lines() const { return lines_; }
  /// The same in plain characters, unless they are plain already. They are views of `text`.
  [[nodiscard]] std::optional<std::vector<Line>> plain_lines(PlainText& text) const;

 private:
  std::vector<std::vector<char>> pages_;  // never grow past their capacity, so the views hold
  std::vector<Line> lines_;
};

}  // namespace huff::teach
