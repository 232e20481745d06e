#include "text/command_line.hpp"

#include <algorithm>
#include <boost/program_options.hpp>
#include <map>

#include "text/system.hpp"

namespace huff::text {
namespace {

namespace po = boost::program_options;

/// The flags in one word, such as -dcT2. If the last one needs a value and `has_next`, it gets a
/// stand-in; if it needs none, the stand-in comes back as an operand.
///
/// Boost gets one word at a time, since its time is quadratic in their number, and never the real
/// next one, since it refuses a value that spells a flag.
std::vector<po::option> parse_word(const std::string& word, bool has_next,
                                   const po::options_description& description) {
  // Boost would take --=a for the operand a, and ---d for -d.
  if (word.starts_with("--=") || word.starts_with("---")) {
    throw UsageError("unrecognised option '" + word + "'");
  }
  // No abbreviations: a later flag would make some of them ambiguous, and break scripts.
  constexpr int kStyle =
      po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  std::vector<std::string> words{word};
  if (has_next) words.emplace_back("value");
  try {
    return po::command_line_parser(words).options(description).style(kStyle).run().options;
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

}  // namespace

std::vector<std::string> parse_command_line(std::span<char*> arguments,
                                            const std::vector<Flag>& flags) {
  po::options_description description;
  std::map<std::string, const Flag*> by_key;
  for (const Flag& flag : flags) {
    if (flag.takes_value) {
      description.add_options()(flag.names.c_str(), po::value<std::string>());
    } else {
      description.add_options()(flag.names.c_str(), "");
    }
    by_key[description.options().back()->key("")] = &flag;
  }

  std::vector<std::string> operands;
  const auto add_operand = [&](const std::string& word) {
    for (std::string& path : expand_wildcards(word)) operands.push_back(std::move(path));
  };
  for (auto next = arguments.begin(); next != arguments.end();) {
    const std::string word = *next++;
    if (word == "--") {
      std::for_each(next, arguments.end(), add_operand);
      break;
    }
    if (word.size() < 2 || word[0] != '-') {
      add_operand(word);
      continue;
    }
    const bool has_next = next != arguments.end();
    std::vector<po::option> options = parse_word(word, has_next, description);
    if (has_next && options.back().string_key.empty()) {
      options.pop_back();
    } else if (has_next) {
      options.back().value = {*next++};
    }
    for (const po::option& option : options) {
      by_key.at(option.string_key)->apply(option.value.empty() ? "" : option.value[0]);
    }
  }
  return operands;
}

}  // namespace huff::text
