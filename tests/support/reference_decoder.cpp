#include "support/reference_decoder.hpp"

#include "support/reference_code.hpp"
#include "support/xxh3.hpp"

namespace reference {
namespace {

using View = std::span<const std::uint8_t>;

View take(View& input, std::size_t size) {
  require(size <= input.size());
  const View front = input.first(size);
  input = input.subspan(size);
  return front;
}

std::uint64_t integer(View& input, std::size_t size) {
  std::uint64_t value = 0;
  const View bytes = take(input, size);
  for (std::size_t i = size; i > 0; --i) value = 256 * value + bytes[i - 1];
  return value;
}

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

struct Segment {
  unsigned kind = 0;
  std::size_t size = 0;
  std::uint8_t run_byte = 0;
  Codes codes;
  std::vector<std::size_t> tier_sizes;
};

std::size_t read_size(BitStream& in, std::size_t rest) {
  if (in.bit() == 1) return rest;
  const std::size_t size = in.bit() == 1 ? in.field(10) * 1024 : in.field(20);
  require(size > 0 && size < rest);
  return size;
}

void read_tier_sizes(BitStream& in, Segment& segment) {
  segment.tier_sizes = {segment.size};
  const std::size_t tiers = tiers_of(segment.codes).size();
  while (segment.tier_sizes.size() < tiers && segment.tier_sizes.back() != 0) {
    const std::size_t size = in.field(bits(segment.tier_sizes.back()));
    require(size <= segment.tier_sizes.back());
    segment.tier_sizes.push_back(size);
  }
}

std::vector<Segment> read_segments(BitStream& in, std::size_t rest, bool has_lanes) {
  std::vector<Segment> segments;
  std::vector<Lengths> tables;
  while (rest > 0) {
    require(segments.size() < 2048);
    Segment& segment = segments.emplace_back();
    segment.kind = in.field(2);
    segment.size = read_size(in, rest);
    rest -= segment.size;
    if (segment.kind == 0) {
      tables.push_back(read_table(in, tables.empty() ? Lengths() : tables.back()));
      segment.codes = canonical_code(tables.back());
    } else if (segment.kind == 1) {
      require(!tables.empty());
      const unsigned i = in.field(bits(tables.size() - 1));
      require(i < tables.size());
      segment.codes = canonical_code(tables[i]);
    } else if (segment.kind == 3) {
      segment.run_byte = static_cast<std::uint8_t>(in.field(8));
    }
    if (segment.kind <= 1 && has_lanes) read_tier_sizes(in, segment);
  }
  return segments;
}

// ---- Lanes ----

/// A string of bits, whose front is the most significant.
struct Lane {
  unsigned value = 0;
  unsigned size = 0;

  unsigned bit() {
    const unsigned front = value >> --size;
    value -= front << size;
    return front;
  }
};

Bytes decode_lanes(const Segment& segment, std::vector<Lane>& lanes, View& stream) {
  const std::vector<Codes> tiers = tiers_of(segment.codes);
  Bytes next_tier;
  for (std::size_t t = segment.tier_sizes.size(); t-- > 0;) {
    const Tree tree(tiers[t]);
    View escaped = next_tier;
    Bytes symbols;
    for (std::size_t i = 0; i < segment.tier_sizes[t]; ++i) {
      Lane& lane = lanes[i % lanes.size()];
      const int symbol = tree.read(lane);
      if (lane.size < 8) {
        lane.value += unsigned{take(stream, 1)[0]} << lane.size;
        lane.size += 8;
      }
      symbols.push_back(symbol == kEscape ? take(escaped, 1)[0]
                                          : static_cast<std::uint8_t>(symbol));
    }
    require(escaped.empty());
    next_tier = symbols;
  }
  return next_tier;
}

// ---- Planes ----

Bytes join_planes(const Bytes& sequence, std::size_t width, std::size_t phase, unsigned transform) {
  const std::size_t n = (sequence.size() - phase) / width;
  const View after_planes = View(sequence).subspan(n * width);
  Bytes original(after_planes.begin(), after_planes.begin() + static_cast<std::ptrdiff_t>(phase));
  std::vector<std::uint64_t> x{0, 0};
  for (std::size_t i = 0; i < n; ++i) {
    std::uint64_t y = 0;
    for (std::size_t p = 0; p < width; ++p) y += std::uint64_t{sequence[p * n + i]} << (8 * p);
    const std::uint64_t d = y % 2 == 0 ? y / 2 : 0 - (y / 2 + 1);
    const std::array by_transform{y, y / 2 + (y % 2 << (8 * width - 1)), x[i + 1] + d, x[i] + d};
    x.push_back(by_transform.at(transform));
    for (std::size_t p = 0; p < width; ++p) {
      original.push_back(static_cast<std::uint8_t>(x.back() >> (8 * p)));
    }
  }
  for (const std::uint8_t byte : after_planes.subspan(phase)) original.push_back(byte);
  return original;
}

// ---- Block ----

/// Reads the padding, and returns the bytes between it and the stored ones.
View after_padding(BitStream& in, View coded) {
  while (in.position() % 8 != 0) require(in.bit() == 0);
  take(coded, in.position() / 8);
  return coded;
}

Bytes read_body(unsigned mode, std::size_t original_size, View body) {
  const unsigned layout = mode % 4;
  const unsigned w = mode / 4 % 4;
  require(layout != 3 && mode / 16 <= 3);
  BitStream in(body);
  const unsigned phase = in.field(w);
  require(phase <= original_size);
  const std::vector<Segment> segments = read_segments(in, original_size, layout != 0);

  std::size_t stored_size = 0;
  for (const Segment& segment : segments) stored_size += segment.kind == 2 ? segment.size : 0;
  require(stored_size <= body.size());
  const View coded = take(body, body.size() - stored_size);

  std::vector<Lane> lanes(std::array<std::size_t, 3>{0, 64, 256}[layout]);
  for (Lane& lane : lanes) {
    lane.size = 8 + in.field(3);
    lane.value = in.field(lane.size);
  }
  View stream = lanes.empty() ? View() : after_padding(in, coded);

  Bytes sequence;
  for (const Segment& segment : segments) {
    if (segment.kind == 2) {
      for (const std::uint8_t byte : take(body, segment.size)) {
        sequence.push_back(static_cast<std::uint8_t>(byte - 0x55));
      }
    } else if (segment.kind == 3) {
      sequence.insert(sequence.end(), segment.size, segment.run_byte);
    } else if (lanes.empty()) {
      const Tree tree(segment.codes);
      for (std::size_t i = 0; i < segment.size; ++i) {
        sequence.push_back(static_cast<std::uint8_t>(tree.read(in)));
      }
    } else {
      const Bytes symbols = decode_lanes(segment, lanes, stream);
      sequence.insert(sequence.end(), symbols.begin(), symbols.end());
    }
  }
  require((lanes.empty() ? after_padding(in, coded) : stream).empty());
  for (const Lane& lane : lanes) require(lane.size == 8 && lane.value == 0);
  return join_planes(sequence, std::size_t{1} << w, phase, mode / 16);
}

Bytes read_block(View& input, std::uint64_t expected_offset) {
  const View start = input;
  const std::uint64_t tag = integer(input, 1);
  const std::size_t s = tag / 8 % 4;
  const std::size_t o = tag % 8;
  require(tag / 32 == 0b110 && s >= 1);
  const auto mode = static_cast<unsigned>(integer(input, 1));
  const std::uint64_t offset = integer(input, o);
  const std::uint64_t original_size = integer(input, s);
  const std::uint64_t body_size = integer(input, s);
  const std::uint64_t checksum = integer(input, 8);
  const std::uint64_t check = hash(start.first(start.size() - input.size()), 0) % 0x10000;
  require(integer(input, 2) == check);
  require(offset == expected_offset && o == (bits(offset) + 7) / 8);
  require(original_size >= 1 && original_size <= 1 << 20 && body_size >= 1 && body_size <= 1 << 21);
  require(s == (bits(std::max(original_size, body_size)) + 7) / 8);
  Bytes original = read_body(mode, original_size, take(input, body_size));
  require(hash(original, offset) == checksum);
  return original;
}

// ---- Archive and frame ----

void read_frame(View& input, Bytes& data) {
  require(std::ranges::equal(take(input, 6), Bytes{0x8f, 0x48, 0x55, 0x46, 1, 0xfe}));
  std::vector<std::pair<std::size_t, std::size_t>> blocks;
  std::uint64_t total = 0;
  while (input.empty() || input[0] != 0x2e) {
    const std::size_t before = input.size();
    const Bytes original = read_block(input, total);
    blocks.emplace_back(original.size(), before - input.size());
    total += original.size();
    data.insert(data.end(), original.begin(), original.end());
  }
  take(input, 1);

  std::uint64_t c = 0;
  for (const auto& [original_size, record_size] : blocks) {
    View entry = take(input, 6);
    c = hash(entry, c) % 0x100000000;
    require(integer(entry, 3) == original_size && integer(entry, 3) == record_size);
  }
  View trailer = take(input, 17);
  require(integer(input, 4) == hash(trailer, 0) % 0x100000000);
  require(integer(trailer, 8) == total && integer(trailer, 5) == blocks.size() &&
          integer(trailer, 4) == c);
}

}  // namespace

std::optional<Bytes> decode(View archive) try {
  Bytes data;
  do {
    read_frame(archive, data);
  } while (!archive.empty());
  return data;
} catch (const Refused&) {
  return std::nullopt;
}

std::optional<Bytes> decode_body(unsigned mode, std::size_t original_size, View body) try {
  return read_body(mode, original_size, body);
} catch (const Refused&) {
  return std::nullopt;
}

}  // namespace reference
