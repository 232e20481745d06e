// Cutting one line into cells.
#pragma once

#include <forward_list>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace huff::teach {

/// As a separator, stands for any run of white space.
inline constexpr char kSpaces = ' ';
/// As a separator, makes the line a row of a Markdown table.
inline constexpr char kBar = '|';

/// Views of the input, or of text that had to be rewritten.
class Cells {
 public:
  static constexpr std::size_t kMaxCells = 20'000'000;
  struct TooManyCells : std::runtime_error {
    TooManyCells() : runtime_error("more cells than the limit of " + std::to_string(kMaxCells)) {}
  };

  void add(std::string_view cell);
  /// The view lasts as long as the cells do, even if they move.
  std::string_view keep(std::string text) { return kept_.emplace_front(std::move(text)); }

  std::vector<std::string_view> list;

 private:
  std::forward_list<std::string> kept_;
};

/// Removes white space, other than a separator, from the front.
void skip_space(std::string_view& text, char separator = kSpaces);
/// Removes and returns all up to the first white space.
std::string_view take_word(std::string_view& text);

/// Fields are trimmed, and empty ones at the end dropped. One in double quotes is read as in CSV,
/// and one in single quotes as huffcode shows symbols. A separator that starts the line and is
/// followed by another is a field, so that `,,5` gives the comma a weight.
void split_fields(std::string_view line, char separator, Cells& cells);
Cells split_fields(std::string_view line, char separator);

}  // namespace huff::teach
