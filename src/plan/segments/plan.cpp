#include "plan/segments/plan.hpp"

#include <algorithm>

namespace huff::core {

void Plan::reset(const Shape& shape, std::size_t block_size, std::uint64_t expected_bits) {
  draft_.directory.reset(shape);
  draft_.tables.clear();
  draft_.contents.clear();
  draft_.code_bits = other_bits_ = 0;
  if (const Records* records = records_of(shape)) other_bits_ = records->approximate_bits();
  if (const auto* columns = std::get_if<Columns>(&shape)) other_bits_ = columns->approximate_bits();
  block_size_ = block_size;
  coded_size_ = 0;
  inner_to_come_ = 0;

  // Stored bytes are several times faster than coded ones, and a table takes as long as coding
  // 8 KiB. Elements pay little for that, to stay as small as any Huffman coder. The other shapes
  // have saved enough to pay 5% of a plane, and 0.15% of the block for each table. The
  // fastest effort pays an eighth of a plane, or 3% of plain bytes.
  const bool is_rich = !std::holds_alternative<Elements>(shape);
  code_price_ = is_rich ? 14 : std::min(std::get<Elements>(shape).width, 2U);
  table_price_ = is_rich ? expected_bits / 640 : 0;
  if (effort_ == Effort::fastest) code_price_ = is_identity(shape) ? 8 : 32;
  if (effort_ == Effort::best) code_price_ = table_price_ = 0;
}

std::uint64_t Plan::stored_bits(std::size_t size) const {
  return 8 * size - code_price_ * size / 32;
}

void Plan::add(ConstBytes bytes, const Histogram& counts) {
  add(bytes, counts, kernel_->survey.summarize(counts));
}

void Plan::add(ConstBytes bytes, const Histogram& counts, const CountSummary& summary) {
  if (summary.symbols <= 1) return add_run(bytes);
  const std::uint64_t limit = stored_bits(bytes.size());
  const std::uint64_t least_bits = estimated_code_bits(summary);
  if (least_bits >= limit) return add_stored(bytes);
  const Reuse reuse = cheapest_reuse(counts);
  // No tree is needed to see that a table cannot pay.
  if (effort_ != Effort::best &&
      least_bits + estimated_table_bits(summary.symbols) / 2 + table_price_ >=
          std::min(limit, reuse.bits)) {
    if (reuse.bits >= limit) return add_stored(bytes);
    return add_coded(SegmentKind::reused_code, bytes, counts, reuse.code);
  }

  const CodeLengths lengths = block_code_lengths(counts);
  const CodeLengths& previous = draft_.directory.last_lengths();
  const PackedTable table = effort_ == Effort::best
                                ? PackedTable::smallest(lengths, previous)
                                : PackedTable(lengths, previous, LengthPredictor::none);
  const std::uint64_t new_bits = coded_bits(counts, lengths) + table.bits();
  if (std::min(new_bits, reuse.bits) >= limit) return add_stored(bytes);
  if (reuse.bits <= new_bits) return add_coded(SegmentKind::reused_code, bytes, counts, reuse.code);
  add_new_code(bytes, counts, lengths, table);
}

Plan::Reuse Plan::cheapest_reuse(const Histogram& counts) const {
  const std::vector<CanonicalCode>& codes = draft_.directory.codes;
  // The last three are those of the segment before, even if that is sparse.
  const std::size_t recent = std::min<std::size_t>(codes.size(), effort_ == Effort::best ? 64 : 3);
  Reuse cheapest;
  for (std::size_t code = codes.size() - recent; code < codes.size(); ++code) {
    if (!covers(codes[code].lengths(), counts)) continue;
    const std::uint64_t bits =
        coded_bits(counts, codes[code].lengths()) + bits_for(codes.size() - 1);
    if (bits <= cheapest.bits) cheapest = {code, bits};
  }
  return cheapest;
}

void Plan::add_with_code(ConstBytes bytes, const Histogram& counts, const CodeLengths& lengths) {
  if (lengths == CodeLengths{}) return add_run(bytes);
  add_new_code(bytes, counts, lengths,
               PackedTable::smallest(lengths, draft_.directory.last_lengths()));
}

void Plan::add_stored(ConstBytes bytes) {
  other_bits_ += 8 * bytes.size();
  add_uncoded({.kind = SegmentKind::stored}, bytes);
}

void Plan::add_run(ConstBytes bytes) {
  add_uncoded({.kind = SegmentKind::run, .byte = bytes[0]}, bytes);
}

void Plan::add_broken_run(ConstBytes bytes, std::uint8_t common) {
  const std::uint64_t eight_common = common * 0x0101010101010101ULL;
  while (!bytes.empty()) {
    // The plan is then unusable, and input that has changed must not make it much larger.
    if (draft_.directory.segments.size() > kMaxSegments) return add_stored(bytes);
    std::size_t run = 0;
    while (run + 8 <= bytes.size() && load<std::uint64_t>(&bytes[run]) == eight_common) run += 8;
    while (run < bytes.size() && bytes[run] == common) ++run;
    if (run > 0) add_run(take_front(bytes, run));
    if (!bytes.empty()) add_stored(take_front(bytes, 1));
  }
}

void Plan::add_sparse(const Sifted& sifted) {
  append({.kind = SegmentKind::sparse,
          .byte = sifted.common,
          .size = sifted.size,
          .value_count = sifted.values.size()},
         {});
  inner_to_come_ += 2;
  draft_.directory.format = std::max(draft_.directory.format, 2U);
}

void Plan::append(Segment segment, ConstBytes bytes) {
  segment.is_inner = inner_to_come_ > 0;
  if (segment.is_inner) --inner_to_come_;
  draft_.directory.segments.push_back(segment);
  draft_.contents.push_back(bytes);
  other_bits_ += kSegmentBits;
}

void Plan::add_uncoded(const Segment& segment, ConstBytes bytes) {
  std::vector<Segment>& segments = draft_.directory.segments;
  if (segments.empty() || segments.back().is_inner || segments.back().kind != segment.kind ||
      segments.back().byte != segment.byte || segments.back().size + bytes.size() > block_size_) {
    return append({.kind = segment.kind, .byte = segment.byte, .size = bytes.size()}, bytes);
  }
  segments.back().size += bytes.size();
  draft_.contents.back() = {draft_.contents.back().data(), segments.back().size};
}

void Plan::add_new_code(ConstBytes bytes, const Histogram& counts, const CodeLengths& lengths,
                        const PackedTable& table) {
  draft_.directory.codes.emplace_back(lengths);
  draft_.tables.push_back(table);
  other_bits_ += table.bits();
  add_coded(SegmentKind::new_code, bytes, counts, draft_.tables.size() - 1);
}

void Plan::add_coded(SegmentKind kind, ConstBytes bytes, const Histogram& counts,
                     std::size_t code) {
  Directory& directory = draft_.directory;
  Segment segment{
      .kind = kind, .size = bytes.size(), .code = code, .first_tier = directory.tier_sizes.size()};
  // The counts give each tier's size in advance, so the directory can go before the codes.
  auto reaching = static_cast<std::uint32_t>(bytes.size());
  for (Tier tier(directory.codes[code]); tier.has_escape() && reaching > 0; tier = tier.next()) {
    for (const std::uint8_t symbol : tier.direct_symbols()) reaching -= counts[symbol];
    directory.tier_sizes.push_back(reaching);
    ++segment.tier_count;
  }
  append(segment, bytes);
  draft_.code_bits += coded_bits(counts, directory.codes[code].lengths());
  coded_size_ += bytes.size();
}

std::uint64_t Plan::approximate_bits() const {
  if (draft_.directory.segments.size() > kMaxSegments) return kUnusableBits;
  return draft_.code_bits + other_bits_;
}

// Lanes buy speed with size: 64 cost 88 bytes, and 256 cost 352.
void Plan::choose_layout() {
  const std::uint64_t body_size = approximate_bits() / 8;
  const bool is_shaped = !is_identity(draft_.directory.shape);
  bool fits_64 = coded_size_ >= 2 * kKiB;
  const bool has_records = !std::holds_alternative<Elements>(draft_.directory.shape);
  bool fits_256 = coded_size_ >= (has_records ? 32 : 64) * kKiB;
  if (effort_ == Effort::normal) {
    // The other 192 lanes may cost 0.25%. Elements have saved enough to afford twice that, and the
    // other shapes four times.
    const unsigned afforded = has_records ? 4 : (is_shaped ? 2 : 1);
    fits_256 = fits_256 && afforded * body_size >= 100 * kKiB;
  } else if (effort_ == Effort::best) {
    // Spend no more than a coder with 128 KiB blocks spends on their headers, or than a shape has
    // surely saved.
    fits_64 = fits_64 && ((is_shaped && body_size >= 128 * kKiB) || coded_size_ >= 768 * kKiB);
    fits_256 = false;
  }
  if (fits_64) draft_.directory.layout = fits_256 ? Layout::lanes256 : Layout::lanes64;
}

}  // namespace huff::core
