// What each golden archive holds, and how it was made. See README.md beside this file.
#pragma once

#include <functional>

#include "support/builder.hpp"
#include "support/coding.hpp"

namespace huff::test {

struct GoldenCase {
  std::string name;
  Data original;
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

inline std::vector<GoldenCase> golden_cases() {
  const std::vector<Data> flushed{text(300), Data(70000, 'a'), noise(10)};
  return {encoded("empty", {}, {}),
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
          built("kinds-lanes256", 256)};
}

}  // namespace huff::test
