#include <set>

#include "block/directory.hpp"
#include "frame/parser.hpp"
#include "golden/cases.hpp"
#include "support/kernel_test.hpp"
#include "support/reference_decoder.hpp"

namespace huff::test {
namespace {

Data archive_of(const GoldenCase& golden) {
  return read_file(HUFF_SOURCE_DIR "/tests/golden/" + golden.name + ".huf");
}

HUFF_FOR_EACH_KERNEL(Golden);

TEST_P(Golden, ArchivesOfEveryFormatDecode) {
  for (const GoldenCase& golden : golden_cases()) {
    const Data original = golden.original ? *golden.original : unpack(archive_of(golden));
    EXPECT_TRUE(decode_with(kernel(), archive_of(golden), original.size()) == Decoded(original))
        << golden.name;
  }
}

TEST(GoldenSet, FollowsTheDocument) {
  for (const GoldenCase& golden : golden_cases()) {
    EXPECT_TRUE(reference::decode(archive_of(golden)) == unpack(archive_of(golden))) << golden.name;
  }
}

struct Coverage {
  std::set<std::tuple<unsigned, Layout, core::ShapeKind>> kinds;  // with the format
  std::set<std::pair<unsigned, Transform>> elements_of_format_1;
  std::set<std::pair<core::Predictor, core::Link>> rules;
  std::set<std::tuple<unsigned, bool, bool>> decimals;    // width, order, and whether with fixes
  std::set<std::pair<core::SegmentKind, bool>> segments;  // and whether inner
  bool has_phase = false;
  std::set<std::tuple<std::size_t, bool, bool>> masks;         // width, above and before
  std::set<std::pair<std::size_t, std::size_t>> dictionaries;  // the widths of entry and index
  std::set<std::tuple<bool, unsigned, bool>> steps;            // whether decimals, width, and order
  std::set<std::pair<unsigned, unsigned>> step_widths;         // of value and integer
  std::set<std::tuple<bool, bool, bool>> fixes;  // whether of entries, decimals, and with fixes
  bool has_plain_column = false;
  std::set<std::size_t> entry_counts;
  std::set<std::pair<std::size_t, std::size_t>> tables;  // the columns, and the record size
  std::set<unsigned> places;

  void add_steps(const core::Numbers& numbers, bool are_entries) {
    if (!numbers.steps) return;
    const core::Steps& own = *numbers.steps;
    steps.emplace(own.places.has_value(), own.width, own.is_big_endian);
    if (own.places) places.insert(*own.places);
    step_widths.emplace(own.width, own.integer_width);
    fixes.emplace(are_entries, own.places.has_value(), numbers.fix_count > 0);
  }

  void add_column(const core::Column& column) {
    if (!core::is_value_size(column.size)) {
      has_plain_column = true;
      return;
    }
    masks.emplace(column.size, column.repeats.row != 0, column.repeats.has_before);
    add_steps(column.list.numbers, false);
    if (!column.list.entries) return;
    dictionaries.emplace(column.size, column.list.numbers.width);
    entry_counts.insert(column.list.entries->count);
    add_steps(*column.list.entries, true);
  }

  void add(const core::BlockHeader& header, core::ConstBytes body) {
    core::Directory directory;
    core::BitReader reader(body);
    directory.read(reader, header);
    kinds.emplace(header.format, header.layout, header.shape);
    if (header.format == 1) {
      elements_of_format_1.emplace(header.width, header.transform);
      has_phase = has_phase || std::get<core::Elements>(directory.shape).phase != 0;
    }
    if (const core::Records* records = core::records_of(directory.shape)) {
      for (const core::PlaneRule rule : std::span(records->rules).first(records->size)) {
        rules.emplace(rule.predictor, rule.link);
      }
    }
    if (const auto* floats = std::get_if<core::Decimals>(&directory.shape)) {
      decimals.emplace(header.width, floats->floats.format.is_big_endian, floats->fix_count > 0);
    }
    if (const auto* table = std::get_if<core::Columns>(&directory.shape)) {
      tables.emplace(table->columns.size(), table->record_size);
      for (const core::Column& column : table->columns) add_column(column);
    }
    for (const core::Segment& segment : directory.segments) {
      segments.emplace(segment.kind, segment.is_inner);
    }
  }
};

TEST(GoldenSet, CoversEveryPartOfEveryFormat) {
  Coverage seen;
  for (const GoldenCase& golden : golden_cases()) {
    core::FrameParser({}).walk(
        archive_of(golden),
        [&](const core::BlockHeader& header, core::ConstBytes body) { seen.add(header, body); });
  }
  EXPECT_EQ(seen.kinds.size(), 3 + 3 * 3 + 3);
  EXPECT_EQ(seen.elements_of_format_1.size(), 4 * 4);
  EXPECT_TRUE(seen.has_phase);
  EXPECT_EQ(seen.rules.size(), 5 * 4);
  EXPECT_EQ(seen.decimals.size(), 2 * 2 * 2);
  EXPECT_EQ(seen.segments.size(), 5 * 2);
  EXPECT_EQ(seen.masks.size(), 4 * 2 * 2);
  EXPECT_EQ(seen.dictionaries.size(), 1 + 3 * 2);
  EXPECT_EQ(seen.steps.size(), (4 + 2) * 2);
  EXPECT_EQ(seen.step_widths.size(), 1 + 2 + 3 + 4);
  EXPECT_EQ(seen.fixes.size(), 2 * 2 * 2);
  EXPECT_TRUE(seen.has_plain_column);
  for (const std::size_t count : {1U, 256U, 257U, 65536U}) {
    EXPECT_TRUE(seen.entry_counts.contains(count)) << count;
  }
  EXPECT_TRUE(seen.tables.contains({64, 256}));
  EXPECT_TRUE(seen.places.contains(0) && seen.places.contains(15));
}

}  // namespace
}  // namespace huff::test
