// c-blosc 1 at its usual setting for speed: shuffle and LZ4 at level 5, on one thread.
#include <blosc.h>

#include <fstream>
#include <stdexcept>

#include "codecs.hpp"

namespace huff::bench {
namespace {

class Blosc : public Codec {
 public:
  explicit Blosc(std::size_t record_size) : record_size_(record_size) {}

  std::size_t encode(Input original, Output archive) override {
    return checked(blosc_compress_ctx(5, BLOSC_SHUFFLE, record_size_, original.size(),
                                      original.data(), archive.data(), archive.size(), "lz4", 0,
                                      1));
  }

  std::size_t decode(Input archive, Output original) override {
    return checked(blosc_decompress_ctx(archive.data(), original.data(), original.size(), 1));
  }

 private:
  static std::size_t checked(int result) {
    if (result <= 0) throw std::runtime_error("Blosc failed");
    return static_cast<std::size_t>(result);
  }

  std::size_t record_size_;
};

}  // namespace

std::unique_ptr<Codec> make_blosc(std::size_t record_size) {
  return std::make_unique<Blosc>(record_size);
}

std::size_t listed_record_size(const std::filesystem::path& file) {
  // The file is the first column, and the record size the last.
  std::ifstream manifest(HUFF_MANIFEST);
  for (std::string line; std::getline(manifest, line);) {
    if (std::filesystem::path(line.substr(0, line.find('\t'))).filename() == file.filename()) {
      return std::stoul(line.substr(line.rfind('\t') + 1));
    }
  }
  return 1;
}

}  // namespace huff::bench
