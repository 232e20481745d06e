#pragma once

#include "huffcode/codes/alphabet.hpp"
#include "huffcode/input/source.hpp"

namespace huff::teach {

/// Collects weights exactly, in the greatest unit that measures them all.
class WeightList {
 public:
  enum class DecimalComma {
    refused,
    allowed,
    likely,  ///< so a point may group thousands
  };

  /// Faults are reported against `source`.
  explicit WeightList(const Source& source, DecimalComma comma = DecimalComma::refused)
      : source_(source), comma_(comma) {}

  void reserve(std::size_t size) { alphabet_.leaves.reserve(size); }
  void add(std::string_view weight, std::uint64_t line);

  [[nodiscard]] std::size_t size() const { return alphabet_.size(); }
  /// The symbols have no names yet.
  Alphabet finish() { return std::move(alphabet_); }

 private:
  void refine_unit(Weight factor);

  const Source& source_;
  DecimalComma comma_;
  Alphabet alphabet_;
  Weight sum_ = 0;
};

}  // namespace huff::teach
