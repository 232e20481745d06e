// Reading and writing any handle. Files and pipes pass bytes as they are, and the console UTF-8,
// whatever its code page.
#pragma once

#include <optional>
#include <span>

#include "text/system/windows/win32.hpp"

namespace huff::windows {

/// The most that one call moves, since its count has 32 bits.
inline constexpr std::size_t kMaxTransfer = std::size_t{16} << 20;

bool is_console(HANDLE handle);

/// Returns 0 only at the end. If it is empty, the last error says why.
std::optional<std::size_t> read_some(HANDLE handle, std::span<char> buffer);

/// If it fails, the last error says why.
bool write_all(HANDLE handle, std::string_view bytes);

/// If the last error says that a pipe has lost its reader, ends the program without a message, and
/// with the status that a POSIX shell shows for that.
void exit_if_reader_left();

}  // namespace huff::windows
