// What huff says on standard error.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace huff::cli {

/// Writes "huff: MESSAGE" as one line, with control characters escaped.
void report(std::string_view message);

/// Such as "1.5 MiB".
std::string human_size(double bytes);

/// original / compressed, with three decimals.
std::string ratio_text(std::uint64_t original_size, std::uint64_t compressed_size);

}  // namespace huff::cli
