#include "huffcode/input/code_file.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>
#include <utility>

#include "huffcode/input/number.hpp"
#include "text/escape.hpp"
#include "text/numbers.hpp"

namespace huff::teach {
namespace {

Alphabet symbols_of(std::span<const Entry> entries) {
  Alphabet alphabet;
  alphabet.has_weights = false;
  for (std::uint32_t i = 0; i < entries.size(); ++i) alphabet.leaves.push_back({0, i});
  name_symbols(entries, alphabet);
  return alphabet;
}

std::string over_length_limit() {
  return " is over the limit of " + std::to_string(kMaxCodeLength) + " digits";
}

unsigned radix_used(std::span<const Entry> entries) {
  std::uint64_t used = 0;
  for (const Entry& entry : entries) {
    for (const char digit : entry.value) {
      used |= std::uint64_t{1} << digit_value(static_cast<unsigned char>(digit));
    }
  }
  // A stray digit is more likely a slip, or a weight.
  const auto radix = static_cast<unsigned>(std::countr_one(used));
  return used >> radix == 0 && radix <= entries.size() ? std::max(radix, 2U) : 2;
}

std::string word_of(const Entry& entry, unsigned radix, const Source& source) {
  const std::string subject = "the codeword ";
  if (entry.value.size() > kMaxCodeLength) {
    source.fail(entry.line, subject + cited(entry.value) + over_length_limit());
  }
  std::string word(entry.value);
  for (char& digit : word) {
    const unsigned value = digit_value(static_cast<unsigned char>(digit));
    if (value >= radix) {
      source.fail(entry.line, subject + cited(entry.value) + " has the digit " + digit +
                                  ", but the radix is " + std::to_string(radix));
    }
    digit = kDigits[value];
  }
  return word;
}

/// A list is read as text, so there the byte '\xff' has become the character U+00FF.
void make_bytes(std::string& name) {
  std::string bytes;
  for (std::string_view rest = name; !rest.empty();) {
    const char32_t character = text::take_character(rest);
    if (character > 0xff) return;
    bytes += static_cast<char>(character);
  }
  name = std::move(bytes);
}

/// JSON has a byte as its number. Digits alone are numbers only if the input has none of them.
void read_byte_numbers(Alphabet& alphabet, const Alphabet* input) {
  std::vector<std::string> bytes = alphabet.names;
  bool has_long_number = false;
  bool is_in_input = input == nullptr;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (alphabet.eof == i) continue;
    const std::optional<std::uint32_t> byte = text::parse_whole<std::uint32_t>(bytes[i]);
    if (!byte || *byte > 0xff || bytes[i] != std::to_string(*byte)) return;
    has_long_number |= bytes[i].size() > 1;
    is_in_input = is_in_input || input->find(bytes[i]).has_value();
    bytes[i] = std::string(1, static_cast<char>(*byte));
  }
  if (has_long_number || !is_in_input) alphabet.names = std::move(bytes);
}

/// The code and the input need not write the space in the same way.
void match_space(Alphabet& alphabet, const Alphabet* input, Source& source) {
  const std::optional<std::size_t> space = alphabet.find_space();
  if (!space) return;
  std::string& name = alphabet.names[*space];
  const std::optional<std::size_t> in_input = input != nullptr ? input->find_space() : std::nullopt;
  const std::string wanted = in_input ? input->names[*in_input] : " ";
  if (alphabet.find(wanted) || (input != nullptr && input->find(name))) return;
  std::string written = std::exchange(name, wanted);
  alphabet.set_kind_by_names();
  if (alphabet.kind == SymbolKind::words && !in_input) {
    name = std::move(written);
  } else {
    source.note(0,
                cited(written) + " is taken as " + (wanted == " " ? "the space" : cited(wanted)));
  }
}

/// Books write the block 'a1 a2' as a1a2.
void restore_spaces_in_blocks(Alphabet& alphabet, const Alphabet& input) {
  std::unordered_map<std::string, const std::string*> blocks;
  for (const std::string& name : input.names) {
    std::string run_together = name;
    std::erase(run_together, ' ');
    if (!blocks.emplace(std::move(run_together), &name).second) return;
  }
  const auto is_known = [&](const std::string& name) { return blocks.contains(name); };
  if (!std::ranges::all_of(alphabet.names, is_known)) return;
  for (std::string& name : alphabet.names) name = *blocks[name];
}

}  // namespace

GivenCode read_code(Source& source, const LayoutChoice& choice, std::optional<unsigned> radix) {
  GivenCode code;
  const Quantity codewords{Quantity::Kind::codeword, radix.value_or(10)};
  read_list(source, codewords, choice, [&](Listing& listing, char /*separator*/) {
    code = {symbols_of(listing.entries), {}, radix ? *radix : radix_used(listing.entries)};
    code.has_symbols = listing.has_symbols();
    for (const Entry& entry : listing.entries) {
      code.words.push_back(word_of(entry, code.radix, source));
    }
    if (!radix && code.radix > 2) {
      listing.remarks.push_back(
          {0, "by its digits, the code is taken to have --radix " + std::to_string(code.radix)});
    }
  });
  if (code.words.empty()) source.fail("there are no codewords");
  return code;
}

void interpret_symbols(Alphabet& alphabet, const SymbolContext& context, Source& source) {
  const auto input_has = [&](std::string_view name) {
    return context.input != nullptr && context.input->find(name).has_value();
  };
  const bool is_numbered = context.block == 1 && alphabet.kind == SymbolKind::words &&
                           std::ranges::all_of(alphabet.names, is_whole_number);
  alphabet.block = context.block;
  if (context.block > 1 && context.input != nullptr && context.input->kind == SymbolKind::words) {
    restore_spaces_in_blocks(alphabet, *context.input);
  }
  if (context.has_eof || !input_has(kEofName)) alphabet.eof = alphabet.find(kEofName);
  if (context.has_eof && !alphabet.eof && context.input == nullptr) {
    source.fail("--eof needs a codeword for the symbol EOF");
  }

  match_space(alphabet, context.input, source);
  if (!is_numbered) alphabet.set_kind_by_names();

  if (alphabet.eof && !context.has_eof) {
    if (alphabet.kind == SymbolKind::words && context.input == nullptr) {
      alphabet.eof.reset();
    } else {
      source.note(0, "EOF is taken as the symbol that --eof adds");
    }
  }
  if (context.kind == SymbolKind::bytes) {
    std::ranges::for_each(alphabet.names, make_bytes);
    if (context.block == 1) read_byte_numbers(alphabet, context.input);
    alphabet.kind = SymbolKind::bytes;
  }
}

GivenLengths read_lengths(Source& source, LayoutChoice choice) {
  choice.numbers_can_be_symbols = false;
  GivenLengths given;
  read_list(source, {Quantity::Kind::length}, choice, [&](Listing& listing, char /*separator*/) {
    Alphabet all = symbols_of(listing.entries);
    given = {};
    given.alphabet.kind = all.kind;
    given.alphabet.has_weights = false;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const Entry& entry = listing.entries[i];
      if (!is_whole_number(entry.value)) {
        source.fail(entry.line, Quantity{Quantity::Kind::length}.why_not(entry.value));
      }
      const auto length = text::parse_whole<std::uint32_t>(entry.value).value_or(UINT32_MAX);
      if (length > kMaxCodeLength) {
        source.fail(entry.line, "the length " + cited(entry.value) + over_length_limit());
      }
      if (length == 0) continue;
      given.alphabet.names.push_back(std::move(all.names[i]));
      given.alphabet.leaves.push_back(all.leaves[i]);
      given.lengths.push_back(length);
    }
    if (const std::size_t unused = all.size() - given.lengths.size(); unused > 0) {
      listing.remarks.push_back(
          {0, "a length of 0 means no codeword, which leaves out " + counted(unused, "symbol")});
    }
  });
  return given;
}

}  // namespace huff::teach
