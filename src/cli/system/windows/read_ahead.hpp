// Windows cannot wait for input with a time limit, except by starting to read it.
#pragma once

#include <chrono>
#include <optional>
#include <span>

#include "text/system/windows/win32.hpp"

namespace huff::cli::read_ahead {

/// Whether input, or its end, is there or arrives in time. Unless some is there, another thread
/// starts a read, which goes on after the deadline. A postponed stop ends the wait.
bool wait(HANDLE input, std::chrono::steady_clock::time_point deadline);

/// Like windows::read_some, but first gives out what such a read has got.
std::optional<std::size_t> read_some(HANDLE input, std::span<char> buffer);

/// Call this before closing any handle.
void abandon(HANDLE input);

}  // namespace huff::cli::read_ahead
