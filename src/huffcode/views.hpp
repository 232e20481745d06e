// The ways to show a code.
#pragma once

#include <ostream>

#include "huffcode/code.hpp"

namespace huff::teach {

void write_table_text(const Code& code, std::ostream& out);
/// The rows alone, so that the file is one table.
void write_table_csv(const Code& code, std::ostream& out);
void write_table_json(const Code& code, std::ostream& out);

/// Accurate to 1e-9. A code without weight has none, which is reported against `source`.
void write_ratio(const Totals& totals, const Source& source, std::ostream& out);

void write_tree_text(const Code& code, std::ostream& out);
void write_tree_dot(const Code& code, std::ostream& out);

/// Each step names every symbol, so the output grows with the square of their number.
inline constexpr std::size_t kMaxSymbolsForSteps = 1000;
/// The code must have Numbering::tree. One past the limit is reported against `source`.
void write_steps(const Code& code, const Source& source, std::ostream& out);

}  // namespace huff::teach
