#include "huffcode/commands.hpp"

#include <huff/huff.h>

#include <iostream>

#include "huffcode/codes/extension.hpp"
#include "huffcode/codes/message.hpp"
#include "huffcode/input/code_file.hpp"
#include "huffcode/input/counter.hpp"
#include "huffcode/input/number.hpp"
#include "huffcode/input/weights_file.hpp"
#include "text/escape.hpp"
#include "text/system.hpp"

namespace huff::teach {
namespace {

Source open_operand(const Operand& operand, const char* flag) {
  return operand.text ? Source::from_text(*operand.text, flag)
                      : Source::from_file(operand.file.value_or("-"));
}

void write_notes(Source& source) {
  for (const std::string& note : source.take_notes()) {
    std::cerr << "huffcode: note: " << text::escaped(note) << '\n';
  }
}

/// A terminal would obey control characters.
void write_symbols(std::string_view symbols, std::string_view end_in_a_file) {
  if (!text::standard_output_is_terminal()) {
    std::cout << symbols << end_in_a_file;
    return;
  }
  for (std::size_t start = 0; start <= symbols.size();) {
    const std::size_t end = std::min(symbols.find('\n', start), symbols.size());
    std::cout << text::escaped(symbols.substr(start, end - start)) << '\n';
    start = end + 1;
  }
}

/// For codewords that stand alone. A list has an order of its own, and a text has that of `table`.
SymbolOrder usual_order(const Alphabet& input) {
  return input.text ? SymbolOrder::sorted : SymbolOrder::as_listed;
}

std::string described(SymbolOrder order) {
  return order == SymbolOrder::sorted ? "the input's symbols in sorted order"
                                      : "the input's symbols in order of appearance";
}

/// Codewords that stand alone must not be called wrong if only their order is in doubt.
template <class Check>
Verdict check_in_either_order(const GivenCode& code, const Alphabet& input, const Source& file,
                              const Check& check) {
  Verdict verdict = check(code);
  if (verdict.is_optimal.value_or(true) || code.has_symbols || code.words.size() != input.size())
    return verdict;
  const bool was_as_listed =
      needs_symbols_of(input, code) && usual_order(input) == SymbolOrder::as_listed;
  const SymbolOrder order = was_as_listed ? SymbolOrder::sorted : SymbolOrder::as_listed;
  GivenCode other = code;
  take_symbols(other, input, order, file);
  if (!check(other).is_optimal.value_or(false)) return verdict;
  file.fail("the codewords are optimal only if they are for " + described(order) +
            "; write each symbol before its codeword");
}

/// Every command that has a code: gets it from the input or from --code, and shows or uses it.
class CodeCommand {
 public:
  explicit CodeCommand(const Options& options)
      : options_(options),
        input_(options.reads_input() ? open_operand(options.input, "--text")
                                     : Source::from_text("", "")) {}

  int run() {
    if (options_.command == Command::check) return check();
    if (options_.command == Command::steps) {
      write_steps(read_input(), options_.convention, input_, std::cout);
    } else if (options_.code.is_given()) {
      Source file = open_operand(options_.code, "--code");
      show(given_code(file), file);
    } else if (options_.input_kind == InputKind::lengths) {
      show(canonical_code(read_input_lengths(), options_.convention.radix, input_), input_);
    } else {
      show(Code(read_input(), options_.convention, input_), input_);
    }
    return 0;
  }

 private:
  void prepare_text(Source& text) const {
    if (options_.symbols == SymbolKind::bytes) text.decode_as(Decoding::bytes);
    if (options_.input_kind == InputKind::text) text.offer_bytes();
  }

  Alphabet read_input() {
    Alphabet alphabet;
    if (options_.input_kind == InputKind::weights) {
      alphabet = read_weights(input_, {options_.layout, options_.columns});
      write_notes(input_);
      const std::size_t most =
          options_.command == Command::steps ? kMaxSymbolsForSteps : kMaxSymbols;
      if (options_.block > 1) {
        before_blocks_ = std::move(alphabet);
        alphabet = in_blocks(*before_blocks_, options_.block, input_, most);
      }
    } else {
      alphabet = read_text();
    }
    if (options_.has_eof) add_eof(alphabet, input_);
    return alphabet;
  }

  Alphabet read_text() {
    prepare_text(input_);
    const auto note_weights = [&] {
      if (options_.encodes_its_text() || !starts_like_weights(input_)) return;
      input_.note(0,
                  "this is read as a text, but looks like a list of weights; -w reads it as that");
      write_notes(input_);
    };
    try {
      Alphabet alphabet = count_text(input_, options_.symbols, options_.block,
                                     options_.encodes_its_text() ? &own_text_ : nullptr);
      note_weights();
      return alphabet;
    } catch (const InputError&) {
      note_weights();  // which can be in Windows-1252
      throw;
    }
  }

  GivenLengths read_input_lengths() {
    GivenLengths lengths = read_lengths(input_, {options_.layout, options_.columns});
    write_notes(input_);
    return lengths;
  }

  GivenCode read_code_file(Source& file, const Alphabet* input) const {
    // --layout and --columns are about the input if that is a list.
    LayoutChoice choice = options_.input_kind == InputKind::text
                              ? LayoutChoice{options_.layout, options_.columns}
                              : LayoutChoice{.is_open = false};
    choice.numbers_can_be_symbols =
        input != nullptr && std::ranges::all_of(input->names, is_whole_number);
    GivenCode code = read_code(
        file, choice, options_.has_radix ? std::optional(options_.convention.radix) : std::nullopt);
    if (input != nullptr && has_codewords_for_symbols(code, *input)) {
      file.fail("the first column looks like codewords too; write one codeword on each line");
    }
    if (input != nullptr && needs_symbols_of(*input, code)) {
      write_notes(file);  // they can explain why the codewords are too many
      take_symbols(code, *input, usual_order(*input), file);
      file.note(0, "the codewords have no symbols, so they are taken for " +
                       described(usual_order(*input)));
    } else {
      interpret_symbols(code.alphabet, {options_.symbols, options_.block, options_.has_eof, input},
                        file);
    }
    write_notes(file);
    return code;
  }

  /// Reads the code, and gives `input` the EOF that the code has.
  GivenCode read_code_for(Source& file, Alphabet& input) const {
    GivenCode code = read_code_file(file, &input);
    if (code.alphabet.eof && !input.eof && input.size() > 0) add_eof(input, input_);
    return code;
  }

  Code given_code(Source& file) {
    if (!options_.reads_input()) return prefix_code(read_code_file(file, nullptr), file);
    Alphabet input = read_input();
    GivenCode code = read_code_for(file, input);
    take_weights(code, input, file);
    return prefix_code(std::move(code), file);
  }

  int check() {
    Source file = open_operand(options_.code, "--code");
    GivenCode code;
    Verdict verdict;
    std::vector<std::string> flags = input_flags(options_);
    if (options_.input_kind == InputKind::lengths) {
      const GivenLengths lengths = read_input_lengths();
      code = read_code_file(file, &lengths.alphabet);
      const Code canonical = canonical_code(lengths, code.radix, input_);
      verdict = check_in_either_order(code, lengths.alphabet, file, [&](const GivenCode& given) {
        return check_lengths(given, canonical);
      });
    } else {
      Alphabet input = read_input();
      code = read_code_for(file, input);
      verdict = check_in_either_order(code, input, file, [&](const GivenCode& given) {
        return check_code(given, input, options_.convention, file);
      });
      if (input.eof) flags.emplace_back("--eof");
    }
    if (verdict.flags) verdict.flags->insert(verdict.flags->begin(), flags.begin(), flags.end());
    (options_.format == Format::json ? write_verdict_json : write_verdict_text)(verdict, code,
                                                                                std::cout);
    return verdict.is_optimal.value_or(false) ? 0 : text::kExitFailure;
  }

  void show(const Code& code, const Source& origin) const {
    switch (options_.format) {
      case Format::csv: return write_table_csv(code, options_.order, std::cout);
      case Format::json: return write_table_json(code, options_.order, std::cout);
      case Format::dot: return write_tree_dot(code, std::cout);
      case Format::preorder:
      case Format::postorder: return write_header(code, origin);
      case Format::text: break;
    }
    switch (options_.command) {
      case Command::tree: return write_tree_text(code, std::cout);
      case Command::encode: return encode(code);
      case Command::decode: return decode(code);
      case Command::ratio: return write_ratio(code, input_, std::cout);
      default: return write_table_text(code, options_.order, std::cout);
    }
  }

  void write_header(const Code& code, const Source& origin) const {
    const HeaderStyle style{options_.format == Format::postorder, options_.is_leaf_one,
                            options_.has_spaces};
    const std::string header = tree_as_header(code, style, origin);
    if (!header.empty()) write_symbols(header, "\n");
  }

  void encode(const Code& code) const {
    MessageEncoder encoder(code, options_.has_spaces ? " " : "");
    if (options_.encodes_its_text()) {
      encoder.add(own_text_, input_);
      std::cout << encoder.finish(input_) << '\n';
      return;
    }
    Source message = open_operand(options_.message, "--message");
    prepare_text(message);
    const Alphabet& plain = before_blocks_ ? *before_blocks_ : code.alphabet();
    if (plain.block == 1 && !plain.text && (plain.kind == SymbolKind::words || plain.find("␣"))) {
      std::u32string whole;
      message.for_each_symbol([&](char32_t symbol) { whole += symbol; });
      encoder.add_whole(whole, plain, message);
      write_notes(message);
    } else {
      message.for_each_symbol([&](char32_t symbol) { encoder.add({&symbol, 1}, message); });
    }
    std::cout << encoder.finish(message) << '\n';
  }

  void decode(const Code& code) const {
    Source digits = open_operand(options_.message, "--message");
    write_symbols(decode_message(code, digits), options_.symbols == SymbolKind::bytes ? "" : "\n");
  }

  const Options& options_;
  Source input_;
  std::u32string own_text_;
  std::optional<Alphabet> before_blocks_;  // of weights
};

}  // namespace

int run_command(const Options& options) {
  if (options.command == Command::help) {
    std::cout << help_text();
  } else if (options.command == Command::version) {
    std::cout << "huffcode " HUFF_VERSION "\n";
  } else if (options.command == Command::judge) {
    Source input = open_operand(options.input, "--text");
    options.judge(input, std::cout);
  } else {
    return CodeCommand(options).run();
  }
  return 0;
}

}  // namespace huff::teach
