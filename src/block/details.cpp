#include "block/details.hpp"

#include <algorithm>

#include "block/directory.hpp"

namespace huff::core {
namespace {

constexpr std::array kPredictorNames{"none", "left", "slope", "up", "gradient"};

/// Removes the planes that carries join to the first, and describes them.
std::string take_field(std::span<const PlaneRule>& rules) {
  const bool is_big_endian = rules[0].link == Link::carry_from_after;
  std::size_t size = 1;
  while (size < rules.size() && (is_big_endian ? rules[size - 1].link == Link::carry_from_after
                                               : rules[size].link == Link::carry_from_before)) {
    ++size;
  }
  const std::span<const PlaneRule> field = take_front(rules, size);
  std::string text = std::to_string(size);
  if (size > 1) text += is_big_endian ? "be" : "le";
  const bool is_uniform =
      std::ranges::count(field, field[0].predictor, &PlaneRule::predictor) == std::ssize(field);
  for (const PlaneRule& rule : field.first(is_uniform ? 1 : size)) {
    text.append(&rule == field.data() ? ":" : "/");
    text.append(kPredictorNames[static_cast<std::size_t>(rule.predictor)]);
  }
  if (field[0].link == Link::channel) text += "-channel";
  return text;
}

}  // namespace

BlockDetails details_of(const Directory& directory) {
  BlockDetails details;
  details.format = directory.format;
  details.sparse_segments = static_cast<unsigned>(
      std::ranges::count(directory.segments, SegmentKind::sparse, &Segment::kind));
  const Records* records = records_of(directory.shape);
  if (records == nullptr) {
    details.record_size = std::get<Elements>(directory.shape).width;
    return details;
  }
  details.record_size = records->size;
  for (auto rules = std::span(records->rules).first(records->size); !rules.empty();) {
    if (!details.fields.empty()) details.fields += ',';
    details.fields += take_field(rules);
  }
  if (const auto* decimals = std::get_if<Decimals>(&directory.shape)) {
    const DecimalFormat format = decimals->floats.format;
    details.record_size *= format.width / kIntegerSize;
    details.decimals = std::string(format.width == 4 ? "f32" : "f64") +
                       (format.is_big_endian ? "be:" : "le:") + std::to_string(format.places);
  }
  details.row_size = records->row * details.record_size;
  return details;
}

Elements nearest_elements(const Directory& directory) {
  if (const auto* elements = std::get_if<Elements>(&directory.shape)) return *elements;
  const Records& records = *records_of(directory.shape);
  const bool predicts =
      std::ranges::any_of(std::span(records.rules).first(records.size),
                          [](PlaneRule rule) { return rule.predictor != Predictor::none; });
  const Transform transform = predicts ? Transform::delta : Transform::none;
  if (const auto* decimals = std::get_if<Decimals>(&directory.shape)) {
    return {decimals->floats.format.width, decimals->floats.phase, transform};
  }
  if (std::ranges::count(kWidths, records.size) == 0) return {1, 0, transform};
  return {static_cast<unsigned>(records.size), static_cast<unsigned>(records.phase), transform};
}

}  // namespace huff::core
