// The reference decoder's byte strings, bit strings and code trees.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace reference {

struct Refused {};

inline void require(bool rule) {
  if (!rule) throw Refused{};
}

inline unsigned bits(std::uint64_t n) {
  unsigned count = 0;
  for (; n != 0; n /= 2) ++count;
  return count;
}

using Bytes = std::vector<std::uint8_t>;
using View = std::span<const std::uint8_t>;

inline View take(View& input, std::size_t size) {
  require(size <= input.size());
  const View front = input.first(size);
  input = input.subspan(size);
  return front;
}

inline std::uint64_t integer(View& input, std::size_t size) {
  std::uint64_t value = 0;
  const View bytes = take(input, size);
  for (std::size_t i = size; i > 0; --i) value = 256 * value + bytes[i - 1];
  return value;
}

inline void extend(Bytes& bytes, View more) { bytes.insert(bytes.end(), more.begin(), more.end()); }

/// Appends the low `size` bytes of `value`, little-endian.
inline void put(Bytes& bytes, std::uint64_t value, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) bytes.push_back(static_cast<std::uint8_t>(value >> 8 * i));
}

/// The bits of a mask for `size` items, of which `m` are set.
inline std::vector<bool> mask_bits(View mask, std::size_t size, std::size_t m) {
  std::vector<bool> set(size);
  std::size_t count = 0;
  for (std::size_t i = 0; i < 8 * mask.size(); ++i) {
    if ((unsigned{mask[i / 8]} >> i % 8) % 2 == 0) continue;
    require(i < size);
    set[i] = true;
    ++count;
  }
  require(count == m);
  return set;
}

class BitStream {
 public:
  explicit BitStream(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  unsigned bit() {
    require(position_ / 8 < bytes_.size());
    const unsigned value = (unsigned{bytes_[position_ / 8]} >> (7 - position_ % 8)) & 1U;
    ++position_;
    return value;
  }

  unsigned field(unsigned size) {
    unsigned value = 0;
    for (unsigned i = 0; i < size; ++i) value = 2 * value + bit();
    return value;
  }

  unsigned gamma() {
    unsigned zeros = 0;
    while (bit() == 0) require(++zeros < 30);
    return (1U << zeros) + field(zeros);
  }

  [[nodiscard]] std::size_t position() const { return position_; }

 private:
  std::span<const std::uint8_t> bytes_;
  std::size_t position_ = 0;
};

/// By symbol. A symbol without a code is absent.
using Lengths = std::map<int, unsigned>;
using Codes = std::map<int, std::string>;

inline Codes canonical_code(const Lengths& lengths) {
  std::vector<std::pair<unsigned, int>> order;
  for (const auto& [symbol, length] : lengths) order.emplace_back(length, symbol);
  std::sort(order.begin(), order.end());
  Codes codes;
  std::string code;
  for (const auto& [length, symbol] : order) {
    if (!codes.empty()) {
      // Adding 1 turns the last 0 into a 1. With no 0 left, there are too many codes.
      require(code.find('0') != std::string::npos);
      code.resize(code.rfind('0'));
      code += '1';
    }
    code.resize(length, '0');
    codes[symbol] = code;
  }
  require(!codes.empty() && code.find('0') == std::string::npos);  // complete
  return codes;
}

class Tree {
 public:
  explicit Tree(const Codes& codes) : nodes_(1) {
    for (const auto& [symbol, code] : codes) {
      std::size_t at = 0;
      for (const char digit : code) {
        const std::size_t side = digit == '1' ? 1 : 0;
        if (nodes_[at].children[side] == 0) {
          nodes_[at].children[side] = nodes_.size();
          nodes_.emplace_back();
        }
        at = nodes_[at].children[side];
      }
      nodes_[at].symbol = symbol;
    }
  }

  /// Walks from the root to a leaf, taking each bit from source.bit().
  template <class Source>
  int read(Source& source) const {
    std::size_t at = 0;
    while (nodes_[at].children[0] != 0) at = nodes_[at].children[source.bit()];
    return nodes_[at].symbol;
  }

 private:
  struct Node {
    std::array<std::size_t, 2> children{};
    int symbol = 0;
  };
  std::vector<Node> nodes_;
};

inline constexpr int kEscape = -1;

/// "Tiers": each tier's code, with the escape as a symbol of its own.
inline std::vector<Codes> tiers_of(Codes codes) {
  std::vector<Codes> tiers;
  while (!codes.empty()) {
    std::size_t k = 0;
    for (const auto& [symbol, code] : codes) {
      if (code.size() > 8) k = std::min({k == 0 ? 8 : k, code.find('0'), code.size()});
    }
    const std::string escape(k, '1');
    Codes& tier = tiers.emplace_back();
    Codes next;
    for (const auto& [symbol, code] : codes) {
      if (k > 0 && code.starts_with(escape)) {
        next[symbol] = code.substr(k);
        tier[kEscape] = escape;
      } else {
        tier[symbol] = code;
      }
    }
    codes = next;
  }
  return tiers;
}

}  // namespace reference
