#include "support/builder.hpp"

#include "support/xxh3.hpp"

namespace huff::test {
namespace {

using reference::bits;
using reference::Codes;
using reference::put;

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

/// Which of the segments are part of the sequence, and not inner ones.
std::vector<bool> outer_ones(const SegmentSpecs& segments) {
  std::vector<bool> outer;
  std::size_t inner_to_come = 0;
  for (const SegmentSpec& segment : segments) {
    outer.push_back(inner_to_come == 0);
    if (inner_to_come > 0) --inner_to_come;
    if (segment.kind == kSparse) inner_to_come += 2;
  }
  return outer;
}

class BodyWriter {
 public:
  BodyWriter(unsigned format, Bits parameters, std::size_t lane_count)
      : format_(format), lane_count_(lane_count), out_(std::move(parameters)) {}

  Data write(const SegmentSpecs& segments) {
    const std::vector<bool> outer = outer_ones(segments);
    std::size_t rest = 0;
    for (std::size_t i = 0; i < segments.size(); ++i) {
      rest += outer[i] ? segments[i].bytes.size() : 0;
    }
    for (std::size_t i = 0; i < segments.size(); ++i) {
      out_.field(segments[i].kind, format_ == 1 ? 2 : 3);
      if (outer[i]) {
        write_size(segments[i], rest);
        rest -= segments[i].bytes.size();
      }
      write_content(segments[i]);
    }
    const Data stream = write_lanes(tiers_, lane_count_, out_);
    return join({out_.digits(plain_).bytes(), stream, stored_});
  }

 private:
  void write_size(const SegmentSpec& segment, std::size_t rest) {
    const std::size_t size = segment.bytes.size();
    if (segment.size_field) {
      out_.then(*segment.size_field);
    } else if (size == rest) {
      out_.digits("1");
    } else if (format_ == 2 && size > 0 && size % 1024 == 0) {
      out_.digits("01").field(size / 1024, bits(rest) - 10);
    } else {
      out_.digits("00").field(size, format_ == 1 ? 20 : bits(rest));
    }
  }

  void write_content(const SegmentSpec& segment) {
    switch (segment.kind) {
      case kNewCode:
        out_.table(segment.lengths, segment.predictor, previous_);
        previous_ = segment.lengths;
        tables_.push_back(reference::canonical_code(segment.lengths));
        write_codes(tables_.back(), segment.bytes);
        break;
      case kReusedCode:
        out_.field(segment.table, bits(tables_.size() - 1));
        write_codes(tables_.at(segment.table), segment.bytes);
        break;
      case kStored:
        for (const std::uint8_t byte : segment.bytes) put(stored_, byte + 0x55U, 1);
        break;
      case kRun: out_.field(segment.bytes.empty() ? 0 : segment.bytes[0], 8); break;
      case kSparse:
        out_.field(segment.common, 8).field(segment.value_count, bits(segment.bytes.size()));
        break;
    }
  }

  void write_codes(const Codes& codes, const Data& bytes) {
    if (lane_count_ == 0) {
      for (const std::uint8_t byte : bytes) plain_ += codes.at(byte);
      return;
    }
    const auto written = tier_codes(codes, bytes);
    for (std::size_t t = 1; t < written.size(); ++t) {
      out_.field(written[t].size(), bits(written[t - 1].size()));
    }
    tiers_.insert(tiers_.end(), written.rbegin(), written.rend());
  }

  unsigned format_;
  std::size_t lane_count_;
  Bits out_;
  std::vector<Codes> tables_;
  Lengths previous_;
  std::string plain_;
  std::vector<std::vector<std::string>> tiers_;
  Data stored_;
};

unsigned layout_with(std::size_t lane_count) {
  return std::map<std::size_t, unsigned>{{0, 0}, {64, 1}, {256, 2}}.at(lane_count);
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

Bits& Bits::table(const Lengths& lengths, unsigned predictor, const Lengths& previous) {
  int symbol = 0;
  unsigned run = 1;
  for (bool with_code = false; symbol < 256; with_code = !with_code, run = 0) {
    for (; symbol < 256 && lengths.contains(symbol) == with_code; ++symbol) ++run;
    gamma(run);
  }
  std::vector<int> errors;
  unsigned before = 0;
  for (const auto& [coded, length] : lengths) {
    unsigned prediction = predictor == 0 ? 0 : before;
    if (predictor == 2 && previous.contains(coded)) prediction = previous.at(coded);
    errors.push_back(static_cast<int>(length) - static_cast<int>(prediction));
    before = length;
  }
  int least = 0;
  int most = 1;
  for (const int error : errors) {
    least = std::min(least, error);
    most = std::max(most, error);
  }
  const unsigned size = bits(static_cast<unsigned>(most - least));
  field(predictor, 2).gamma(least == 0 ? 1 : static_cast<unsigned>(-2 * least)).gamma(1U << size);
  for (unsigned value = 0; value < 1U << size; ++value) field(size, 4);
  for (const int error : errors) field(static_cast<unsigned>(error - least), size);
  return *this;
}

Data Bits::bytes() const {
  Data bytes((digits_.size() + 7) / 8);
  for (std::size_t i = 0; i < digits_.size(); ++i) {
    if (digits_[i] == '1') bytes[i / 8] |= static_cast<std::uint8_t>(0x80 >> i % 8);
  }
  return bytes;
}

Data mask_of(const std::vector<bool>& set) {
  Data mask((set.size() + 7) / 8);
  for (std::size_t i = 0; i < set.size(); ++i) {
    if (set[i]) mask[i / 8] |= static_cast<std::uint8_t>(1U << i % 8);
  }
  return mask;
}

SegmentSpecs sparse_of(const Data& bytes, std::uint8_t common, const std::set<std::size_t>& also) {
  std::vector<bool> set;
  Data values;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    set.push_back(bytes[i] != common || also.contains(i));
    if (set.back()) values.push_back(bytes[i]);
  }
  return {{.kind = kSparse, .bytes = bytes, .common = common, .value_count = values.size()},
          {kStored, mask_of(set)},
          {kStored, values}};
}

SegmentSpecs replaced(SegmentSpecs segments, std::size_t at, const SegmentSpecs& others) {
  const auto next = segments.erase(segments.begin() + static_cast<std::ptrdiff_t>(at));
  segments.insert(next, others.begin(), others.end());
  return segments;
}

Data build_body(const SegmentSpecs& segments, std::size_t lane_count) {
  return BodyWriter(1, {}, lane_count).write(segments);
}

BlockSpec block_of(const Shaped& shaped, const SegmentSpecs& segments, std::size_t lane_count) {
  return {shaped.original, BodyWriter(2, shaped.parameters, lane_count).write(segments),
          shaped.mode | layout_with(lane_count)};
}

BlockSpec block_of(const SegmentSpecs& segments, std::size_t lane_count) {
  BlockSpec block{{}, build_body(segments, lane_count), layout_with(lane_count)};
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
