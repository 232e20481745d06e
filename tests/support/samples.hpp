// Seeded test data. Only integer arithmetic and a fully specified generator are used, so each
// sample is the same on every machine.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <random>
#include <span>
#include <string>
#include <vector>

namespace huff::test {

using Data = std::vector<std::uint8_t>;

inline constexpr std::size_t kKiB = 1024;
inline constexpr std::size_t kMiB = 1024 * kKiB;

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// From 0 to limit - 1.
  std::size_t below(std::size_t limit) { return static_cast<std::size_t>(engine_() % limit); }
  std::uint8_t byte() { return static_cast<std::uint8_t>(engine_()); }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::mt19937_64 engine_;
};

enum class Skew { flat, zipf, geometric };

/// `symbols` different byte values at most, chosen by the seed.
Data skewed(std::size_t size, unsigned symbols, Skew skew, std::uint64_t seed);
Data noise(std::size_t size, std::uint64_t seed = 1);
/// About as compressible as prose, with some codes over 8 bits.
Data text(std::size_t size, std::uint64_t seed = 1);
/// Counts 1, 1, 2, 3, 5, ..., shuffled: the deepest tree for its size.
Data fibonacci(unsigned symbols);
/// Floats that are spread like trained weights: bfloat16 for width 2, float32 for 4.
Data weights(std::size_t size, unsigned width, std::uint64_t seed = 1);
/// A random walk for each channel, as integers of `width` bytes.
Data signal(std::size_t size, unsigned width, unsigned channels, std::uint64_t seed = 1);

Data join(const std::vector<Data>& parts);
Data slice(const Data& data, std::size_t offset, std::size_t size = SIZE_MAX);
Data data_of(std::string_view text);
std::string string_of(const Data& data);
Data read_file(const std::filesystem::path& path);

inline std::span<const std::byte> view(const Data& data) { return std::as_bytes(std::span(data)); }
inline std::span<std::byte> writable(Data& data) { return std::as_writable_bytes(std::span(data)); }
void append(Data& data, std::span<const std::byte> bytes);

}  // namespace huff::test
