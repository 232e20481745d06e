#include "support/arrays.hpp"

#include <array>
#include <bit>

namespace huff::test {
namespace {

std::int64_t jitter(Random& random, std::size_t reach) {
  return static_cast<std::int64_t>(random.below(reach + 1)) -
         static_cast<std::int64_t>(random.below(reach + 1));
}

void put_signed(Data& data, std::int64_t value, unsigned width, Order order = Order::little) {
  put_number(data, static_cast<std::uint64_t>(value), width, order);
}

}  // namespace

void put_number(Data& data, std::uint64_t value, unsigned width, Order order) {
  for (unsigned i = 0; i < width; ++i) {
    data.push_back(
        static_cast<std::uint8_t>(value >> 8 * (order == Order::big ? width - 1 - i : i)));
  }
}

Data waves(std::size_t frames, unsigned width, unsigned channels, Order order) {
  Random random(channels);
  std::vector<std::array<std::int64_t, 2>> states(channels);  // place and speed
  Data data;
  for (std::size_t frame = 0; frame < frames; ++frame) {
    for (std::size_t channel = 0; channel < channels; ++channel) {
      auto& [place, speed] = states[channel];
      speed +=
          jitter(random, 4) - speed / 64 - place / static_cast<std::int64_t>(700 + 90 * channel);
      place += speed;
      put_signed(data, place + 3000 * static_cast<std::int64_t>(channel), width, order);
    }
  }
  return data;
}

Data terrain(std::size_t columns, std::size_t rows, unsigned width, Order order) {
  Random random(columns);
  std::vector<std::int64_t> steps(columns);  // from each column to the next
  for (std::int64_t& step : steps) step = jitter(random, 12);
  Data data;
  for (std::size_t row = 0; row < rows; ++row) {
    std::int64_t height = 1000;
    std::int64_t before = 0;
    for (std::int64_t& step : steps) {
      // A rise that the next column takes back, so that the rows stay alike.
      const std::int64_t rise = jitter(random, 1);
      step += rise - before;
      before = rise;
      put_signed(data, height += step, width, order);
    }
  }
  return data;
}

Data photo(std::size_t columns, std::size_t rows) {
  Random random(rows);
  Data data;
  for (const std::uint8_t light : terrain(columns, rows, 1)) {
    for (const std::int64_t tint : {0, 70, 150}) {
      put_signed(data, light + tint + (random.below(8) == 0 ? jitter(random, 1) : 0), 1);
    }
  }
  return data;
}

Data structs(std::size_t count) {
  Random random(19);
  std::int64_t time = 1'700'000'000'000;
  std::int64_t position = 0;
  std::int64_t level = 20000;
  Data data;
  for (std::size_t i = 0; i < count; ++i) {
    put_signed(data, time += random.below(50) == 0 ? 3000 : 1000, 8);
    put_signed(data, position += jitter(random, 40), 4);
    put_signed(data, level += jitter(random, 20), 2, Order::big);
    put_number(data, random.below(3), 1);
    put_number(data, random.below(std::size_t{1} << 32), 4);
  }
  return data;
}

Data small_integers(std::size_t count, unsigned width) {
  Random random(width);
  Data data;
  for (std::size_t i = 0; i < count; ++i) put_signed(data, jitter(random, 15), width);
  return data;
}

Data mostly(std::uint8_t common, std::size_t size, std::size_t period) {
  Random random(period);
  Data data = text(size);
  for (std::uint8_t& byte : data) {
    if (random.below(period) != 0) byte = common;
  }
  return data;
}

Data decimals(std::size_t count, unsigned width, unsigned places, Order order) {
  Random random(places);
  std::int64_t scale = 1;
  for (unsigned i = 0; i < places; ++i) scale *= 10;
  std::int64_t price = 5000;
  Data data;
  for (std::size_t i = 0; i < count; ++i) {
    price += jitter(random, 15);
    const std::uint64_t bits =
        width == 4
            ? std::bit_cast<std::uint32_t>(static_cast<float>(price) / static_cast<float>(scale))
            : std::bit_cast<std::uint64_t>(static_cast<double>(price) / static_cast<double>(scale));
    put_number(data, bits, width, order);
  }
  return data;
}

Data decimals_with_oddities(std::size_t count, unsigned width, Order order) {
  const std::uint64_t sign = std::uint64_t{1} << (8 * width - 1);
  const std::uint64_t infinity = width == 4 ? 0x7f800000 : 0x7ff0000000000000;
  // -0, subnormals, infinities, NaNs that signal and that do not, the largest float, and a half.
  const std::array<std::uint64_t, 9> oddities{
      sign,         1,        sign | 0x1234, infinity,           sign | infinity,
      infinity + 5, sign - 2, infinity - 1,  (sign >> 1) - 12345};
  Data data = decimals(count, width, 2, order);
  for (std::size_t i = 7; i < count; i += 50) {
    Data oddity;
    put_number(oddity, oddities[i / 50 % oddities.size()], width, order);
    std::ranges::copy(oddity, &data[i * width]);
  }
  return data;
}

std::vector<Data> arrays(std::size_t size) {
  return {waves(size / 6, 3, 2),
          waves(size / 24, 2, 12, Order::big),
          terrain(150, size / 300, 2, Order::big),
          photo(100, size / 300),
          structs(size / 19),
          small_integers(size / 8, 8),
          mostly(0, size, 3),
          mostly(0x80, size, 60),
          decimals_with_oddities(size / 8, 8),
          decimals_with_oddities(size / 4, 4, Order::big)};
}

Data pack_with(const Data& original, const Options& options) {
  Data archive(compress_bound(original.size()));
  archive.resize(Encoder(options).compress(view(original), writable(archive)));
  return archive;
}

}  // namespace huff::test
