#include "support/builder.hpp"

#include "support/xxh3.hpp"

namespace huff::test {
namespace {

using reference::bits;
using reference::Codes;

void put(Data& out, std::uint64_t value, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) out.push_back(static_cast<std::uint8_t>(value >> 8 * i));
}

/// Each tier's codes, in the order of its symbols.
std::vector<std::vector<std::string>> tier_codes(const Codes& codes, Data symbols) {
  std::vector<std::vector<std::string>> result;
  for (const Codes& tier : reference::tiers_of(codes)) {
    Data escaped;
    std::vector<std::string>& written = result.emplace_back();
    for (const std::uint8_t symbol : symbols) {
      written.push_back(tier.at(tier.contains(symbol) ? symbol : reference::kEscape));
      if (!tier.contains(symbol)) escaped.push_back(symbol);
    }
    if (symbols.empty()) break;
    symbols = escaped;
  }
  return result;
}

/// Undoes the decoder's steps, last first. Writes the lanes, and returns the stream.
Data write_lanes(const std::vector<std::vector<std::string>>& tiers_in_decoding_order,
                 std::size_t lane_count, Bits& out) {
  std::vector<std::string> lanes(lane_count, std::string(8, '0'));
  Data stream;
  for (std::size_t t = tiers_in_decoding_order.size(); t-- > 0;) {
    const std::vector<std::string>& codes = tiers_in_decoding_order[t];
    for (std::size_t i = codes.size(); i-- > 0;) {
      std::string& lane = lanes[i % lane_count];
      if (lane.size() + codes[i].size() > 15) {
        stream.push_back(static_cast<std::uint8_t>(std::stoul(lane.substr(0, 8), nullptr, 2)));
        lane.erase(0, 8);
      }
      lane.insert(0, codes[i]);
    }
  }
  for (const std::string& lane : lanes) out.field(lane.size() - 8, 3).digits(lane);
  return {stream.rbegin(), stream.rend()};
}

}  // namespace

Bits& Bits::field(std::uint64_t value, unsigned size) {
  while (size-- > 0) digits_ += (value >> size & 1) != 0 ? '1' : '0';
  return *this;
}

Bits& Bits::digits(std::string_view digits) {
  digits_ += digits;
  return *this;
}

Bits& Bits::table(const Lengths& lengths) {
  int symbol = 0;
  unsigned run = 1;
  for (bool with_code = false; symbol < 256; with_code = !with_code, run = 0) {
    for (; symbol < 256 && lengths.contains(symbol) == with_code; ++symbol) ++run;
    gamma(run);
  }
  unsigned longest = 1;
  for (const auto& entry : lengths) longest = std::max(longest, entry.second);
  const unsigned size = bits(longest);
  field(0, 2).gamma(1).gamma(1U << size);
  for (unsigned value = 0; value < 1U << size; ++value) field(size, 4);
  for (const auto& entry : lengths) field(entry.second, size);
  return *this;
}

Data Bits::bytes() const {
  Data bytes((digits_.size() + 7) / 8);
  for (std::size_t i = 0; i < digits_.size(); ++i) {
    if (digits_[i] == '1') bytes[i / 8] |= static_cast<std::uint8_t>(0x80 >> i % 8);
  }
  return bytes;
}

Data build_body(const std::vector<SegmentSpec>& segments, std::size_t lane_count) {
  Bits out;
  std::vector<Codes> tables;
  std::string plain;
  std::vector<std::vector<std::string>> tiers;
  Data stored;
  for (const SegmentSpec& segment : segments) {
    out.field(segment.kind, 2);
    if (&segment == &segments.back()) {
      out.digits("1");
    } else {
      out.digits("00").field(segment.bytes.size(), 20);
    }
    if (segment.kind == kStored) {
      for (const std::uint8_t byte : segment.bytes) put(stored, byte + 0x55U, 1);
      continue;
    }
    if (segment.kind == kRun) {
      out.field(segment.bytes[0], 8);
      continue;
    }
    if (segment.kind == kNewCode) {
      out.table(segment.lengths);
      tables.push_back(reference::canonical_code(segment.lengths));
    } else {
      out.field(segment.table, bits(tables.size() - 1));
    }
    const Codes& codes = segment.kind == kNewCode ? tables.back() : tables[segment.table];
    if (lane_count == 0) {
      for (const std::uint8_t byte : segment.bytes) plain += codes.at(byte);
      continue;
    }
    const auto written = tier_codes(codes, segment.bytes);
    for (std::size_t t = 1; t < written.size(); ++t) {
      out.field(written[t].size(), bits(written[t - 1].size()));
    }
    tiers.insert(tiers.end(), written.rbegin(), written.rend());
  }
  const Data stream = write_lanes(tiers, lane_count, out);
  return join({out.digits(plain).bytes(), stream, stored});
}

BlockSpec block_of(const std::vector<SegmentSpec>& segments, std::size_t lane_count) {
  const std::map<std::size_t, unsigned> layouts{{0, 0}, {64, 1}, {256, 2}};
  BlockSpec block{{}, build_body(segments, lane_count), layouts.at(lane_count)};
  for (const SegmentSpec& segment : segments) {
    block.original.insert(block.original.end(), segment.bytes.begin(), segment.bytes.end());
  }
  return block;
}

Data build_archive(const std::vector<BlockSpec>& blocks) {
  Data archive{0x8f, 'H', 'U', 'F', 1, 0xfe};
  Data index;
  std::uint64_t offset = 0;
  std::uint64_t index_check = 0;
  for (const BlockSpec& block : blocks) {
    const std::uint64_t original_size = block.original_size.value_or(block.original.size());
    const std::uint64_t body_size = block.body_size.value_or(block.body.size());
    const unsigned s =
        block.size_bytes.value_or((bits(std::max(original_size, body_size)) + 7) / 8);
    const unsigned o = (bits(offset) + 7) / 8;
    Data header;
    put(header, 0xc0 | s << 3 | o, 1);
    put(header, block.mode, 1);
    put(header, offset, o);
    put(header, original_size, s);
    put(header, body_size, s);
    put(header, reference::hash(block.original, offset), 8);
    put(header, reference::hash(header, 0), 2);
    archive.insert(archive.end(), header.begin(), header.end());
    archive.insert(archive.end(), block.body.begin(), block.body.end());
    put(index, original_size, 3);
    put(index, header.size() + block.body.size(), 3);
    index_check = reference::hash(std::span(index).last(6), index_check) & UINT32_MAX;
    offset += original_size;
  }
  return join({archive, {0x2e}, index, build_trailer(offset, blocks.size(), index_check)});
}

Data build_trailer(std::uint64_t original_size, std::uint64_t block_count,
                   std::uint64_t index_check) {
  Data trailer;
  put(trailer, original_size, 8);
  put(trailer, block_count, 5);
  put(trailer, index_check, 4);
  put(trailer, reference::hash(trailer, 0), 4);
  return trailer;
}

Lengths chain_lengths(unsigned longest) {
  Lengths lengths;
  for (unsigned symbol = 0; symbol <= longest; ++symbol) {
    lengths[static_cast<int>(symbol)] = std::min(symbol + 1, longest);
  }
  return lengths;
}

}  // namespace huff::test
