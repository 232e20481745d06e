/* libhuff's C API: a fast Huffman compressor. C99 or C++; link with -lhuff.
 *
 * Every function uses the calling thread only, checks all checksums, and stays inside the buffers
 * that it is given: they need no padding or alignment. Input and output must not overlap, and
 * input must not change during a call. A pointer may be NULL where its size is 0. There is no
 * global state, so separate calls and streams may run on separate threads.
 *
 * The same input and level give the same archive on every machine. A later release may write other
 * bytes, but reads every earlier archive.
 */
#ifndef HUFF_HUFF_H
#define HUFF_HUFF_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this header is C. */
#include <stddef.h>
#include <stdint.h>

#define HUFF_VERSION "1.0.0"
#define HUFF_API __attribute__((visibility("default")))

#ifdef __cplusplus
extern "C" {
#endif

/* Later releases may add statuses. Treat any that you do not know as a failure. */
typedef enum huff_status {
  HUFF_OK = 0,
  HUFF_ERROR_DAMAGED = 1,   /* a check failed, or other bytes follow the archive */
  HUFF_ERROR_TRUNCATED = 2, /* the archive is cut short, or empty */
  HUFF_ERROR_FOREIGN = 3,   /* the input is not a huff archive */
  HUFF_ERROR_TOO_NEW = 4,   /* the archive needs a later release */
  HUFF_ERROR_TOO_LARGE = 5, /* the output exceeds its buffer or its limit */
  HUFF_ERROR_MISUSE = 6,    /* a bad argument, or a call out of order */
  HUFF_ERROR_KERNEL = 7,    /* HUFF_KERNEL names a kernel that is unknown or that the CPU lacks */
  HUFF_ERROR_MEMORY = 8,    /* an allocation failed */
  HUFF_ERROR_IO = 9         /* the device under a Boost.Iostreams filter failed */
} huff_status;

/* A static English description of `status`. Never NULL. */
HUFF_API const char* huff_status_text(huff_status status);

/* ---- One call. On failure the last pointer's value is 0 and `dst` holds nothing of use. ---- */

/* A capacity with which huff_compress always has room for `size` bytes: at most `size` + 64 +
 * 0.01%. Returns 0 if that does not fit in a size_t. */
HUFF_API size_t huff_compress_bound(size_t size);

/* Writes one archive. `level` is 1 (fastest) to 9 (smallest), or 0 for the default. */
HUFF_API huff_status huff_compress(const void* src, size_t size, void* dst, size_t capacity,
                                   size_t* written, int level);

/* Restores one archive, or several that are concatenated. */
HUFF_API huff_status huff_decompress(const void* src, size_t size, void* dst, size_t capacity,
                                     size_t* written);

/* The capacity that huff_decompress needs. Checks the archive's structure but decodes nothing. An
 * archive can hold 50,000 times its size, so bound the result before you allocate it. */
HUFF_API huff_status huff_original_size(const void* src, size_t size, uint64_t* original_size);

/* ---- Streaming ----
 *
 *   for each piece of input:
 *     until all of it is taken: huff_stream_write, then huff_stream_read until it gives 0 bytes
 *   huff_stream_finish, then huff_stream_read until it gives 0 bytes
 *
 * A decoder gives only bytes that passed their checksum. A fault in the archive, a missing end
 * included, is returned by huff_stream_read after the good bytes before it, and from then on. So
 * an archive is whole only if the last read, after huff_stream_finish, returns HUFF_OK. */
typedef struct huff_stream huff_stream;

#define HUFF_NO_LIMIT UINT64_MAX

/* Each sets `*stream` to a stream for huff_stream_free, or to NULL on failure. */
HUFF_API huff_status huff_encoder_create(huff_stream** stream, int level);
HUFF_API huff_status huff_decoder_create(huff_stream** stream, uint64_t max_output);

/* Takes some of `src`: less than all of it when output must be read first. */
HUFF_API huff_status huff_stream_write(huff_stream* stream, const void* src, size_t size,
                                       size_t* taken);

/* Gives output that is ready: 0 bytes when the stream needs input or has ended. */
HUFF_API huff_status huff_stream_read(huff_stream* stream, void* dst, size_t capacity,
                                      size_t* written);

/* Makes everything written so far readable. An encoder ends its block, which costs some ratio. */
HUFF_API huff_status huff_stream_flush(huff_stream* stream);

/* Says that the input has ended. The remaining output must still be read. */
HUFF_API huff_status huff_stream_finish(huff_stream* stream);

/* Starts again, after an end or a failure, and keeps the stream's memory. */
HUFF_API huff_status huff_stream_reset(huff_stream* stream);

/* Accepts NULL. */
HUFF_API void huff_stream_free(huff_stream* stream);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
