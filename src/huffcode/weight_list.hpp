#pragma once

#include "huffcode/alphabet.hpp"
#include "huffcode/source.hpp"

namespace huff::teach {

/// Collects decimal weights exactly, so that 0.1 + 0.2 ties with 0.3.
class WeightList {
 public:
  enum class DecimalComma {
    refused,
    allowed,
    likely,  ///< so a point may group thousands
  };

  /// Faults are reported against `source`.
  explicit WeightList(const Source& source) : source_(source) {}

  /// An empty `name` numbers the symbol. Either all symbols have names, or none has.
  void add(std::string name, std::string_view weight, std::uint64_t line,
           DecimalComma comma = DecimalComma::refused);

  [[nodiscard]] std::size_t size() const { return alphabet_.size(); }
  Alphabet finish();

 private:
  void order_by_name();

  const Source& source_;
  Alphabet alphabet_;
  std::vector<std::uint64_t> lines_;
  core::Weight sum_ = 0;
};

/// Whether `text` is written like a number, even one that is no valid weight.
bool looks_like_number(std::string_view text);

}  // namespace huff::teach
