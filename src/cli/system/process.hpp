// What the process is given: its standard streams and its limits.
#pragma once

#include <cstdint>
#include <string_view>

namespace huff::cli {

/// Sees to it that no file takes the place of a standard stream that is closed, where it would
/// receive messages.
void occupy_standard_descriptors();

/// How many files can be open at once.
std::uint64_t open_file_limit();

/// Whether standard error is a terminal that can draw a line again.
bool terminal_can_redraw();
std::size_t terminal_columns();
/// Replaces the line that the cursor is in. An empty one leaves the cursor at its start.
void redraw_line(std::string_view line);

}  // namespace huff::cli
