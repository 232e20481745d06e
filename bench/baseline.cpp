// Another release of huff, loaded from its shared library, so that one run times both releases.
#include <dlfcn.h>
#include <huff/huff.h>

#include <stdexcept>

#include "codecs.hpp"

namespace huff::bench {
namespace {

/// This program exports none of its own huff functions, so the library's calls stay inside it.
class SharedLibrary {
 public:
  explicit SharedLibrary(const std::filesystem::path& path) {
    // Without a folder in the name, dlopen would search the system's libraries.
    void* const handle = dlopen(std::filesystem::absolute(path).c_str(), RTLD_NOW | RTLD_LOCAL);
    if (handle == nullptr) throw std::runtime_error(dlerror());
    handle_.reset(handle, dlclose);
  }

  template <class Function>
  Function* find(const char* name) const {
    void* const address = dlsym(handle_.get(), name);
    if (address == nullptr) throw std::runtime_error(dlerror());
    return reinterpret_cast<Function*>(address);
  }

 private:
  std::shared_ptr<void> handle_;
};

/// The library's function of this name, with the type that our header gives it.
#define HUFF_FIND(library, name) (library).find<decltype(name)>(#name)

void check_status(huff_status status) {
  if (status != HUFF_OK) throw std::runtime_error(huff_status_text(status));
}

class BaselineCall : public Codec {
 public:
  explicit BaselineCall(const SharedLibrary& library)
      : compress_(HUFF_FIND(library, huff_compress)),
        decompress_(HUFF_FIND(library, huff_decompress)) {}

  std::size_t encode(Input original, Output archive) override {
    std::size_t size = 0;
    check_status(
        compress_(original.data(), original.size(), archive.data(), archive.size(), &size, 0));
    return size;
  }

  std::size_t decode(Input archive, Output original) override {
    std::size_t size = 0;
    check_status(
        decompress_(archive.data(), archive.size(), original.data(), original.size(), &size));
    return size;
  }

 private:
  decltype(&huff_compress) compress_;
  decltype(&huff_decompress) decompress_;
};

class BaselineOnTwoThreads : public Codec {
 public:
  explicit BaselineOnTwoThreads(const SharedLibrary& library)
      : code_(HUFF_FIND(library, huff_stream_code)),
        encoder_(nullptr, HUFF_FIND(library, huff_stream_free)),
        decoder_(nullptr, HUFF_FIND(library, huff_stream_free)) {
    huff_stream* stream = nullptr;
    check_status(HUFF_FIND(library, huff_encoder_create)(&stream, 0));
    encoder_.reset(stream);
    check_status(HUFF_FIND(library, huff_decoder_create)(&stream, HUFF_NO_LIMIT));
    decoder_.reset(stream);

    huff_options* created = nullptr;
    check_status(HUFF_FIND(library, huff_options_create)(&created));
    const std::unique_ptr<huff_options, decltype(&huff_options_free)> options(
        created, HUFF_FIND(library, huff_options_free));
    check_status(HUFF_FIND(library, huff_options_set)(options.get(), HUFF_OPTION_THREADS, 2));
    for (huff_stream* const each : {encoder_.get(), decoder_.get()}) {
      check_status(HUFF_FIND(library, huff_stream_configure)(each, options.get()));
    }
  }

  std::size_t encode(Input original, Output archive) override {
    return code(encoder_, original, archive);
  }
  std::size_t decode(Input archive, Output original) override {
    return code(decoder_, archive, original);
  }

 private:
  using OwnedStream = std::unique_ptr<huff_stream, decltype(&huff_stream_free)>;

  std::size_t code(const OwnedStream& stream, Input input, Output output) {
    std::size_t size = 0;
    check_status(
        code_(stream.get(), input.data(), input.size(), output.data(), output.size(), &size));
    return size;
  }

  decltype(&huff_stream_code) code_;
  OwnedStream encoder_;
  OwnedStream decoder_;
};

#undef HUFF_FIND

}  // namespace

Baseline load_baseline(const std::filesystem::path& path) {
  // Each contender's copy keeps the library loaded for as long as its codecs can be made and used.
  const SharedLibrary library(path);
  return {.one_thread = {"baseline", [library] { return std::make_unique<BaselineCall>(library); }},
          .two_threads = {"baseline",
                          [library] { return std::make_unique<BaselineOnTwoThreads>(library); }}};
}

}  // namespace huff::bench
