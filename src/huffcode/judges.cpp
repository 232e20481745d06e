#include "huffcode/judges.hpp"

#include <algorithm>

#include "huffcode/codes/message.hpp"
#include "huffcode/input/counter.hpp"
#include "huffcode/input/list.hpp"
#include "huffcode/input/weight_list.hpp"
#include "huffcode/views/views.hpp"
#include "text/escape.hpp"
#include "text/numbers.hpp"

namespace huff::teach {
namespace {

using core::TieRule;

std::uint64_t parse_n(std::string_view word, const Source& input) {
  const std::optional<std::uint64_t> n = text::parse_whole<std::uint64_t>(word);
  if (!n) {
    input.fail(input.line_number(), "N must be a whole number, but is " + cited(word));
  }
  return *n;
}

[[noreturn]] void fail_wrong_n(const Source& input, std::uint64_t n, const std::string& found) {
  input.fail(input.line_number(), "N is " + std::to_string(n) + ", but " + found);
}

/// The first line that is not blank.
std::string read_first_line(Source& input, const char* expected) {
  for (std::string line; input.read_line(line);) {
    if (!trimmed(line).empty()) return line;
  }
  input.fail(1, std::string("the input is empty; expected ") + expected);
}

/// Blank lines add nothing to the counts, so stray ones are harmless: N may or may not count them.
Alphabet count_lines(Source& input, std::uint64_t n) {
  Counter counter(SymbolKind::characters);
  std::uint64_t lines = 0;
  std::uint64_t lines_with_text = 0;
  for (std::string line; input.read_line(line); ++lines) {
    std::string_view rest = trimmed(line);
    if (!rest.empty() && ++lines_with_text > n) {
      fail_wrong_n(input, n, "there are more lines of text");
    }
    while (!rest.empty()) {
      if (const char32_t c = text::take_character(rest); !text::is_space(c)) counter.add(c);
    }
  }
  if (lines < n) fail_wrong_n(input, n, "the text ends after " + std::to_string(lines) + " lines");
  return counter.alphabet();
}

}  // namespace

void judge_calpoly(Source& input, std::ostream& out) {
  input.decode_as(Decoding::lenient);
  Counter counter(SymbolKind::characters);
  input.for_each_symbol([&](char32_t symbol) {
    if (symbol >= ' ' && symbol <= '~') counter.add(symbol);
  });
  const Code code(counter.alphabet(), Convention{TieRule::least_symbol}, input);
  const Alphabet& alphabet = code.alphabet();
  // The walk meets the leaves in the order of their codes as text.
  walk(code.tree(), [&](Code::Node node, std::string_view /*path*/) {
    if (!code.tree().is_leaf(node)) return;
    out << alphabet.names[node] << ' ' << code.word(node) << " ("
        << alphabet.unit.decimal(code.tree().weight(node)) << ")\n";
  });
}

void judge_nthu(Source& input, std::ostream& out) {
  const std::string first = read_first_line(input, "N,WORD");
  const std::uint64_t first_number = input.line_number();
  const std::size_t comma = first.find(',');
  if (comma == std::string::npos) {
    input.fail(first_number, "expected N,WORD, but found " + cited(first));
  }
  const std::uint64_t n = parse_n(trimmed(std::string_view(first).substr(0, comma)), input);
  std::u32string word;
  for (std::string_view rest = trimmed(std::string_view(first).substr(comma + 1)); !rest.empty();) {
    word += text::take_character(rest);
  }
  if (word.empty()) input.fail(first_number, "the word after the comma is missing");

  const Code code(count_lines(input, n), Convention{TieRule::first_seen}, input);
  MessageEncoder encoder(code);
  encoder.start_at(first_number);
  encoder.add(word, input);
  out << encoder.finish(input) << '\n';
}

void judge_ucmerced(Source& input, std::ostream& out) {
  std::optional<std::uint64_t> n;
  WeightList weights(input);
  std::string line = read_first_line(input, "N, then N frequencies");
  do {
    const Cells words = split_fields(line, kSpaces);
    for (const std::string_view word : words.list) {
      if (!n) {
        n = parse_n(word, input);
        if (*n > kMaxSymbols) {
          fail_wrong_n(input, *n, "the limit is " + std::to_string(kMaxSymbols) + " symbols");
        }
        continue;
      }
      if (weights.size() == *n) fail_wrong_n(input, *n, "there are more frequencies");
      weights.add(word, input.line_number());
    }
  } while (input.read_line(line));
  if (!n) input.fail(1, "expected N, then N frequencies");
  if (weights.size() < *n) {
    fail_wrong_n(input, *n,
                 "the input ends after " + std::to_string(weights.size()) + " frequencies");
  }

  Alphabet alphabet = weights.finish();
  number_symbols(alphabet);
  const Code code(std::move(alphabet), Convention{TieRule::left_child}, input);
  for (std::size_t i = 0; i < *n; ++i) out << code.word(i) << '\n';
}

void judge_codeabbey(Source& input, std::ostream& out) {
  Alphabet alphabet = count_text(input, SymbolKind::characters, 1, nullptr);
  alphabet.text->bits = 8 * alphabet.text->symbols;
  write_ratio(Code(std::move(alphabet), Convention{TieRule::newest_first}, input), input, out);
}

}  // namespace huff::teach
