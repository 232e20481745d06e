#pragma once

#include "huffcode/code.hpp"
#include "huffcode/judges.hpp"

namespace huff::teach {

enum class Command { table, steps, tree, encode, decode, ratio, judge, help, version };
enum class Format { text, csv, json, dot };

/// An input, given as a file or on the command line itself.
struct Operand {
  std::optional<std::string> file;
  std::optional<std::string> text;

  [[nodiscard]] bool is_given() const { return file || text; }
  [[nodiscard]] bool is_standard_input() const { return !text && file.value_or("-") == "-"; }
};

struct Options {
  Command command = Command::help;
  Judge judge = nullptr;
  Operand input;
  Operand message;
  bool is_weights = false;
  SymbolKind symbols = SymbolKind::characters;
  core::TieRule rule = core::TieRule::least_symbol;
  Numbering numbering = Numbering::tree;
  Format format = Format::text;

  /// Whether the input is a text that is also the message.
  [[nodiscard]] bool encodes_its_text() const {
    return command == Command::encode && !is_weights && !message.is_given();
  }
};

/// Takes the arguments after the program's name. Throws text::UsageError.
Options parse_options(std::span<char*> arguments);

std::string_view help_text();

}  // namespace huff::teach
