#include "text/columns.hpp"

#include <algorithm>
#include <numeric>

#include "text/escape.hpp"

namespace huff::text {

std::string aligned(const Row& row, std::string_view alignment,
                    const std::vector<std::size_t>& widths) {
  std::string line;
  line.reserve(std::accumulate(widths.begin(), widths.end(), 2 * widths.size()));
  for (std::size_t c = 0; c < row.size(); ++c) {
    const std::size_t padding = widths[c] - std::min(widths[c], display_width(row[c]));
    const bool is_last = c + 1 == row.size();
    line.append(alignment[c] == 'r' ? padding : 0, ' ').append(row[c]);
    if (!is_last) line.append(2 + (alignment[c] == 'l' ? padding : 0), ' ');
  }
  return line;
}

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

  for_each_row([&](const Row& row) { out << aligned(row, alignment, widths) << '\n'; });
}

}  // namespace huff::text
