// The words of a list or a map that a program holds or prints. Each function removes what it
// returns from the front of `text`, and leaves `text` alone if it finds nothing.
#pragma once

#include <optional>

#include "huffcode/input/characters.hpp"
#include "huffcode/input/fields.hpp"

namespace huff::teach {

inline constexpr std::string_view kOpenings = "[{(";
inline constexpr std::string_view kClosings = "]})";

/// `name =` or `name:`, where the name can be a whole declaration.
std::optional<std::string_view> take_variable(std::string_view& text);

/// The name before a parenthesis, as in `Counter(` or `np.array(`.
std::string_view take_callee(std::string_view& text);

/// A string, or a run of characters without punctuation.
std::optional<std::string_view> take_scalar(std::string_view& text, Cells& cells);

/// One value that Python prints with its type, as `np.float64(0.5)` or `Fraction(1, 3)`.
std::optional<std::string_view> take_typed_scalar(std::string_view& text, Cells& cells);

/// Whether the rest of a line is a comment, or MATLAB's sign that the next line continues it.
bool ends_line(std::string_view text, bool is_in_brackets);

}  // namespace huff::teach
