// What both programs need from the system: arguments, standard streams and files to read. The
// folder system/ has this for POSIX and for Windows.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace huff::text {

/// The first thing that main does. Returns the program's name and arguments. On Windows, it makes
/// them UTF-8, and lets std::cout and std::cerr pass bytes to a file or pipe, and UTF-8 to a
/// console.
std::span<char*> start_program(int argc, char** argv);

/// The paths that an operand stands for. Where the shell expands wildcards, that is just itself.
std::vector<std::string> expand_wildcards(const std::string& operand);

/// Why this thread's last call to the system failed.
std::string last_error_text();

/// In one piece, and from any thread.
void write_to_standard_error(std::string_view text);

bool standard_output_is_terminal();

/// The columns that a line of printable UTF-8 takes in a terminal.
std::size_t terminal_width(std::string_view text);

/// Fills the buffer, or less of it at the end of the input, and returns the count.
using ByteReader = std::function<std::size_t(std::span<char>)>;
/// `path` can be "-". This and the reader throw a std::runtime_error that does not name the file.
ByteReader open_reader(const std::string& path);

}  // namespace huff::text
