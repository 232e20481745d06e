#include "support/samples.hpp"

#include <algorithm>
#include <bit>
#include <fstream>
#include <numeric>

namespace huff::test {
namespace {

/// Near a normal distribution around 0, within twice `spread`.
std::int64_t bell(Random& random, std::size_t spread) {
  std::int64_t sum = 0;
  for (int i = 0; i < 4; ++i) sum += static_cast<std::int64_t>(random.below(spread + 1));
  return sum - 2 * static_cast<std::int64_t>(spread);
}

void put(Data& data, std::uint64_t value, unsigned width) {
  for (unsigned i = 0; i < width; ++i) data.push_back(static_cast<std::uint8_t>(value >> 8 * i));
}

}  // namespace

Data skewed(std::size_t size, unsigned symbols, Skew skew, std::uint64_t seed) {
  Random random(seed);
  Data values(256);
  std::iota(values.begin(), values.end(), 0);
  random.shuffle(values);
  Data urn;
  for (unsigned rank = 0; rank < symbols; ++rank) {
    std::size_t share = 1;
    if (skew == Skew::zipf) share = 4096 / (rank + 2) * 8 / (rank + 8);
    if (skew == Skew::geometric) share = 16384U >> std::min(rank, 14U);
    urn.insert(urn.end(), std::max<std::size_t>(share, 1), values[rank]);
  }
  Data data(size);
  for (std::uint8_t& byte : data) byte = urn[random.below(urn.size())];
  return data;
}

Data noise(std::size_t size, std::uint64_t seed) {
  Random random(seed);
  Data data(size);
  for (std::uint8_t& byte : data) byte = random.byte();
  return data;
}

Data text(std::size_t size, std::uint64_t seed) { return skewed(size, 90, Skew::zipf, seed); }

Data fibonacci(unsigned symbols) {
  Data data;
  std::size_t count = 1;
  std::size_t next = 1;
  for (unsigned symbol = 0; symbol < symbols; ++symbol) {
    data.insert(data.end(), count, static_cast<std::uint8_t>(symbol));
    next += count;
    count = next - count;
  }
  Random(symbols).shuffle(data);
  return data;
}

Data weights(std::size_t size, unsigned width, std::uint64_t seed) {
  Random random(seed);
  Data data;
  while (data.size() < size) {
    const float value = static_cast<float>(bell(random, 1U << 30)) / (1ULL << 34);
    put(data, std::bit_cast<std::uint32_t>(value) >> (32 - 8 * width), width);
  }
  data.resize(size);
  return data;
}

Data signal(std::size_t size, unsigned width, unsigned channels, std::uint64_t seed) {
  Random random(seed);
  std::vector<std::uint64_t> levels;
  for (unsigned channel = 0; channel < channels; ++channel) {
    levels.push_back(std::uint64_t{5000} * channel);
  }
  Data data;
  while (data.size() < size) {
    for (std::uint64_t& level : levels) {
      level += static_cast<std::uint64_t>(bell(random, width == 1 ? 3 : 40));
      put(data, level, width);
    }
  }
  data.resize(size);
  return data;
}

Data join(const std::vector<Data>& parts) {
  Data whole;
  for (const Data& part : parts) append(whole, view(part));
  return whole;
}

Data slice(const Data& data, std::size_t offset, std::size_t size) {
  const auto part = std::span(data).subspan(offset, std::min(size, data.size() - offset));
  return {part.begin(), part.end()};
}

Data data_of(std::string_view text) { return {text.begin(), text.end()}; }
std::string string_of(const Data& data) { return {data.begin(), data.end()}; }

Data read_file(const std::filesystem::path& path) {
  Data data(std::filesystem::file_size(path));
  std::ifstream(path, std::ios::binary)
      .read(reinterpret_cast<char*>(data.data()), static_cast<std::streamsize>(data.size()));
  return data;
}

void append(Data& data, std::span<const std::byte> bytes) {
  const auto* first = reinterpret_cast<const std::uint8_t*>(bytes.data());
  data.insert(data.end(), first, first + bytes.size());
}

}  // namespace huff::test
