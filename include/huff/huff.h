/* libhuff's C API: a fast Huffman compressor. C99 or C++; link with -lhuff.
 *
 * Every function checks all checksums, uses the calling thread only unless options ask for more,
 * and stays inside the buffers that it is given: they need no padding or alignment. Input and
 * output must not overlap. Input must not change during a call: if it does, compressing may fail or
 * give a bad archive, but still stays inside the buffers. A pointer may be NULL where its size is
 * 0. There is no global state, so separate calls and objects may run on separate threads.
 *
 * The same input and options give the same archive on every machine. A later release may write
 * other bytes, but reads every earlier archive.
 */
#ifndef HUFF_HUFF_H
#define HUFF_HUFF_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this header is C. */
#include <stddef.h>
#include <stdint.h>

#define HUFF_VERSION "1.2.0"

/* The DLL has a list of its exports, so on Windows this header serves the static library too. */
#ifdef _WIN32
#define HUFF_API
#else
#define HUFF_API __attribute__((visibility("default")))
#endif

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
  HUFF_ERROR_IO = 9         /* a huff_read_at, or the device under a Boost filter, failed */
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

/* ---- Options. An object ignores those that are not for it, and copies the rest. ---- */
typedef struct huff_options huff_options;

#define HUFF_NO_LIMIT UINT64_MAX

/* Later releases may add options. Each is 0 at first, unless it says otherwise. */
enum huff_option {
  /* Threads that code, the caller's included: 1 at first, or 0 for the CPUs that the process may
   * use, up to 16. More than 64 are not started, and fewer if memory is short. The archive is the
   * same for any number. */
  HUFF_OPTION_THREADS = 1,

  /* For encoders. */
  HUFF_OPTION_LEVEL = 2,     /* 1 (fastest) to 9 (smallest), or 0 for the default */
  HUFF_OPTION_WIDTH = 3,     /* forces an element size of 1, 2, 4 or 8 bytes; 0 to detect it */
  HUFF_OPTION_TRANSFORM = 4, /* forces a huff_transform; HUFF_TRANSFORM_DETECT at first */
  /* Hints that spare a search: the bytes of one record, such as 3 for an RGB pixel, and of one row
   * of records. Any value is allowed. A wrong one costs ratio, never data. A forced width or
   * transform comes first, and one code for the whole input ignores them. */
  HUFF_OPTION_RECORD_SIZE = 5,
  HUFF_OPTION_ROW_SIZE = 6,

  /* For decoders and readers. */
  /* An archive that holds more bytes fails as too large, before any excess is decoded.
   * HUFF_NO_LIMIT at first. */
  HUFF_OPTION_MAX_OUTPUT = 7,
  /* 1 accepts zero bytes after the last archive, as tar writes to a pipe. A crash can leave zeros
   * in place of an archive too, so ask for the padding's size afterwards. */
  HUFF_OPTION_ZERO_PADDING = 8,

  /* For decoders. 1 stops at the end of the first archive, and takes no byte of what follows it,
   * which can be anything. huff_stream_archive_size tells when the end is reached, and where. */
  HUFF_OPTION_SINGLE_ARCHIVE = 9
};

/* A reversible step on each little-endian element, before its bytes get separate codes. */
enum huff_transform {
  HUFF_TRANSFORM_NONE = 0,
  HUFF_TRANSFORM_ROTATE = 1, /* left by one bit, which gives a float's exponent its own byte */
  HUFF_TRANSFORM_DELTA = 2,  /* minus the previous element */
  HUFF_TRANSFORM_DELTA2 = 3, /* minus the element two back, for stereo */
  HUFF_TRANSFORM_DETECT = 255
};

/* Sets `*options` to the defaults, for huff_options_free, or to NULL on failure. */
HUFF_API huff_status huff_options_create(huff_options** options);

/* `option` is a huff_option. One that is unknown, or a value out of its range, is misuse. */
HUFF_API huff_status huff_options_set(huff_options* options, int option, uint64_t value);

/* The first pass of the textbook mode, which builds one code for the whole input: call it for each
 * piece. An encoder with these options then takes only input that has the same counts. */
HUFF_API huff_status huff_options_count_input(huff_options* options, const void* src, size_t size);

/* Accepts NULL. */
HUFF_API void huff_options_free(huff_options* options);

/* ---- Streams, which are also reusable contexts for one-call coding ----
 *
 *   for each piece of input:
 *     until all of it is taken: huff_stream_write, then huff_stream_read until it gives 0 bytes
 *   huff_stream_finish, then huff_stream_read until it gives 0 bytes
 *
 * A decoder gives only bytes that passed their checksum. A fault in the archive, a missing end
 * included, is returned by huff_stream_read after the good bytes before it, and from then on. So
 * an archive is whole only if the last read, after huff_stream_finish, returns HUFF_OK. */
typedef struct huff_stream huff_stream;

/* Each sets `*stream` to a stream for huff_stream_free, or to NULL on failure. */
HUFF_API huff_status huff_encoder_create(huff_stream** stream, int level);
HUFF_API huff_status huff_decoder_create(huff_stream** stream, uint64_t max_output);

/* Resets the stream and replaces all of its options, those of its creation too. NULL stands for
 * the defaults. Options that contradict each other are misuse, and the old ones stay. */
HUFF_API huff_status huff_stream_configure(huff_stream* stream, const huff_options* options);

/* huff_compress or huff_decompress, with the stream's options, threads and memory. Resets the
 * stream before and after. */
HUFF_API huff_status huff_stream_code(huff_stream* stream, const void* src, size_t size, void* dst,
                                      size_t capacity, size_t* written);

/* Takes some of `src`: less than all of it when output must be read first. */
HUFF_API huff_status huff_stream_write(huff_stream* stream, const void* src, size_t size,
                                       size_t* taken);

/* Gives output that is ready: 0 bytes when the stream needs input or has ended. */
HUFF_API huff_status huff_stream_read(huff_stream* stream, void* dst, size_t capacity,
                                      size_t* written);

/* Makes everything written so far readable. An encoder ends its block, which costs some ratio. */
HUFF_API huff_status huff_stream_flush(huff_stream* stream);

/* Makes the next reads wait for the blocks that threads are coding, until one gives 0 bytes. Call
 * it and read before you wait for input. Unlike a flush, it never changes the archive. */
HUFF_API huff_status huff_stream_wait(huff_stream* stream);

/* Says that the input has ended. The remaining output must still be read. */
HUFF_API huff_status huff_stream_finish(huff_stream* stream);

/* Starts again, after an end or a failure, and keeps the stream's memory. */
HUFF_API huff_status huff_stream_reset(huff_stream* stream);

/* The zero bytes that a decoder accepted after its input's last archive. Ask once all output has
 * been read, or after huff_stream_code. */
HUFF_API huff_status huff_stream_padding(const huff_stream* stream, uint64_t* size);

/* With HUFF_OPTION_SINGLE_ARCHIVE, the bytes of input that a decoder's archive took. It is 0 until
 * the archive is known to be whole: after the read that gives 0 bytes at its end, or after
 * huff_stream_code. From then on a write takes nothing, so ask for this in your loop. */
HUFF_API huff_status huff_stream_archive_size(const huff_stream* stream, uint64_t* size);

/* Accepts NULL. */
HUFF_API void huff_stream_free(huff_stream* stream);

/* ---- Byte ranges, through the index and only the blocks that they touch ---- */
typedef struct huff_reader huff_reader;

/* Fills `dst` from `position` of the archive and returns 0, or else fails the call as
 * HUFF_ERROR_IO. A reader with threads calls it on several at once. */
typedef int (*huff_read_at)(void* context, uint64_t position, void* dst, size_t size);

/* Each checks the index of an archive of `size` bytes, which must outlive the reader, and sets
 * `*reader` to a reader for huff_reader_free, or to NULL on failure. `options` may be NULL. */
HUFF_API huff_status huff_reader_create(huff_reader** reader, const void* src, size_t size,
                                        const huff_options* options);
HUFF_API huff_status huff_reader_create_from(huff_reader** reader, huff_read_at read_at,
                                             void* context, uint64_t size,
                                             const huff_options* options);

/* The size of the original data, its number of blocks, and the zero bytes accepted after the last
 * archive. Any of the three pointers may be NULL. */
HUFF_API huff_status huff_reader_sizes(const huff_reader* reader, uint64_t* original_size,
                                       size_t* block_count, uint64_t* padding);

/* Fills `dst` from `offset` of the original data. Gives fewer bytes only at the data's end. */
HUFF_API huff_status huff_reader_read(huff_reader* reader, uint64_t offset, void* dst, size_t size,
                                      size_t* written);

/* What can be asked about a block. Later releases may add details. Sizes are in bytes. */
enum huff_detail {
  HUFF_DETAIL_OFFSET = 1, /* of its first byte in the original data */
  HUFF_DETAIL_ORIGINAL_SIZE = 2,
  HUFF_DETAIL_COMPRESSED_SIZE = 3, /* with its header */
  HUFF_DETAIL_FORMAT = 4,          /* 1, 2 or 3: release 1.0 reads the first, and 1.1 two */
  HUFF_DETAIL_RECORD_SIZE = 5,
  HUFF_DETAIL_ROW_SIZE = 6, /* 0 without rows */
  HUFF_DETAIL_SPARSE_SEGMENTS = 7,
  /* These three are text, and empty where they do not apply. */
  HUFF_DETAIL_FIELDS = 8,   /* each one's size, byte order and predictor: "2le:left,1:none" */
  HUFF_DETAIL_DECIMALS = 9, /* floats that are coded as decimals, and their places: "f64le:2" */
  HUFF_DETAIL_COLUMNS = 10  /* each one's size, map and masks: "8:dictionary(2517)+before,4:none" */
};

/* Each decodes and checks a block, unless it was the last one used, and gives a huff_detail. Every
 * detail has a text, which is valid until the next call on the reader. Asking for the number of one
 * that is only text is misuse. */
HUFF_API huff_status huff_reader_block_number(huff_reader* reader, size_t block, int detail,
                                              uint64_t* number);
HUFF_API huff_status huff_reader_block_text(huff_reader* reader, size_t block, int detail,
                                            const char** text);

/* Accepts NULL. */
HUFF_API void huff_reader_free(huff_reader* reader);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
