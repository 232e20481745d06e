// What a dataset stores about the filter. Files hold these values, so their order is for good; see
// docs/python.md.
#pragma once

#include <span>

#include "hdf5/host.hpp"
#include "hints/array_hints.hpp"

namespace huff::hdf5 {

/// From HDF5's private range, and not registered: the first two bytes of an archive.
constexpr int kFilterId = 0x8F48;

struct Parameters {
  /// Values that are missing are 0. HDF5 does not let a filter see every dataset that it is set on:
  /// for variable-length types there is only what the user gave.
  static Parameters parse(std::span<const unsigned> values);

  /// For a new dataset, given the filters that come before this one.
  static Parameters for_dataset(unsigned level, std::uint64_t element_size,
                                std::span<const std::uint64_t> chunk_shape,
                                std::span<const Filter> earlier);

  [[nodiscard]] std::vector<unsigned> values() const;

  /// Throws unless a chunk can have this size. HDF5 itself would read past one that is too short.
  void check_size(std::uint64_t size) const;

  unsigned level = 0;
  hints::Hints hints;
  std::uint64_t max_size = 0;  ///< 0 if unknown
  bool is_exact = false;       ///< whether every chunk has max_size bytes
};

}  // namespace huff::hdf5
