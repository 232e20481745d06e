// huff and its peers behind one interface.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace huff::bench {

using Input = std::span<const std::byte>;
using Output = std::span<std::byte>;

class Codec {
 public:
  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  /// Each returns the size written, and throws on failure. `original` has the exact size.
  virtual std::size_t encode(Input original, Output archive) = 0;
  virtual std::size_t decode(Input archive, Output original) = 0;
};

struct Contender {
  std::string name;
  std::function<std::unique_ptr<Codec>()> make;
};

/// huff through the C API, with each kernel that this CPU has, and every peer.
std::vector<Contender> file_contenders(const std::filesystem::path& file);

/// huff0, and huff at the default level with each vector kernel.
std::vector<Contender> piece_contenders();

/// huff on one thread, on two, and as two one-thread coders that each do all the work.
std::vector<Contender> thread_contenders();

/// Another release of huff, at its default level.
struct Baseline {
  Contender one_thread;
  Contender two_threads;
};

/// Takes that release's libhuff.so, and throws if it cannot be loaded.
Baseline load_baseline(const std::filesystem::path& path);

std::unique_ptr<Codec> make_huff0();
std::unique_ptr<Codec> make_blosc(std::size_t record_size);

/// What the corpus's manifest says of a file with this name, or else 1.
std::size_t listed_record_size(const std::filesystem::path& file);

}  // namespace huff::bench
