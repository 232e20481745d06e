// Short ways to use the library in tests.
#pragma once

#include <huff/huff.hpp>

#include "support/samples.hpp"

namespace huff::test {

Data pack(const Data& original, const EncodeOptions& options = {});
Data unpack(const Data& archive, const DecodeOptions& options = {});
/// One frame with a block for each part.
Data pack_blocks(const std::vector<Data>& parts, const EncodeOptions& options = {});
std::vector<BlockInfo> blocks_of(const Data& archive);
EncodeOptions whole_input_of(const Data& original);

/// Appends all that is ready to `output`, reading at most `piece` bytes at a time.
void drain(Stream& stream, Data& output, std::size_t piece = 64 * kKiB);
void feed(Stream& stream, const Data& input, Data& output, std::size_t piece = 64 * kKiB);
/// Resets the stream, feeds it and finishes it.
Data pump(Stream& stream, const Data& input, std::size_t piece);

struct Recovered {
  Data data;
  Recovery report;
};
Source source_of(const Data& archive);
/// Reads `data` as it is at the time of each call.
ReadAt read_at_of(const Data& data);
/// Appends to `output`.
Sink sink_to(Data& output);
/// The output of Stream::transfer.
Data transfer_all(Stream& stream, const Data& input);
Recovered recover_all(const Data& archive, std::uint64_t max_output = HUFF_NO_LIMIT);

/// The status with which `call` fails, if it does.
template <class Call>
std::optional<Status> failure_of(const Call& call) {
  try {
    static_cast<void>(call());
    return std::nullopt;
  } catch (const Error& error) {
    return error.status();
  }
}

}  // namespace huff::test
