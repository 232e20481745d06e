// Whether a code from elsewhere is as good as Huffman's, and which convention gives it.
#pragma once

#include "huffcode/codes/given_code.hpp"

namespace huff::teach {

struct Verdict {
  std::optional<Clash> clash;
  std::vector<std::string> missing;  ///< symbols of the input that have no codeword
  std::vector<std::string> unused;   ///< symbols of the code that are not in the input
  /// In `unit`. Both need weights, and the first also that no symbol is missing.
  std::optional<Weight> cost, optimal_cost;
  Unit unit;
  /// An input without symbols shows neither that it is nor that it is not.
  std::optional<bool> is_optimal;
  /// The arguments that give exactly this code, beyond those that read the input.
  std::optional<std::vector<std::string>> flags;
};

/// Of several conventions that give the code, names `preferred` if that is one of them. A cost past
/// the limit is reported against `source`.
Verdict check_code(const GivenCode& code, const Alphabet& input, Convention preferred,
                   const Source& source);

/// Takes the lengths of `canonical` for the optimal ones.
Verdict check_lengths(const GivenCode& code, const Code& canonical);

}  // namespace huff::teach
