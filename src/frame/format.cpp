#include "frame/format.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "kernels/checksum.hpp"

namespace huff::core {
namespace {

constexpr std::size_t kEntryFieldSize = IndexEntry::kSize / 2;
constexpr std::size_t kCountSize = 5;  // the index of 2^40 blocks would fill 6 TB of memory
constexpr std::size_t kCheckSize = sizeof(std::uint32_t);

std::uint32_t check_of(ConstBytes bytes, std::uint32_t seed) {
  return static_cast<std::uint32_t>(checksum_baseline(bytes.data(), bytes.size(), seed));
}

}  // namespace

bool could_be_magic(ConstBytes bytes) {
  return std::ranges::equal(bytes.first(std::min(bytes.size(), kMagicSize)),
                            ConstBytes(kFrameHeader).first(std::min(bytes.size(), kMagicSize)));
}

void check_version(ConstBytes header) {
  const std::uint8_t version = header[kMagicSize];
  require_intact(version != 0 && header[kMagicSize + 1] == low_byte(~version),
                 "its header fails its check");
  if (version != kFrameHeader[kMagicSize]) {
    fail(Status::too_new, "it has format " + std::to_string(version));
  }
}

ConstBytes without_final_zeros(ConstBytes bytes) {
  std::size_t size = bytes.size();
  while (size > 0 && bytes[size - 1] == 0) --size;
  return bytes.first(size);
}

void IndexEntry::write(Bytes output) const {
  put_integer(output, original_size, kEntryFieldSize);
  put_integer(output, record_size, kEntryFieldSize);
}

IndexEntry IndexEntry::parse(ConstBytes bytes) {
  return {static_cast<std::size_t>(take_integer(bytes, kEntryFieldSize)),
          static_cast<std::size_t>(take_integer(bytes, kEntryFieldSize))};
}

void IndexDigest::add(IndexEntry entry) {
  std::array<std::uint8_t, IndexEntry::kSize> bytes;
  entry.write(bytes);
  original_size += entry.original_size;
  ++block_count;
  check = check_of(bytes, check);
}

void write_trailer(const IndexDigest& digest, Bytes output) {
  Bytes rest = output;
  put_integer(rest, digest.original_size, sizeof digest.original_size);
  put_integer(rest, digest.block_count, kCountSize);
  put_integer(rest, digest.check, kCheckSize);
  put_integer(rest, check_of(output.first(kTrailerSize - kCheckSize), 0), kCheckSize);
}

std::optional<IndexDigest> parse_trailer(ConstBytes bytes) {
  ConstBytes rest = bytes;
  IndexDigest digest;
  digest.original_size = take_integer(rest, sizeof digest.original_size);
  digest.block_count = take_integer(rest, kCountSize);
  digest.check = static_cast<std::uint32_t>(take_integer(rest, kCheckSize));
  if (take_integer(rest, kCheckSize) != check_of(bytes.first(kTrailerSize - kCheckSize), 0)) {
    return std::nullopt;
  }
  return digest;
}

void FrameEnding::reset() {
  bytes_.clear();
  digest_ = {};
}

Bytes FrameEnding::extend(std::size_t size) {
  if (bytes_.empty()) {
    bytes_.reserve(1 + IndexEntry::kSize + kTrailerSize);  // one allocation for a small input
    bytes_.push_back(kEndMarker);
  }
  bytes_.resize(bytes_.size() + size);
  return Bytes(bytes_).last(size);
}

void FrameEnding::add(IndexEntry entry) {
  entry.write(extend(IndexEntry::kSize));
  digest_.add(entry);
}

ConstBytes FrameEnding::finish() {
  write_trailer(digest_, extend(kTrailerSize));
  return bytes_;
}

}  // namespace huff::core
