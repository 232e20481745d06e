#pragma once

#include <huff/types.hpp>

#include "text/command_line.hpp"

namespace huff::cli {

enum class Mode { compress, decompress, test, list, benchmark, help, version };
enum class Verbosity { quiet, normal, verbose };

struct ByteRange {
  std::uint64_t offset;
  std::optional<std::uint64_t> length;  ///< empty for "to the end"
};

inline constexpr std::string_view kStandardStream = "-";

inline constexpr std::array<text::Named<Transform>, 4> kTransformNames{{
    {"none", Transform::none},
    {"rotate", Transform::rotate},
    {"delta", Transform::delta},
    {"delta2", Transform::delta2},
}};

struct Options {
  Mode mode = Mode::compress;
  std::vector<std::string> files;  ///< never empty
  /// Empty to name each output after its input.
  std::optional<std::string> output;
  std::string suffix = ".huf";
  Verbosity verbosity = Verbosity::normal;
  bool force = false;
  bool remove_source = false;
  bool sync = true;
  bool recursive = false;
  bool json = false;

  EncodeOptions encode;
  bool whole_file = false;
  bool verify = false;

  DecodeOptions decode;
  std::optional<ByteRange> range;
  bool recover = false;

  [[nodiscard]] bool reads_archives() const {
    return mode == Mode::decompress || mode == Mode::test || mode == Mode::list;
  }
  [[nodiscard]] bool writes_output() const {
    return mode == Mode::compress || mode == Mode::decompress;
  }
};

/// Takes the arguments after the program's name. Throws text::UsageError.
Options parse_options(std::span<char*> arguments);

std::string_view help_text();

}  // namespace huff::cli
