// The plain layout: codes one after another in a single bit stream.
#pragma once

#include "bits/bit_reader.hpp"
#include "bits/bit_writer.hpp"
#include "code/canonical.hpp"

namespace huff::core {

/// Every one of `symbols` must have a code.
void encode_plain(const CanonicalCode& code, ConstBytes symbols, BitWriter& writer);

/// The code must be complete. Check afterwards that the reader is not past its end.
void decode_plain(const CanonicalCode& code, BitReader& reader, Bytes symbols);

}  // namespace huff::core
