#pragma once

#include <benchmark/benchmark.h>

#include <filesystem>

#include "codecs.hpp"

namespace huff::bench {

enum class Direction { encode, decode };

struct Case {
  std::filesystem::path file;
  Contender contender;
  Direction direction;
  /// Cuts the start of the file into pieces of this size; 0 takes it whole.
  std::size_t piece_size;
};

/// Times one case and checks its round trip. Returns false, and marks the result, if that fails.
bool measure(benchmark::State& state, const Case& timed);

}  // namespace huff::bench
