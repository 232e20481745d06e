#pragma once

#include <functional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace huff::text {

using Row = std::vector<std::string>;

/// One line, without its end, for those who know the widths. A longer cell sticks out.
std::string aligned(const Row& row, std::string_view alignment,
                    const std::vector<std::size_t>& widths);

/// Writes a heading and `row_count` rows in aligned columns. `alignment` has `l` or `r` for each
/// column. Each row is asked for twice, so that a million of them need no memory.
void write_columns(std::ostream& out, std::string_view alignment, const Row& heading,
                   std::size_t row_count, const std::function<void(std::size_t, Row&)>& fill_row);

}  // namespace huff::text
