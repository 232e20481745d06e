// Spans of bytes, and the integers in them.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace huff::core {

static_assert(std::endian::native == std::endian::little, "huff supports little-endian CPUs only");

using Bytes = std::span<std::uint8_t>;
using ConstBytes = std::span<const std::uint8_t>;

inline constexpr std::size_t kKiB = 1024;
inline constexpr std::size_t kMiB = 1024 * kKiB;

inline Bytes as_u8(std::span<std::byte> bytes) {
  return {reinterpret_cast<std::uint8_t*>(bytes.data()), bytes.size()};
}

inline ConstBytes as_u8(std::span<const std::byte> bytes) {
  return {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
}

template <class T>
constexpr std::uint8_t low_byte(T value) {
  return static_cast<std::uint8_t>(value);
}

/// The number of bits that `value` needs: 0 for 0.
constexpr unsigned bits_for(std::uint64_t value) {
  return static_cast<unsigned>(64 - std::countl_zero(value));
}

template <class T>
T load(const std::uint8_t* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <class T>
void store(std::uint8_t* to, T value) {
  std::memcpy(to, &value, sizeof value);
}

/// Removes and returns the first `size` bytes of `bytes`.
template <class T>
std::span<T> take_front(std::span<T>& bytes, std::size_t size) {
  const std::span<T> front = bytes.first(size);
  bytes = bytes.subspan(size);
  return front;
}

/// The same, but takes what there is if that is less.
template <class T>
std::span<T> take_up_to(std::span<T>& bytes, std::size_t size) {
  return take_front(bytes, size < bytes.size() ? size : bytes.size());
}

/// Removes a little-endian integer of 0 to 8 bytes from the front of `bytes`.
inline std::uint64_t take_integer(ConstBytes& bytes, std::size_t size) {
  std::uint64_t value = 0;
  std::memcpy(&value, take_front(bytes, size).data(), size);
  return value;
}

/// Writes a little-endian integer of 0 to 8 bytes at the front of `bytes`, and steps past it.
inline void put_integer(Bytes& bytes, std::uint64_t value, std::size_t size) {
  std::memcpy(take_front(bytes, size).data(), &value, size);
}

}  // namespace huff::core
