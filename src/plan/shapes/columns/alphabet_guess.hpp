// Building a dictionary takes longer than coding its column. So values that recur in a scattered
// sample say first whether it could pay, and most columns never build one.
#pragma once

#include "plan/shapes/columns/column_view.hpp"
#include "plan/shapes/columns/sample_map.hpp"

namespace huff::core {

struct AlphabetGuess {
  std::size_t size;    ///< the number of different values, which is often too low
  std::uint64_t bits;  ///< that the ranks and the entries might take
};

/// The best way to code the column so far.
struct Rival {
  SampleMap map;
  std::size_t kept;          ///< the values that are not dropped as repeats
  std::uint64_t bits;        ///< of those
  std::uint64_t plain_bits;  ///< of all the integers, with no prediction
  bool is_predicted;
  bool has_noise;  ///< a plane that no code would shrink
};

/// Empty if the values are too many for a dictionary, or planes hide nothing.
std::optional<AlphabetGuess> guess_alphabet(const Study& study, const ColumnView& column,
                                            const Rival& rival);

/// A few common values can make a large alphabet seem to fit, and building it would waste much
/// time. So a guess of one is checked on a larger sample. Any other guess is returned as it is.
std::optional<AlphabetGuess> confirm_alphabet(const Study& study, const ColumnView& column,
                                              const Rival& rival, AlphabetGuess first);

/// Whether any values seem to come more than once, which is much quicker to find out.
bool has_recurring_values(const Study& study, Array values);

}  // namespace huff::core
