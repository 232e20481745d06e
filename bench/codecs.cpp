#include "codecs.hpp"

#include <huff/huff.hpp>

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <cstdlib>
#include <cstring>
#include <stdexcept>
#include <thread>

namespace huff::bench {
namespace {

void require(bool holds, const char* what) {
  if (!holds) throw std::runtime_error(what);
}

/// Sets HUFF_KERNEL for a scope.
class ForcedKernel {
 public:
  explicit ForcedKernel(const std::string& name) {
    if (const char* before = std::getenv(kVariable)) before_ = before;
    setenv(kVariable, name.c_str(), 1);
  }
  ForcedKernel(const ForcedKernel&) = delete;
  ForcedKernel& operator=(const ForcedKernel&) = delete;
  ~ForcedKernel() { setenv(kVariable, before_.c_str(), 1); }

 private:
  static constexpr const char* kVariable = "HUFF_KERNEL";
  std::string before_;
};

class OneCall : public Codec {
 public:
  OneCall(const std::string& kernel, int level) : kernel_(kernel), level_(level) {}

  std::size_t encode(Input original, Output archive) override {
    std::size_t size = 0;
    check(huff_compress(original.data(), original.size(), archive.data(), archive.size(), &size,
                        level_));
    return size;
  }

  std::size_t decode(Input archive, Output original) override {
    std::size_t size = 0;
    check(huff_decompress(archive.data(), archive.size(), original.data(), original.size(), &size));
    return size;
  }

 private:
  static void check(huff_status status) { require(status == HUFF_OK, huff_status_text(status)); }

  ForcedKernel kernel_;
  int level_;
};

class Threaded : public Codec {
 public:
  explicit Threaded(unsigned threads)
      : encoder_(EncodeOptions{.threads = threads}), decoder_(DecodeOptions{.threads = threads}) {}

  std::size_t encode(Input original, Output archive) override {
    return encoder_.compress(original, archive);
  }
  std::size_t decode(Input archive, Output original) override {
    return decoder_.decompress(archive, original);
  }

 private:
  Encoder encoder_;
  Decoder decoder_;
};

/// The most that two threads could do: a coder of its own does all the work again beside this one.
class Twins : public Codec {
 public:
  std::size_t encode(Input original, Output archive) override {
    if (original_.empty()) original_.assign(original.begin(), original.end());
    archive_.resize(archive.size());
    const std::jthread twin([&] { twin_.encode(original_, archive_); });
    return own_.encode(original, archive);
  }
  std::size_t decode(Input archive, Output original) override {
    const std::jthread twin(
        [&] { twin_.decode(Input(archive_).first(archive.size()), original_); });
    return own_.decode(archive, original);
  }

 private:
  Threaded own_{1};
  Threaded twin_{1};
  std::vector<std::byte> original_;
  std::vector<std::byte> archive_;
};

/// Copies in and out through write() and read(), 64 KiB at a time.
class Streaming : public Codec {
 public:
  std::size_t encode(Input original, Output archive) override {
    return pump(encoder_, original, archive);
  }
  std::size_t decode(Input archive, Output original) override {
    return pump(decoder_, archive, original);
  }

 private:
  static std::size_t pump(Stream& stream, Input input, Output output) {
    constexpr std::size_t kPiece = std::size_t{64} * 1024;
    std::size_t size = 0;
    const auto drain = [&] {
      while (const std::size_t given =
                 stream.read(output.subspan(size, std::min(kPiece, output.size() - size)))) {
        size += given;
      }
      // With the output full, read() cannot tell whether the stream has more or has failed.
      require(stream.take().empty(), "the stream gave too much");
    };
    stream.reset();
    while (!input.empty()) {
      input = input.subspan(stream.write(input.first(std::min(kPiece, input.size()))));
      drain();
    }
    stream.finish();
    drain();
    return size;
  }

  Encoder encoder_;
  Decoder decoder_;
};

/// With the gzip wrapper, so that it checks its data as huff does.
class Zlib : public Codec {
 public:
  explicit Zlib(int strategy) {
    constexpr int kGzipWindowBits = 15 + 16;
    require(deflateInit2(&deflater_, 6, Z_DEFLATED, kGzipWindowBits, 8, strategy) == Z_OK &&
                inflateInit2(&inflater_, kGzipWindowBits) == Z_OK,
            "zlib cannot start");
  }
  Zlib(const Zlib&) = delete;
  Zlib& operator=(const Zlib&) = delete;
  ~Zlib() override {
    deflateEnd(&deflater_);
    inflateEnd(&inflater_);
  }

  std::size_t encode(Input original, Output archive) override {
    deflateReset(&deflater_);
    return run(deflate, deflater_, original, archive);
  }

  std::size_t decode(Input archive, Output original) override {
    inflateReset(&inflater_);
    return run(inflate, inflater_, archive, original);
  }

 private:
  static std::size_t run(int (*code)(z_streamp, int), z_stream& stream, Input input,
                         Output output) {
    require(std::max(input.size(), output.size()) <= UINT32_MAX, "too large for one call of zlib");
    stream.next_in = reinterpret_cast<const Bytef*>(input.data());
    stream.avail_in = static_cast<uInt>(input.size());
    stream.next_out = reinterpret_cast<Bytef*>(output.data());
    stream.avail_out = static_cast<uInt>(output.size());
    require(code(&stream, Z_FINISH) == Z_STREAM_END, "zlib failed");
    return stream.total_out;
  }

  z_stream deflater_{};
  z_stream inflater_{};
};

class Zstd : public Codec {
 public:
  explicit Zstd(int level) : level_(level) {}

  std::size_t encode(Input original, Output archive) override {
    return checked(ZSTD_compressCCtx(encoder_.get(), archive.data(), archive.size(),
                                     original.data(), original.size(), level_));
  }

  std::size_t decode(Input archive, Output original) override {
    return checked(ZSTD_decompressDCtx(decoder_.get(), original.data(), original.size(),
                                       archive.data(), archive.size()));
  }

 private:
  static std::size_t checked(std::size_t result) {
    require(ZSTD_isError(result) == 0, ZSTD_getErrorName(result));
    return result;
  }

  int level_;
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> encoder_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> decoder_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

class Memcpy : public Codec {
 public:
  std::size_t encode(Input original, Output archive) override {
    std::memcpy(archive.data(), original.data(), original.size());
    return original.size();
  }
  std::size_t decode(Input archive, Output original) override { return encode(archive, original); }
};

template <class Kind, class... Arguments>
Contender contender(std::string name, Arguments... arguments) {
  return {std::move(name), [=] { return std::make_unique<Kind>(arguments...); }};
}

bool cpu_has(const std::string& kernel) {
  const ForcedKernel forced(kernel);
  try {
    return kernel_name() == kernel;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

std::vector<Contender> file_contenders(const std::filesystem::path& file) {
  std::vector<Contender> all = piece_contenders();
  for (const std::string kernel : {"avx512", "avx2", "neon"}) {
    if (cpu_has(kernel)) all.push_back(contender<OneCall>("huff-1-" + kernel, kernel, 1));
  }
  const std::string fastest(kernel_name());
  if (fastest == "portable") {
    all.push_back(contender<OneCall>("huff-1-portable", fastest, 1));
  } else {
    all.push_back(contender<OneCall>("huff-default-portable", "portable", 0));
  }
  all.push_back(contender<OneCall>("huff-3-" + fastest, fastest, 3));
  all.push_back(contender<OneCall>("huff-9-" + fastest, fastest, 9));
  all.push_back(contender<Streaming>("huff-stream-" + fastest));
  all.push_back({"blosc-lz4", [size = listed_record_size(file)] { return make_blosc(size); }});
  all.push_back(contender<Zlib>("zlib-huffman", Z_HUFFMAN_ONLY));
  all.push_back(contender<Zstd>("zstd-3", 3));
  all.push_back(contender<Memcpy>("memcpy"));
  return all;
}

std::vector<Contender> thread_contenders() {
  return {contender<Threaded>("one", 1U), contender<Threaded>("two", 2U),
          contender<Twins>("twins")};
}

std::vector<Contender> piece_contenders() {
  std::vector<Contender> all{{"huff0", make_huff0}};
  for (const std::string kernel : {"avx512", "avx2", "neon", "portable"}) {
    if (cpu_has(kernel) && (kernel != "portable" || all.size() == 1)) {
      all.push_back(contender<OneCall>("huff-default-" + kernel, kernel, 0));
    }
  }
  return all;
}

}  // namespace huff::bench
