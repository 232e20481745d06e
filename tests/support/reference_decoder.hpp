// A decoder that follows docs/format.md section by section, one bit at a time. It shares no code
// with the product, and is what every kernel is held to.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace reference {

using Bytes = std::vector<std::uint8_t>;

/// The archive's data, or nothing if the format refuses it.
std::optional<Bytes> decode(std::span<const std::uint8_t> archive);

/// What a body holds, before any check of its checksum; nothing if the format refuses it.
std::optional<Bytes> decode_body(unsigned mode, std::size_t original_size,
                                 std::span<const std::uint8_t> body);

}  // namespace reference
