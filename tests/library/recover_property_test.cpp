// Random damage to random concatenations: every byte written is right or inside a reported loss,
// and missing data is always reported.
#include <gtest/gtest.h>

#include <algorithm>

#include "support/coding.hpp"

namespace huff::test {
namespace {

struct Concatenation {
  Data original;
  Data archive;
};

/// Half of the blocks have one size and do not shrink, so that frames look alike, as those of full
/// blocks do. No two blocks have the same bytes.
Concatenation random_concatenation(Random& random) {
  Concatenation result;
  for (std::size_t frames = 1 + random.below(4); frames > 0; --frames) {
    std::vector<Data> parts(random.below(5));
    for (Data& part : parts) {
      const std::size_t seed = random.below(SIZE_MAX);
      part = random.below(2) == 0 ? noise(300, seed) : text(40 + random.below(500), seed);
      append(result.original, view(part));
    }
    append(result.archive, view(pack_blocks(parts)));
  }
  return result;
}

/// Returns whether bytes were removed.
bool damage_at_random(Random& random, Data& archive) {
  const std::size_t at = random.below(archive.size());
  const std::size_t size =
      std::min(1 + random.below(std::size_t{4} << random.below(10)), archive.size() - at);
  const Data before = slice(archive, 0, at);
  const Data after = slice(archive, at + size);
  switch (random.below(6)) {
    case 0: archive[at] ^= static_cast<std::uint8_t>(1U << random.below(8)); return false;
    case 1: archive = join({before, Data(size, 0), after}); return false;
    case 2: archive = join({before, noise(size, at), after}); return false;
    case 3: archive = join({before, noise(size, at), slice(archive, at)}); return false;
    case 4: archive = join({before, after}); return true;
    default: archive = before; return true;
  }
}

/// The losses without a size cut the output into pieces. Each must be a stretch of the original,
/// apart from its holes, and only at such a cut may any of the original be skipped.
bool is_honest(const Recovered& recovered, const Data& original) {
  std::vector<bool> is_hole(recovered.data.size());
  std::vector<std::size_t> cuts;
  for (const Recovery::Loss& loss : recovered.report.losses) {
    if (!loss.size) cuts.push_back(loss.offset);
    for (std::size_t i = 0; i < loss.size.value_or(0); ++i) is_hole.at(loss.offset + i) = true;
  }
  const auto fits = [&](std::size_t from, std::size_t to, std::size_t place) {
    for (std::size_t i = from; i < to; ++i, ++place) {
      if (place >= original.size() || recovered.data[i] != (is_hole[i] ? 0 : original[place])) {
        return false;
      }
    }
    return true;
  };
  const std::size_t size = recovered.data.size();
  if (cuts.empty()) return size == original.size() && fits(0, size, 0);

  const std::size_t last_size = size - cuts.back();
  if (last_size > original.size() || !fits(0, cuts[0], 0) ||
      !fits(cuts.back(), size, original.size() - last_size)) {
    return false;
  }
  std::size_t place = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    while (!fits(cuts[i - 1], cuts[i], place)) {
      if (++place > original.size()) return false;
    }
  }
  return true;
}

TEST(RecoverProperty, EveryByteIsRightOrReportedLost) {
  std::size_t checked = 0;
  std::size_t exact = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const Concatenation source = random_concatenation(random);
    Data damaged = source.archive;
    bool is_traceless = false;
    for (std::size_t spots = 1 + random.below(3); spots > 0 && !damaged.empty(); --spots) {
      if (!damage_at_random(random, damaged)) continue;
      // A removal that leaves only whole frames, or joins two alike, leaves no trace to be found.
      is_traceless = is_traceless || !failure_of([&] { return original_size(view(damaged)); });
    }
    Recovered recovered;
    if (is_traceless || failure_of([&] { recovered = recover_all(damaged, kMiB); })) continue;
    ASSERT_TRUE(is_honest(recovered, source.original)) << "seed " << seed;
    ASSERT_EQ(recovered.report.fault.empty(), damaged == source.archive) << "seed " << seed;
    ++checked;
    if (std::ranges::all_of(recovered.report.losses, [](auto loss) { return !!loss.size; }))
      ++exact;
  }
  // Refusing every archive, or doubting every byte, would be honest too.
  EXPECT_GT(checked, 900);
  EXPECT_GT(exact, 150);
}

}  // namespace
}  // namespace huff::test
