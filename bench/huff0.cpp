// huff0, zstd's Huffman coder, on 128 KiB blocks with 3 bytes of framing each. zstd has no public
// header for it, so these are the signatures of zstd 1.5.4 to 1.5.7.
#include <zstd.h>

#include <array>
#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "codecs.hpp"

static_assert(ZSTD_VERSION_NUMBER >= 10504, "huff0 had other signatures before zstd 1.5.4");

// NOLINTBEGIN(readability-identifier-naming): zstd's names
extern "C" {
std::size_t HUF_compress4X_repeat(void* dst, std::size_t capacity, const void* src,
                                  std::size_t size, unsigned max_symbol, unsigned table_log,
                                  void* workspace, std::size_t workspace_size, std::size_t* table,
                                  int* repeat, int flags);
std::size_t HUF_decompress4X_hufOnly_wksp(std::uint32_t* table, void* dst, std::size_t dst_size,
                                          const void* src, std::size_t size, void* workspace,
                                          std::size_t workspace_size, int flags);
}
// NOLINTEND(readability-identifier-naming)

namespace huff::bench {
namespace {

class Huff0 : public Codec {
 public:
  // A block's size says what it is: that of the original for a copy, and 1 for a run.
  std::size_t encode(Input original, Output archive) override {
    std::size_t written = 0;
    for (std::size_t at = 0; at < original.size(); at += kBlockSize) {
      const Input block = original.subspan(at, std::min(kBlockSize, original.size() - at));
      const Output body = archive.subspan(written + kFramingSize);
      int repeat = 0;
      std::size_t size = checked(HUF_compress4X_repeat(
          body.data(), body.size(), block.data(), block.size(), 255, kTableLog, workspace_.data(),
          sizeof workspace_, encode_table_.data(), &repeat, flags_));
      if (size == 0) {
        size = block.size();
        std::memcpy(body.data(), block.data(), size);
      }
      std::memcpy(&archive[written], &size, kFramingSize);
      written += kFramingSize + size;
    }
    return written;
  }

  std::size_t decode(Input archive, Output original) override {
    for (std::size_t at = 0; at < original.size(); at += kBlockSize) {
      const Output block = original.subspan(at, std::min(kBlockSize, original.size() - at));
      std::size_t size = 0;
      std::memcpy(&size, archive.data(), kFramingSize);
      const Input body = archive.subspan(kFramingSize, size);
      archive = archive.subspan(kFramingSize + size);
      if (size == block.size()) {
        std::memcpy(block.data(), body.data(), size);
      } else if (size == 1) {
        std::memset(block.data(), std::to_integer<int>(body[0]), block.size());
      } else {
        decode_table_[0] = kMaxTableLog * 0x01000001U;
        checked(HUF_decompress4X_hufOnly_wksp(decode_table_.data(), block.data(), block.size(),
                                              body.data(), size, workspace_.data(),
                                              sizeof workspace_, flags_));
      }
    }
    return original.size();
  }

 private:
  static constexpr std::size_t kBlockSize = std::size_t{128} * 1024;
  static constexpr std::size_t kFramingSize = 3;
  static constexpr unsigned kTableLog = 11;
  static constexpr unsigned kMaxTableLog = 12;

  static std::size_t checked(std::size_t result) {
    if (ZSTD_isError(result) != 0) throw std::runtime_error(ZSTD_getErrorName(result));
    return result;
  }

#ifdef __x86_64__
  int flags_ = __builtin_cpu_supports("bmi2") ? 1 : 0;  // the flag turns on its assembly loops
#else
  int flags_ = 0;
#endif
  std::array<std::uint64_t, 2048> workspace_{};
  std::array<std::size_t, 258> encode_table_{};
  std::array<std::uint32_t, 1 + (1U << kMaxTableLog)> decode_table_{};
};

}  // namespace

std::unique_ptr<Codec> make_huff0() { return std::make_unique<Huff0>(); }

}  // namespace huff::bench
