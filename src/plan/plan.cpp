#include "plan/plan.hpp"

#include <algorithm>

#include "code/estimate.hpp"

namespace huff::core {

void Plan::reset(Shape shape) {
  directory_.reset(shape);
  tables_.clear();
  code_bits_ = other_bits_ = 0;
  coded_size_ = 0;
}

void Plan::add(std::size_t size, const Histogram& counts, Effort effort) {
  // Stored bytes decode several times faster, which is worth 1/256 of their size.
  const std::uint64_t stored_bits = 8 * size - (effort == Effort::best ? 0 : size / 32);
  if (estimate_code(counts).bits >= stored_bits) return add_stored(size);

  const CodeLengths lengths = block_code_lengths(counts);
  const PackedTable table = effort == Effort::best
                                ? PackedTable::smallest(lengths, directory_.last_lengths())
                                : PackedTable(lengths, directory_.last_lengths(), Predictor::none);
  const std::uint64_t new_bits = coded_bits(counts, lengths) + table.bits();
  const Reuse reuse = cheapest_reuse(counts, effort);
  if (std::min(new_bits, reuse.bits) >= stored_bits) return add_stored(size);
  if (reuse.bits <= new_bits) return add_coded(SegmentKind::reused_code, size, counts, reuse.code);
  add_new_code(size, counts, lengths, table);
}

Plan::Reuse Plan::cheapest_reuse(const Histogram& counts, Effort effort) const {
  const std::vector<CanonicalCode>& codes = directory_.codes;
  const std::size_t recent = std::min<std::size_t>(codes.size(), effort == Effort::best ? 64 : 2);
  Reuse cheapest;
  for (std::size_t code = codes.size() - recent; code < codes.size(); ++code) {
    const std::uint64_t bits =
        coded_bits(counts, codes[code].lengths()) + bits_for(codes.size() - 1);
    if (bits <= cheapest.bits && covers(codes[code].lengths(), counts)) cheapest = {code, bits};
  }
  return cheapest;
}

void Plan::add_with_code(std::size_t size, const Histogram& counts, const CodeLengths& lengths) {
  if (lengths == CodeLengths{}) {
    return add_run(size, low_byte(std::ranges::max_element(counts) - counts.begin()));
  }
  add_new_code(size, counts, lengths, PackedTable::smallest(lengths, directory_.last_lengths()));
}

void Plan::add_stored(std::size_t size) {
  other_bits_ += 8 * size;
  add_uncoded({.kind = SegmentKind::stored, .size = size});
}

void Plan::add_run(std::size_t size, std::uint8_t byte) {
  add_uncoded({.kind = SegmentKind::run, .run_byte = byte, .size = size});
}

void Plan::add_uncoded(const Segment& segment) {
  std::vector<Segment>& segments = directory_.segments;
  if (!segments.empty() && segments.back().kind == segment.kind &&
      segments.back().run_byte == segment.run_byte) {
    segments.back().size += segment.size;
    return;
  }
  segments.push_back(segment);
  other_bits_ += kSegmentBits;
}

void Plan::add_new_code(std::size_t size, const Histogram& counts, const CodeLengths& lengths,
                        const PackedTable& table) {
  directory_.codes.emplace_back(lengths);
  tables_.push_back(table);
  other_bits_ += table.bits();
  add_coded(SegmentKind::new_code, size, counts, tables_.size() - 1);
}

void Plan::add_coded(SegmentKind kind, std::size_t size, const Histogram& counts,
                     std::size_t code) {
  Segment segment{
      .kind = kind, .size = size, .code = code, .first_tier = directory_.tier_sizes.size()};
  // The counts give each tier's size in advance, so the directory can go before the codes.
  auto reaching = static_cast<std::uint32_t>(size);
  for (Tier tier(directory_.codes[code]); tier.has_escape() && reaching > 0; tier = tier.next()) {
    for (const std::uint8_t symbol : tier.direct_symbols()) reaching -= counts[symbol];
    directory_.tier_sizes.push_back(reaching);
    ++segment.tier_count;
  }
  directory_.segments.push_back(segment);
  code_bits_ += coded_bits(counts, directory_.codes[code].lengths());
  other_bits_ += kSegmentBits;
  coded_size_ += size;
}

// Lanes buy speed with size: 64 cost 88 bytes, and 256 cost 352.
void Plan::choose_layout(Effort effort) {
  const std::uint64_t body_size = approximate_bits() / 8;
  bool fits_64 = coded_size_ >= 8 * kKiB;
  bool fits_256 = coded_size_ >= 64 * kKiB;
  if (effort == Effort::normal) {
    // Stay within 0.5% of a single bit stream; a shape has saved enough to afford twice that.
    const std::uint64_t afforded = directory_.shape.is_identity() ? body_size : 2 * body_size;
    fits_64 = fits_64 && afforded >= 14 * kKiB;
    fits_256 = fits_256 && afforded >= 100 * kKiB;
  } else if (effort == Effort::best) {
    // Spend no more than a coder with 128 KiB blocks spends on their headers, or than a shape has
    // surely saved.
    const bool is_shaped = !directory_.shape.is_identity() && body_size >= 128 * kKiB;
    fits_64 = fits_64 && (is_shaped || coded_size_ >= 768 * kKiB);
    fits_256 = false;
  }
  if (fits_64) directory_.layout = fits_256 ? Layout::lanes256 : Layout::lanes64;
}

}  // namespace huff::core
