#pragma once

#include "block/list.hpp"
#include "plan/hash.hpp"

namespace huff::core {

/// With more entries than this, a dictionary for so many values is given up.
constexpr std::size_t most_entries(std::size_t value_count) {
  return std::min(kMaxEntries, value_count * 2 / 3);
}

/// The different values of a column, each with an id in the order of their coming.
class Dictionary {
 public:
  static constexpr unsigned kIdWidth = 2;
  static std::size_t scratch_size(std::size_t values_size);

  /// For values of 2, 4 or 8 bytes. `scratch` is aligned for any of those.
  Dictionary(ConstBytes values, unsigned width, bool is_big_endian, Bytes scratch);

  /// Reads each value once. Returns false if they are too many, or collide so often that it would
  /// take long.
  bool build(const Kernel& kernel, std::size_t expected_size);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// One for each value.
  [[nodiscard]] ConstBytes ids() const { return ids_; }

  /// Each of these gives every id a rank, and returns the entries in the order of those.
  ConstBytes rank_by_value();
  ConstBytes rank_by_count();  ///< the commonest first

  /// Writes the rank of each id, in index_width(size()) bytes.
  void to_ranks(ConstBytes ids, std::uint8_t* ranks) const;

 private:
  template <class Value>
  bool build_as(const Kernel& kernel, std::size_t expected_size);
  [[nodiscard]] std::uint64_t number_of(std::size_t id) const;
  void sort_as_unsigned();
  void choose_signs();
  ConstBytes entries_in_order();

  ConstBytes values_;
  unsigned width_;
  bool is_big_endian_;
  std::size_t size_ = 0;
  Bytes ids_;
  Bytes entries_;  // by id
  Bytes ordered_entries_;
  std::span<std::uint16_t> order_;  // the ids, by rank
  std::span<std::uint16_t> by_value_;
  std::span<std::uint16_t> ranks_;  // by id
  Bytes work_;                      // the hash table, and later the room for sorting
};

}  // namespace huff::core
