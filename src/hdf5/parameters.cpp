#include "hdf5/parameters.hpp"

#include <array>
#include <limits>
#include <stdexcept>
#include <string>

namespace huff::hdf5 {

Parameters Parameters::parse(std::span<const unsigned> values) {
  std::array<unsigned, 6> all{};
  std::copy_n(values.begin(), std::min(values.size(), all.size()), all.begin());
  return {.level = all[0],
          .hints = {.record_size = all[1], .row_size = all[2]},
          .max_size = all[3] | std::uint64_t{all[4]} << 32,
          .is_exact = all[5] != 0};
}

std::vector<unsigned> Parameters::values() const {
  const bool row_fits = hints.row_size <= std::numeric_limits<unsigned>::max();
  return {level,
          static_cast<unsigned>(hints.record_size),
          row_fits ? static_cast<unsigned>(hints.row_size) : 0,
          static_cast<unsigned>(max_size),
          static_cast<unsigned>(max_size >> 32),
          is_exact ? 1U : 0U};
}

Parameters Parameters::for_dataset(unsigned level, std::uint64_t element_size,
                                   std::span<const std::uint64_t> chunk_shape,
                                   std::span<const Filter> earlier) {
  Parameters parameters{.level = level,
                        .hints = hints::for_array(element_size, chunk_shape, level),
                        .max_size = element_size,
                        .is_exact = true};
  for (const std::uint64_t length : chunk_shape) parameters.max_size *= length;
  for (const Filter& filter : earlier) {
    if (filter.id == kFletcher32Filter) {
      parameters.max_size += 4;  // its checksum follows the data
      continue;
    }
    parameters.hints = {};
    if (filter.id != kShuffleFilter) {
      // Room for a header, and for a compressor's worst case.
      parameters.max_size += parameters.max_size / 16 + 1024;
      parameters.is_exact = false;
    }
  }
  return parameters;
}

void Parameters::check_size(std::uint64_t size) const {
  if (max_size == 0 || size == max_size || (size < max_size && !is_exact)) return;
  throw std::runtime_error("the chunk holds " + std::to_string(size) + " bytes, but its shape " +
                           (is_exact ? "needs " : "allows ") + std::to_string(max_size));
}

}  // namespace huff::hdf5
