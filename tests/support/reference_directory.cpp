#include "support/reference_directory.hpp"

namespace reference {
namespace {

// ---- Code table ----

std::vector<int> read_symbols(BitStream& in) {
  std::vector<int> symbols;
  int covered = static_cast<int>(in.gamma()) - 1;
  for (bool with_code = true; covered < 256; with_code = !with_code) {
    const int end = covered + static_cast<int>(in.gamma());
    require(end <= 256);
    for (; covered < end; ++covered) {
      if (with_code) symbols.push_back(covered);
    }
  }
  require(covered == 256);
  return symbols;
}

std::vector<int> read_values(BitStream& in, std::size_t count) {
  const unsigned range = in.gamma();
  require(range <= 256);
  std::vector<int> values(count);
  if (range == 1) return values;
  Lengths lengths;
  for (unsigned value = 0; value < range; ++value) {
    if (const unsigned length = in.field(4); length != 0) lengths[static_cast<int>(value)] = length;
  }
  const Tree tree(canonical_code(lengths));
  for (int& value : values) value = tree.read(in);
  return values;
}

Lengths read_table(BitStream& in, const Lengths& previous) {
  const std::vector<int> symbols = read_symbols(in);
  const unsigned predictor = in.field(2);
  require(predictor <= 2);
  const int folded = static_cast<int>(in.gamma());
  const int least = folded % 2 == 1 ? folded / 2 : -folded / 2;
  const std::vector<int> values = read_values(in, symbols.size());

  Lengths lengths;
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    unsigned prediction = 0;
    if (predictor >= 1 && i > 0) prediction = lengths[symbols[i - 1]];
    if (predictor == 2 && previous.contains(symbols[i])) prediction = previous.at(symbols[i]);
    const int length = static_cast<int>(prediction) + least + values[i];
    require(length >= 1 && length <= 96);
    lengths[symbols[i]] = static_cast<unsigned>(length);
  }
  return lengths;
}

// ---- Directory ----

void read_tier_sizes(BitStream& in, Segment& segment) {
  segment.tier_sizes = {segment.size};
  const std::size_t tiers = tiers_of(segment.codes).size();
  while (segment.tier_sizes.size() < tiers && segment.tier_sizes.back() != 0) {
    const std::size_t size = in.field(bits(segment.tier_sizes.back()));
    require(size <= segment.tier_sizes.back());
    segment.tier_sizes.push_back(size);
  }
}

class DirectoryReader {
 public:
  DirectoryReader(BitStream& in, const BlockFacts& block) : in_(in), block_(block) {}

  std::vector<Segment> read() {
    for (std::size_t rest = block_.sequence_size; rest > 0;) {
      const unsigned kind = read_kind();
      const std::size_t size = read_size(rest);
      require(size <= block_.original_size);
      rest -= size;
      read_segment(kind, size, false);
    }
    return segments_;
  }

 private:
  unsigned read_kind() {
    const unsigned kind = in_.field(block_.format == 1 ? 2 : 3);
    require(kind <= 4);
    return kind;
  }

  std::size_t read_size(std::size_t rest) {
    if (in_.bit() == 1) return rest;
    const unsigned b = block_.format == 1 ? 20 : bits(rest);
    const std::size_t size =
        in_.bit() == 1 ? in_.field(std::max(b, 10U) - 10) * 1024 : in_.field(b);
    require(size > 0 && size < rest);
    return size;
  }

  Codes read_code(unsigned kind) {
    if (kind == 0) {
      tables_.push_back(read_table(in_, tables_.empty() ? Lengths() : tables_.back()));
      return canonical_code(tables_.back());
    }
    require(!tables_.empty());
    const unsigned i = in_.field(bits(tables_.size() - 1));
    require(i < tables_.size());
    return canonical_code(tables_[i]);
  }

  // NOLINTNEXTLINE(misc-no-recursion): three deep at most
  void read_segment(unsigned kind, std::size_t size, bool is_inner) {
    require(segments_.size() < 2048);
    Segment& segment = segments_.emplace_back();
    segment.kind = kind;
    segment.size = size;
    if (kind <= 1) segment.codes = read_code(kind);
    if (kind <= 1 && block_.has_lanes) read_tier_sizes(in_, segment);
    if (kind >= 3) segment.byte = static_cast<std::uint8_t>(in_.field(8));
    if (kind != 4) return;

    const std::size_t m = in_.field(bits(size));
    require(m >= 1 && m <= size);
    segment.m = m;
    const unsigned mask_kind = read_kind();
    require(mask_kind != 4 || !is_inner);
    read_segment(mask_kind, (size + 7) / 8, true);
    const unsigned values_kind = read_kind();
    require(values_kind != 4);
    read_segment(values_kind, m, true);
  }

  BitStream& in_;
  BlockFacts block_;
  std::vector<Segment> segments_;
  std::vector<Lengths> tables_;
};

}  // namespace

std::vector<Segment> read_segments(BitStream& in, const BlockFacts& block) {
  return DirectoryReader(in, block).read();
}

}  // namespace reference
