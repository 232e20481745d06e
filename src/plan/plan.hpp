#pragma once

#include "block/directory.hpp"
#include "plan/settings.hpp"

namespace huff::core {

/// One way to code a block, with its exact size. The first pass makes it; the second follows it.
class Plan {
 public:
  void reset(Shape shape);

  /// Appends a segment of two or more different bytes, coded or stored, whichever is cheapest.
  void add(std::size_t size, const Histogram& counts, Effort effort);
  void add_stored(std::size_t size);
  void add_run(std::size_t size, std::uint8_t byte);
  /// Appends a segment with the given code, or a run if that has no symbols.
  void add_with_code(std::size_t size, const Histogram& counts, const CodeLengths& lengths);

  /// Chooses the layout, once all segments are there.
  void choose_layout(Effort effort);

  /// The body's size, nearly: enough to compare plans.
  [[nodiscard]] std::uint64_t approximate_bits() const { return code_bits_ + other_bits_; }

  [[nodiscard]] const Directory& directory() const { return directory_; }
  [[nodiscard]] std::span<const PackedTable> tables() const { return tables_; }
  [[nodiscard]] std::uint64_t code_bits() const { return code_bits_; }

  /// About what a segment's kind, size and tier sizes take.
  static constexpr std::uint64_t kSegmentBits = 32;

 private:
  struct Reuse {
    std::size_t code = 0;
    std::uint64_t bits = UINT64_MAX;
  };
  [[nodiscard]] Reuse cheapest_reuse(const Histogram& counts, Effort effort) const;

  void add_uncoded(const Segment& segment);
  void add_new_code(std::size_t size, const Histogram& counts, const CodeLengths& lengths,
                    const PackedTable& table);
  void add_coded(SegmentKind kind, std::size_t size, const Histogram& counts, std::size_t code);

  Directory directory_;
  std::vector<PackedTable> tables_;
  std::uint64_t code_bits_ = 0;
  std::uint64_t other_bits_ = 0;
  std::size_t coded_size_ = 0;
};

}  // namespace huff::core
