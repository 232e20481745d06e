#include "text/columns.hpp"

#include <algorithm>

#include "text/escape.hpp"

namespace huff::text {

void write_columns(std::ostream& out, std::string_view alignment, const Row& heading,
                   std::size_t row_count, const std::function<void(std::size_t, Row&)>& fill_row) {
  const auto for_each_row = [&](const auto& visit) {
    Row row = heading;
    visit(row);
    for (std::size_t i = 0; i < row_count; ++i) {
      fill_row(i, row);
      visit(row);
    }
  };

  // One very long cell sticks out, and does not pad every other row to its width.
  constexpr std::size_t kMaxWidth = 48;
  std::vector<std::size_t> widths(alignment.size());
  for_each_row([&](const Row& row) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      widths[c] = std::max(widths[c], std::min(display_width(row[c]), kMaxWidth));
    }
  });

  std::string line;
  for_each_row([&](const Row& row) {
    line.clear();
    for (std::size_t c = 0; c < row.size(); ++c) {
      const std::size_t padding = widths[c] - std::min(widths[c], display_width(row[c]));
      const bool is_last = c + 1 == row.size();
      line.append(alignment[c] == 'r' ? padding : 0, ' ').append(row[c]);
      if (!is_last) line.append(2 + (alignment[c] == 'l' ? padding : 0), ' ');
    }
    out << line << '\n';
  });
}

}  // namespace huff::text
