// Cutting a line of a weights file into fields.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace huff::teach {

/// As a separator, stands for any run of white space.
inline constexpr char kSpaces = ' ';

/// Fields are trimmed, and empty ones at the end dropped. One in double quotes is read as in CSV,
/// and one in single quotes as huffcode shows symbols. A separator that starts the line and is
/// followed by another is a field, so that `,,5` gives the comma a weight.
std::vector<std::string> split_fields(std::string_view line, char separator);

}  // namespace huff::teach
