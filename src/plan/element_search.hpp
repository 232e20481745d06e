#pragma once

#include "plan/element_sample.hpp"
#include "plan/mask_pattern.hpp"
#include "plan/settings.hpp"
#include "plan/shortlist.hpp"

namespace huff::core {

/// Estimates the shapes of format 1 that the settings allow. Unless it is exhaustive, it skips
/// those that the estimates so far make unlikely.
class ElementSearch {
 public:
  /// The block has at least ElementSample::kMinBlockSize. No element is wider than `widest`.
  ElementSearch(const Kernel& kernel, ConstBytes block, const EncodeSettings& settings,
                unsigned widest);

  struct Entry {
    Elements elements;
    std::uint64_t bits = kUnusableBits;
  };

  [[nodiscard]] const Entry& best() const { return entries_[0]; }
  /// The widest element whose positions differ by more than chance.
  [[nodiscard]] unsigned apparent_width() const { return apparent_width_; }
  /// With no transform. A width past the widest is taken to gain nothing more.
  [[nodiscard]] std::uint64_t plain_bits(unsigned width) const;

  /// Tries the delta transform, at every phase if it may beat what records would take. It can
  /// win where differences take few values over several bytes, as in widened floats: a zigzag pays
  /// for the sign once, and records in each plane. It also carries where a sample shows no need.
  void try_deltas_against(std::uint64_t record_bits);

  /// Offers its few best, and then the simpler ones that the sample may have wronged.
  void offer_to(Shortlist& shortlist) const;

 private:
  void count_positions(const Kernel& kernel, ConstBytes block);
  [[nodiscard]] std::array<unsigned, 8> phases(unsigned width) const;
  void try_widths();
  void try_width(unsigned width);
  void try_other_phases(unsigned width, Transform transform);
  void refine_phase();
  std::uint64_t try_elements(Elements elements);

  const EncodeSettings& settings_;
  std::size_t block_size_;
  unsigned widest_;
  bool is_exhaustive_;
  bool tries_deltas_;
  ElementSample sample_;
  /// What each byte position costs with no transform, at [width + position].
  std::array<std::uint64_t, std::size_t{2} * kWidths.back()> position_bits_{};
  MaskPattern pattern_;
  unsigned apparent_width_ = 1;
  std::array<Entry, 3> entries_;  // cheapest first; among equals, the first tried
  Entry best_with_delta_;
  Entry best_without_delta_;
};

}  // namespace huff::core
