// Where the numbers in a record start and end, and in which byte order they are. Read rightly, a
// number is close to the one in the record before. Read wrongly, its noisy low byte lands on top.
// Ids are close to nothing, but read rightly they recur.
#pragma once

#include "base/small_list.hpp"
#include "plan/shapes/sample.hpp"

namespace huff::core {

struct Field {
  std::size_t offset = 0;  ///< less than the record's size, from which on it goes round
  unsigned width = 1;
  bool is_big_endian = false;
  bool is_constant = false;  ///< from each record of the sample to the next
};

/// Wider records are many channels or a row, rather than a struct.
inline constexpr std::size_t kMaxStructSize = 96;
using Fields = SmallList<Field, kMaxStructSize>;

class FieldSearch {
 public:
  /// The runs have records of at most kMaxStructSize, and must outlive it.
  explicit FieldSearch(const Runs& runs);

  struct Reading {
    Field field;
    std::uint64_t bits;  ///< for comparing readings only
  };
  /// The likeliest start of records that are one number.
  [[nodiscard]] Reading whole(bool is_big_endian) const;

  /// The likeliest numbers that make up a record, in order. They have the byte order given, unless
  /// the other does clearly better.
  [[nodiscard]] Fields parts(bool is_big_endian) const;

 private:
  static constexpr std::size_t kMostStretches = 32;
  static constexpr std::size_t kStretchPairs = 4;

  void note_changes();

  enum class Recurrences { ignored, counted };
  template <Recurrences kRecurrences>
  [[nodiscard]] std::uint64_t bits_of(std::size_t offset, unsigned width, bool is_big_endian) const;
  /// The best offset for a whole record, and by how many bits it leads.
  template <Recurrences kRecurrences>
  [[nodiscard]] std::pair<Reading, std::uint64_t> best_reading(bool is_big_endian) const;
  /// With their bits.
  [[nodiscard]] std::pair<Fields, std::uint64_t> parts_in_order(bool is_big_endian) const;
  [[nodiscard]] std::uint64_t cost_of_part(std::size_t offset, unsigned width,
                                           bool is_big_endian) const;
  [[nodiscard]] std::size_t low_byte_of(std::size_t offset, std::size_t width,
                                        bool is_big_endian) const {
    return (offset + (is_big_endian ? width - 1 : 0)) % size_;
  }

  std::size_t size_;
  std::array<const std::uint8_t*, kMostStretches> stretches_;  // of records, round a change
  std::size_t stretch_count_ = 0;
  // By offset: 0 if it has none within the stretches, and none from one to another.
  std::array<std::uint8_t, kMaxStructSize> changes_{};
  std::array<std::uint8_t, kMaxStructSize> drifts_{};
};

}  // namespace huff::core
