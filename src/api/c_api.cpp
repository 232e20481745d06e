#include <huff/huff.hpp>

#include <variant>

#include "base/fail.hpp"

struct huff_stream {  // NOLINT(readability-identifier-naming): a C name
  std::variant<huff::Encoder, huff::Decoder> coder;
};

namespace {

/// No exception may cross into C.
template <class Call>
huff_status guarded(const Call& call) noexcept {
  try {
    call();
    return HUFF_OK;
  } catch (const huff::Error& error) {
    return static_cast<huff_status>(error.status());
  } catch (...) {
    return HUFF_ERROR_MEMORY;  // all else that the library throws is a failed allocation
  }
}

/// Stores what `call` returns, or else zero.
template <class Result, class Call>
huff_status with_result(Result* result, const Call& call) noexcept {
  if (result == nullptr) return HUFF_ERROR_MISUSE;
  *result = {};
  return guarded([&] { *result = call(); });
}

void require(bool holds) {
  if (!holds) huff::core::fail(huff::Status::misuse);
}

std::span<const std::byte> input(const void* data, size_t size) {
  require(data != nullptr || size == 0);
  return {static_cast<const std::byte*>(data), size};
}

std::span<std::byte> output(void* data, size_t size) {
  require(data != nullptr || size == 0);
  return {static_cast<std::byte*>(data), size};
}

huff::Stream& coder_of(huff_stream* stream) {
  require(stream != nullptr);
  return std::visit([](huff::Stream& coder) -> huff::Stream& { return coder; }, stream->coder);
}

}  // namespace

const char* huff_status_text(huff_status status) { return huff::core::status_text(status); }

size_t huff_compress_bound(size_t size) { return huff::compress_bound(size); }

huff_status huff_compress(const void* src, size_t size, void* dst, size_t capacity, size_t* written,
                          int level) {
  return with_result(written, [&] {
    return huff::Encoder({.level = level}).compress(input(src, size), output(dst, capacity));
  });
}

huff_status huff_decompress(const void* src, size_t size, void* dst, size_t capacity,
                            size_t* written) {
  return with_result(
      written, [&] { return huff::Decoder().decompress(input(src, size), output(dst, capacity)); });
}

huff_status huff_original_size(const void* src, size_t size, uint64_t* original_size) {
  return with_result(original_size, [&] { return huff::original_size(input(src, size)); });
}

huff_status huff_encoder_create(huff_stream** stream, int level) {
  return with_result(stream, [&] { return new huff_stream{huff::Encoder({.level = level})}; });
}

huff_status huff_decoder_create(huff_stream** stream, uint64_t max_output) {
  return with_result(stream,
                     [&] { return new huff_stream{huff::Decoder({.max_output = max_output})}; });
}

huff_status huff_stream_write(huff_stream* stream, const void* src, size_t size, size_t* taken) {
  return with_result(taken, [&] { return coder_of(stream).write(input(src, size)); });
}

huff_status huff_stream_read(huff_stream* stream, void* dst, size_t capacity, size_t* written) {
  return with_result(written, [&] { return coder_of(stream).read(output(dst, capacity)); });
}

huff_status huff_stream_flush(huff_stream* stream) {
  return guarded([&] { coder_of(stream).flush(); });
}

huff_status huff_stream_finish(huff_stream* stream) {
  return guarded([&] { coder_of(stream).finish(); });
}

huff_status huff_stream_reset(huff_stream* stream) {
  return guarded([&] { coder_of(stream).reset(); });
}

void huff_stream_free(huff_stream* stream) { delete stream; }
