#include <set>

#include "golden/cases.hpp"
#include "support/kernel_test.hpp"
#include "support/reference_decoder.hpp"

namespace huff::test {
namespace {

Data archive_of(const GoldenCase& golden) {
  return read_file(HUFF_SOURCE_DIR "/tests/golden/" + golden.name + ".huf");
}

HUFF_FOR_EACH_KERNEL(Golden);

TEST_P(Golden, ArchivesOfFormat1Decode) {
  for (const GoldenCase& golden : golden_cases()) {
    EXPECT_TRUE(decode_with(kernel(), archive_of(golden), golden.original.size()) ==
                Decoded(golden.original))
        << golden.name;
  }
}

TEST(GoldenSet, FollowsTheDocumentAndCoversEveryLayoutAndShape) {
  std::set<Layout> layouts;
  std::set<std::pair<unsigned, Transform>> shapes;
  bool has_phase = false;
  for (const GoldenCase& golden : golden_cases()) {
    EXPECT_TRUE(reference::decode(archive_of(golden)) == golden.original) << golden.name;
    for (const BlockInfo& block : blocks_of(archive_of(golden))) {
      layouts.insert(block.layout);
      shapes.emplace(block.width, block.transform);
      has_phase = has_phase || block.phase != 0;
    }
  }
  EXPECT_EQ(layouts.size(), 3);
  EXPECT_EQ(shapes.size(), 16);
  EXPECT_TRUE(has_phase);
}

}  // namespace
}  // namespace huff::test
