// Seeded numeric data of the kinds that format 2 is for. As in samples.hpp, each is the same on
// every machine.
#pragma once

#include <huff/huff.hpp>

#include "support/samples.hpp"

namespace huff::test {

enum class Order { little, big };

/// Appends the low `width` bytes.
void put_number(Data& data, std::uint64_t value, unsigned width, Order order = Order::little);

/// Frames of channels that each swing smoothly, at their own pace, with a little noise.
Data waves(std::size_t frames, unsigned width, unsigned channels, Order order = Order::little);
/// A grid in which each value follows from those to its left and above, plus a little noise.
Data terrain(std::size_t columns, std::size_t rows, unsigned width, Order order = Order::little);
/// Three bytes for each pixel, which share most of their texture.
Data photo(std::size_t columns, std::size_t rows);
/// Structs of 19 bytes: a 64-bit time, a 32-bit position, a big-endian 16-bit level, a kind, and
/// four bytes of noise.
Data structs(std::size_t count);
/// Small numbers of either sign, with nothing to predict.
Data small_integers(std::size_t count, unsigned width);
/// Text-like bytes at about one place in `period`, and `common` elsewhere.
Data mostly(std::uint8_t common, std::size_t size, std::size_t period);

/// Prices that drift, as floats of `width` bytes with so many places.
Data decimals(std::size_t count, unsigned width, unsigned places, Order order = Order::little);
/// The same, with every kind of float that is no decimal at one place in 50.
Data decimals_with_oddities(std::size_t count, unsigned width, Order order = Order::little);

/// One of each kind, of about `size` bytes.
std::vector<Data> arrays(std::size_t size);

Data pack_with(const Data& original, const Options& options);

}  // namespace huff::test
