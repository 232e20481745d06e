#include "plan/detect.hpp"

#include "plan/decimal_search.hpp"
#include "plan/element_search.hpp"
#include "plan/haystack.hpp"

namespace huff::core {
namespace {

/// Below this, the tables of several planes eat what they would save. hints/array_hints.hpp repeats
/// this size, and kMinThoroughSize.
constexpr std::size_t kMinDetectedSize = 2 * kKiB;
/// From here on, a search that is likely to find nothing takes under a fifth of the time.
constexpr std::size_t kMinPatientSize = 12 * kKiB;
/// Trained weights take more than this, even as bfloat16. Counters and ids take far less.
constexpr std::size_t kDenseBitsPerByte = 5;
/// The best effort plans the shapes whose estimates are within so many thousandths of the least.
constexpr std::uint64_t kBestEffortMargin = 50;

/// A mask's bits, and the fixes' by a sample of them.
std::uint64_t fix_bits(const Kernel& kernel, const DecimalParts& parts, unsigned width) {
  const auto count = static_cast<std::uint32_t>(parts.fixes.size() / width);
  if (count == 0) return 0;
  const auto floats = static_cast<std::uint32_t>(parts.integers.size() / kIntegerSize);
  std::uint64_t bits = mask_entropy_bits(floats - count, count);
  for (unsigned p = 0; p < width; ++p) {
    Histogram counts{};
    for (std::size_t i = 0; i < count; i += count / 128 + 1) ++counts[parts.fixes[i * width + p]];
    bits += extrapolated_bits(kernel.survey.summarize(counts), count);
  }
  return bits;
}

void offer_decimals(const Kernel& kernel, const EncodeSettings& settings, Arranger& arranger,
                    Buffer& scratch, Shortlist& shortlist) {
  const std::optional<Floats> floats = find_decimals(arranger.block());
  if (!floats) return;
  const std::optional<DecimalParts>& parts = arranger.parts_of(*floats);
  if (!parts) return;
  const unsigned width = floats->format.width;
  const auto in_integers = [width](std::uint64_t hint) {
    return hint % width == 0 ? hint / width * kIntegerSize : 0;
  };
  const Haystack integers(kernel, parts->integers, in_integers(settings.record_size),
                          in_integers(settings.row_size), settings.effort);
  const std::uint64_t fixes = fix_bits(kernel, *parts, width);
  const RecordSizes sizes = integers.record_sizes(kIntegerSize, true, kIntegerSize);
  for (const std::size_t size : sizes.all()) {
    const RecordEstimate estimate = integers.search(size, scratch);
    // Under a bit for each byte, a sample holds so few values that it can be off by a third. In
    // that doubt, decimals are the better guess.
    std::uint64_t bits = estimate.bits + fixes;
    if (bits < arranger.block().size() && settings.effort != Effort::best) bits -= bits / 3;
    shortlist.offer(Decimals{*floats, parts->fixes.size() / width, estimate.records}, bits);
  }
}

void offer_records(const Haystack& block, const ElementSearch& elements, Buffer& scratch,
                   Shortlist& shortlist) {
  // Integers can gain from a carry alone, which removes their sign extension. Floats can gain from
  // their exponents, which are too few of the bytes to make the block seem smooth. Only a small
  // block of what looks like weights is not worth the time.
  const bool seems_dense = elements.best().elements.transform == Transform::rotate &&
                           elements.best().bits > kDenseBitsPerByte * block.size();
  const bool may_gain =
      elements.apparent_width() > 1 && !(seems_dense && block.size() < kMinPatientSize);
  RecordSizes sizes = block.record_sizes(elements.apparent_width(), may_gain, 1);
  for (std::size_t i = 0; i < sizes.all().size(); ++i) {
    const RecordEstimate estimate = block.search(sizes.all()[i], scratch);
    // Rows of pixels are often padded to a multiple of 4 bytes, and then only single bytes line up.
    // Whole pixels show no row then, or one that is three of them.
    if (estimate.records.size == 3 && estimate.records.row % 4 == 0 &&
        block.size() >= kMinThoroughSize && !block.is_hinted()) {
      sizes.add(1);
    }
    if (estimate.bits >= estimate.plain_bits) continue;
    // Two samples of uneven data can differ by more than two shapes do. Both estimate plain
    // elements, which brings them to one scale.
    const std::uint64_t plain_bits = elements.plain_bits(estimate.plain_width);
    shortlist.offer(estimate.records, estimate.bits * plain_bits / estimate.plain_bits);
  }
}

Shortlist detect(const Kernel& kernel, const EncodeSettings& settings, Arranger& arranger,
                 Buffer& scratch) {
  const ConstBytes block = arranger.block();
  const bool is_best = settings.effort == Effort::best;
  Shortlist shortlist(is_best ? Shortlist::kMostOffered : 1, kBestEffortMargin);
  if (settings.effort == Effort::fastest ||
      block.size() < (is_best ? ElementSample::kMinBlockSize : kMinDetectedSize)) {
    shortlist.keep(settings.plainest());
    return shortlist;
  }
  if (settings.forces_elements()) {
    ElementSearch(kernel, block, settings, kWidths.back()).offer_to(shortlist);
    return shortlist;
  }

  const Haystack haystack(kernel, block, settings.record_size, settings.row_size, settings.effort);
  const unsigned widest = haystack.widest_element();
  if (widest == 1 && haystack.record_sizes(1, false, 1).all().empty()) {
    shortlist.keep(Elements{});
    return shortlist;
  }
  ElementSearch elements(kernel, block, settings, widest);
  if (widest >= sizeof(float)) offer_decimals(kernel, settings, arranger, scratch, shortlist);
  // Decimals that pay at all are hardly ever beaten by prediction of the floats' own bytes.
  if (is_best || shortlist.least_bits() > elements.best().bits) {
    offer_records(haystack, elements, scratch, shortlist);
    if (!is_best && block.size() >= kMinPatientSize &&
        shortlist.least_bits() < elements.best().bits) {
      elements.try_deltas_against(shortlist.least_bits());
    }
  }
  elements.offer_to(shortlist);
  return shortlist;
}

}  // namespace

Shortlist detect_shapes(const Kernel& kernel, const EncodeSettings& settings, Arranger& arranger,
                        Buffer& scratch) {
  Shortlist shortlist = detect(kernel, settings, arranger, scratch);
  if (settings.effort == Effort::best) {
    // So that the best effort never loses to the normal one through a sample's luck.
    EncodeSettings normal = settings;
    normal.effort = Effort::normal;
    shortlist.keep(detect(kernel, normal, arranger, scratch).all()[0]);
  }
  return shortlist;
}

}  // namespace huff::core
