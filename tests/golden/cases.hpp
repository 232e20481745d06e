// What each golden archive holds, and how it was made. See README.md beside this file.
#pragma once

#include <functional>
#include <numeric>

#include "support/arrays.hpp"
#include "support/builder_random_columns.hpp"
#include "support/coding.hpp"
#include "support/tables.hpp"

namespace huff::test {

struct GoldenCase {
  std::string name;
  std::optional<Data> original;  ///< empty where the archive's own checksums must vouch for it
  std::function<Data()> make;
};

inline GoldenCase encoded(std::string name, const Data& original, const EncodeOptions& options) {
  return {std::move(name), original, [=] { return pack(original, options); }};
}

inline GoldenCase built(std::string name, std::size_t lane_count) {
  const std::vector<SegmentSpec> segments{{kNewCode, fibonacci(14), chain_lengths(13)},
                                          {kStored, noise(40)},
                                          {kNewCode, {96, 0, 95, 50, 96}, chain_lengths(96)},
                                          {kRun, Data(5000, 'z')},
                                          {kReusedCode, fibonacci(9), {}, 0}};
  const BlockSpec block = block_of(segments, lane_count);
  return {std::move(name), block.original, [=] { return build_archive({block}); }};
}

inline GoldenCase every_shape() {
  std::vector<Data> parts;
  std::vector<EncodeOptions> options;
  for (const unsigned width : {1U, 2U, 4U, 8U}) {
    for (const Transform transform :
         {Transform::none, Transform::rotate, Transform::delta, Transform::delta2}) {
      parts.push_back(join({Data(width - 1, 1), signal(std::size_t{400} * width + 3, width, 1)}));
      options.push_back({.level = 9, .width = width, .transform = transform});
    }
  }
  return {"shapes", join(parts), [=] {
            Data archive;
            for (std::size_t i = 0; i < parts.size(); ++i) {
              append(archive, view(pack(parts[i], options[i])));
            }
            return archive;
          }};
}

/// The same wide alphabet, with other favourites from one part to the next.
inline Data drifting() {
  Data data = skewed(12 * kKiB, 200, Skew::zipf, 1);
  for (std::size_t i = 0; i < data.size(); i += 3) {
    data[i] = static_cast<std::uint8_t>(i / (4 * kKiB));
  }
  return join({data, signal(4 * kKiB, 1, 1)});
}

/// A frame for each part.
inline GoldenCase frames(std::string name, const std::vector<Data>& parts, int level) {
  return {std::move(name), join(parts), [=] {
            Data archive;
            for (const Data& part : parts) append(archive, view(pack(part, {.level = level})));
            return archive;
          }};
}

inline GoldenCase corners(std::string name, BlockSpec (*any_block)(Random&), std::size_t count,
                          std::size_t largest_body) {
  return {std::move(name), std::nullopt, [=] {
            Random random(2);
            std::vector<BlockSpec> blocks(count);
            for (BlockSpec& block : blocks) {
              while (block.body.empty() || block.body.size() > largest_body)
                block = any_block(random);
            }
            return build_archive(blocks);
          }};
}

/// Each entry is used twice, in order. Predicted, the entries and the indexes are then a few runs.
inline BlockSpec counting_dictionary(std::size_t entry_count, std::size_t value_size) {
  const std::size_t index_size = entry_count <= 256 ? 1 : 2;
  std::vector<std::uint64_t> counter(entry_count);
  std::iota(counter.begin(), counter.end(), 0);
  ListSpec entries{
      .map = ListMap::step,
      .integers = joined_numbers(counter, index_size),
      .records = {{{reference::Predictor::left},
                   {reference::Predictor::left, reference::Link::carry_from_before}}},
      .integer_size = index_size,
      .scale = {.base = 12345, .step = 0x0102030405060709U >> (64 - 8 * value_size) | 1}};
  entries.records.rules.resize(index_size);
  ListSpec list = dictionary_of(entry_count, entries, join({entries.integers, entries.integers}));
  list.records = entries.records;
  const Shaped shaped = as_columns({2 * entry_count, {{value_size, list}}});
  SegmentSpecs runs;
  for (const std::uint8_t byte : shaped.sequence) {
    if (runs.empty() || runs.back().bytes.back() != byte) runs.push_back({kRun, {}});
    runs.back().bytes.push_back(byte);
  }
  return block_of(shaped, runs, 0);
}

inline Data column_limits() {
  std::vector<BlockSpec> blocks;
  for (const std::size_t value_size : {2U, 4U, 8U}) {
    for (const std::size_t entry_count : {256U, 257U, 65536U}) {
      blocks.push_back(counting_dictionary(entry_count, value_size));
    }
  }
  Random random(3);
  blocks.push_back(stored_block(random_columns(9, std::vector<std::size_t>(64, 4), random)));
  const ListSpec most_places{
      .map = ListMap::decimals, .integers = noise(80), .integer_size = 8, .scale = {.places = 15}};
  blocks.push_back(stored_block(as_columns({10, {{8, most_places}}})));
  return build_archive(blocks);
}

inline std::vector<GoldenCase> golden_cases() {
  const std::vector<Data> flushed{text(300), Data(70000, 'a'), noise(10)};
  return {
      encoded("empty", {}, {}),
      encoded("text-plain", text(3000), {}),
      encoded("text-lanes64", text(9000), {.level = 1}),
      encoded("skewed-lanes256", skewed(66000, 40, Skew::geometric, 1), {.level = 1}),
      encoded("weights", weights(20001, 2), {}),
      encoded("drifting", drifting(), {.level = 9, .width = 1, .transform = Transform::none}),
      encoded("whole-file", fibonacci(18), whole_input_of(fibonacci(18))),
      encoded("full-blocks", Data(2 * kMiB + 5, 0xee), {}),
      {"flushed", join(flushed), [=] { return pack_blocks(flushed); }},
      every_shape(),
      built("kinds-plain", 0),
      built("kinds-lanes64", 64),
      built("kinds-lanes256", 256),
      frames("sparse", {mostly(0, 9000, 3), mostly(0x80, 70001, 60)}, 0),
      frames("samples", {waves(3000, 3, 2), waves(700, 2, 12, Order::big), small_integers(3000, 8)},
             0),
      frames("rows", {terrain(150, 40, 2, Order::big), photo(100, 40)}, 9),
      frames("structs", {join({text(5), structs(1500), text(7)})}, 9),
      frames("decimals",
             {decimals_with_oddities(2001, 8), decimals_with_oddities(2001, 4, Order::big),
              decimals(1000, 8, 9, Order::big), decimals(1000, 4, 0)},
             0),
      frames("full-grid", {terrain(1024, 200, 4), waves(45000, 2, 1)}, 0),
      corners("corners", random_block, 160, 600),
      frames("steps", {timestamps(4000), timestamps(3000, Order::big), volumes(1000)}, 9),
      frames("dictionaries",
             {scaled_grid(100, 40, 8), scaled_grid(100, 60, 4, Order::big), tokens(9000, 4, 10)},
             9),
      frames("repeats",
             {categories(9000, 8), labels(200, 100, 1), labels(200, 100, 2), labels(200, 100, 4)},
             9),
      encoded("trades", join({letters(5), trades(1500), letters(7)}), {.level = 9}),
      frames("full-labels", {labels(1024, 300, 4), timestamps(70000)}, 0),
      corners("column-corners", random_columns_block, 120, 1200),
      {"column-limits", std::nullopt, column_limits}};
}

}  // namespace huff::test
