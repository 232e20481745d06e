// The parts of a table that stands upright, and the two columns in it that matter.
#pragma once

#include "huffcode/input/layout.hpp"

namespace huff::teach {

/// Where the cells of an entry are.
struct Columns {
  std::size_t symbol = 0;
  std::size_t value = 1;
  std::size_t width = 2;
  bool repeats = false;  ///< whether a row can hold several entries
};

struct Table {
  Row header;  ///< can be empty
  Rows rows;
  Row model;                  ///< the first of the rows that lack the fewest cells
  std::optional<Row> totals;  ///< comes right after `rows`
  bool is_plainly_headed = false;
  bool is_own = false;  ///< written by `huffcode table`

  /// Whether the first column numbers the rows. Sorting a table leaves its index out of order.
  [[nodiscard]] bool is_numbered(bool can_be_unsorted, const Quantity& quantity) const;
};

/// Sets the header and the row of totals apart. A header that spaces had cut into pieces is put
/// together in `rewritten`. Throws Misfit.
Table find_table(Rows rows, const Reading& reading, Cells& rewritten);

/// By what the headings say. What is left out is remarked on in `listing`. Throws Misfit.
Columns columns_by_header(const Table& table, const Reading& reading, Listing& listing);

}  // namespace huff::teach
