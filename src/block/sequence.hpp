// The sequence is a block's bytes as its shape rearranges them, and is what the segments cover.
#pragma once

#include "kernels/kernel.hpp"

namespace huff::core {

/// Planes of one size, back to back.
struct Planes {
  std::size_t count = 0;
  std::size_t size = 0;

  bool operator==(const Planes&) const = default;
  [[nodiscard]] std::size_t total() const { return count * size; }

  /// Visits these, and then what they leave of `whole` bytes, as one plane.
  template <class Visit>
  void with_ends(std::size_t whole, const Visit& visit) const {
    visit(*this);
    visit(Planes{1, whole - total()});
  }
};

/// A sequence while it is decoded. Of one set of its planes, those that lie wholly within a stored
/// segment or a run need not be written out, only to be read again.
class Sequence {
 public:
  /// Those planes come after `start` bytes.
  Sequence(Bytes bytes, std::size_t start, Planes planes);

  /// Some of bytes(), which start with `planes`, as a sequence of their own.
  [[nodiscard]] Sequence part(Bytes bytes, Planes planes) const;

  [[nodiscard]] Bytes bytes() const { return bytes_; }
  [[nodiscard]] std::span<const PlaneSource> planes() const {
    return std::span(sources_).first(planes_.count);
  }

  /// Makes `part`, which is some of bytes(), read as `source`.
  void fill(Bytes part, PlaneSource source);

 private:
  Bytes bytes_;
  std::size_t start_;
  Planes planes_;
  std::array<PlaneSource, kMaxRecordSize> sources_;
};

/// Fills `bytes` from `source`, starting at its byte `offset`.
void copy_from(PlaneSource source, std::size_t offset, Bytes bytes);

/// Every shape puts the head and the tail of its block last. These are the `ends`.
void gather_ends(ConstBytes block, std::size_t head_size, Bytes ends);
void scatter_ends(ConstBytes ends, std::size_t head_size, Bytes block);

}  // namespace huff::core
