#include "text/command_line.hpp"

#include <boost/program_options.hpp>
#include <map>

namespace huff::text {

namespace po = boost::program_options;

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

  // No abbreviations: a later flag would make some of them ambiguous, and break scripts.
  constexpr int kStyle =
      po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  std::vector<po::option> options;
  try {
    const std::vector<std::string> words(arguments.begin(), arguments.end());
    options = po::command_line_parser(words).options(description).style(kStyle).run().options;
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }

  std::vector<std::string> operands;
  for (const po::option& option : options) {
    const std::string value = option.value.empty() ? "" : option.value[0];
    if (option.string_key.empty()) {
      operands.push_back(value);
    } else {
      by_key.at(option.string_key)->apply(value);
    }
  }
  return operands;
}

}  // namespace huff::text
