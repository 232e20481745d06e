#include <huff/huff.h>
#include <unistd.h>

#include <iostream>

#include "huffcode/message.hpp"
#include "huffcode/options.hpp"
#include "huffcode/views.hpp"
#include "huffcode/weights_file.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

Source open(const Operand& operand, const char* flag, SymbolKind symbols) {
  Source source = operand.text ? Source::from_text(*operand.text, flag)
                               : Source::from_file(operand.file.value_or("-"));
  if (symbols == SymbolKind::bytes) source.decode_as(Decoding::bytes);
  return source;
}

/// Keeps the symbols in `kept` too, if that is given.
Alphabet count_text(Source& input, SymbolKind kind, std::u32string* kept) {
  Counter counter(kind);
  input.for_each_symbol([&](char32_t symbol) {
    counter.add(symbol);
    if (kept != nullptr) *kept += symbol;
  });
  return counter.alphabet();
}

void write_encoded(const Code& code, const Options& options, const Source& input,
                   std::u32string_view own_text) {
  MessageEncoder encoder(code);
  if (options.encodes_its_text()) {
    encoder.add(own_text, input);
    std::cout << encoder.finish(input) << '\n';
    return;
  }
  Source message = open(options.message, "--message", options.symbols);
  message.for_each_symbol([&](char32_t symbol) { encoder.add({&symbol, 1}, message); });
  std::cout << encoder.finish(message) << '\n';
}

void write_decoded(const Code& code, const Options& options) {
  Source bits = open(options.message, "--message", SymbolKind::characters);
  const std::string message = decode_message(code, bits);
  if (isatty(STDOUT_FILENO) == 0) {
    std::cout << message << (options.symbols == SymbolKind::bytes ? "" : "\n");
    return;
  }
  // A terminal would obey control characters.
  for (std::size_t start = 0; start <= message.size();) {
    const std::size_t end = std::min(message.find('\n', start), message.size());
    std::cout << text::escaped(std::string_view(message).substr(start, end - start)) << '\n';
    start = end + 1;
  }
}

void show_code(const Options& options) {
  Source input = open(options.input, "--text", options.symbols);
  if (options.command == Command::judge) return options.judge(input, std::cout);

  std::u32string own_text;
  const Code code(options.is_weights ? read_weights(input)
                                     : count_text(input, options.symbols,
                                                  options.encodes_its_text() ? &own_text : nullptr),
                  options.rule, options.numbering, input);
  switch (options.format) {
    case Format::csv: return write_table_csv(code, std::cout);
    case Format::json: return write_table_json(code, std::cout);
    case Format::dot: return write_tree_dot(code, std::cout);
    case Format::text: break;
  }
  switch (options.command) {
    case Command::steps: return write_steps(code, input, std::cout);
    case Command::tree: return write_tree_text(code, std::cout);
    case Command::encode: return write_encoded(code, options, input, own_text);
    case Command::decode: return write_decoded(code, options);
    case Command::ratio: return write_ratio(code.totals(), input, std::cout);
    default: return write_table_text(code, std::cout);
  }
}

}  // namespace
}  // namespace huff::teach

int main(int argc, char** argv) try {
  using namespace huff::teach;
  std::ios::sync_with_stdio(false);
  const Options options = parse_options(std::span(argv + 1, argv + argc));
  if (options.command == Command::help) {
    std::cout << help_text();
  } else if (options.command == Command::version) {
    std::cout << "huffcode " HUFF_VERSION "\n";
  } else {
    show_code(options);
  }
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
  return 0;
} catch (const huff::text::UsageError& error) {
  std::cerr << "huffcode: " << huff::text::escaped(error.what())
            << " (huffcode -h shows the usage)\n";
  return huff::text::kExitUsage;
} catch (const std::exception& error) {
  std::cerr << "huffcode: " << huff::text::escaped(error.what()) << '\n';
  return huff::text::kExitFailure;
}
