#include "huffcode/views.hpp"
#include "text/columns.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

constexpr int kExactDecimals = 12;
constexpr int kReadableDecimals = 4;

std::string csv_symbol(const Alphabet& alphabet, std::size_t index) {
  std::string shown = alphabet.shown(index);
  // A spreadsheet would run these as formulas.
  if (std::string_view("=+-@").find(shown[0]) != std::string_view::npos)
    shown = quoted_name(alphabet.names[index]);
  if (shown.find_first_of(",;\"") == std::string::npos) return shown;
  std::string field = "\"";
  for (const char c : shown) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

std::string json_symbol(const Alphabet& alphabet, std::size_t index) {
  if (alphabet.kind == SymbolKind::bytes) return std::to_string(alphabet.leaves[index].symbol);
  return text::json_string(alphabet.names[index]);
}

std::string json_number(std::optional<long double> value) {
  return value ? text::decimal(*value, kExactDecimals) : "null";
}

}  // namespace

void write_table_text(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  const std::vector<Code::Node> order = code.symbols_in_order();
  text::write_columns(out, "lrlr", {"symbol", "count", "code", "length"}, order.size(),
                      [&](std::size_t i, text::Row& row) {
                        row[0] = alphabet.shown(order[i]);
                        row[1] = alphabet.number(alphabet.leaves[order[i]].weight);
                        row[2] = code.bits(order[i]);
                        row[3] = std::to_string(row[2].size());
                      });

  const Totals totals = code.totals();
  out << "\ntotal bits         " << alphabet.number(totals.code_bits) << "\nfixed-length bits  "
      << alphabet.number(totals.fixed_bits()) << " (" << totals.fixed_length << " per symbol)\n";
  if (!totals.ratio) return;
  out << "average length     " << text::decimal(*totals.average_length, kReadableDecimals)
      << "\nentropy            " << text::decimal(*totals.entropy, kReadableDecimals)
      << "\nratio              " << text::decimal(*totals.ratio, kReadableDecimals) << " (against "
      << (alphabet.original_bits
              ? "the text's " + alphabet.number(*alphabet.original_bits) + " bits"
              : "the fixed-length code")
      << ")\n";
}

void write_table_csv(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  out << "symbol,count,code,length\n";
  for (const Code::Node leaf : code.symbols_in_order()) {
    out << csv_symbol(alphabet, leaf) << ',' << alphabet.number(alphabet.leaves[leaf].weight)
        << ",\"" << code.bits(leaf) << "\"," << code.bits(leaf).size() << '\n';
  }
}

void write_table_json(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  out << "{\n  \"symbols\": [";
  const char* separator = "\n";
  for (const Code::Node leaf : code.symbols_in_order()) {
    out << separator << R"(    {"symbol": )" << json_symbol(alphabet, leaf) << R"(, "count": )"
        << alphabet.number(alphabet.leaves[leaf].weight) << R"(, "code": ")" << code.bits(leaf)
        << R"(", "length": )" << code.bits(leaf).size() << '}';
    separator = ",\n";
  }
  const Totals totals = code.totals();
  out << "\n  ],\n  \"total_bits\": " << alphabet.number(totals.code_bits)
      << ",\n  \"fixed_length_bits\": " << alphabet.number(totals.fixed_bits())
      << ",\n  \"average_length\": " << json_number(totals.average_length)
      << ",\n  \"entropy\": " << json_number(totals.entropy)
      << ",\n  \"ratio\": " << json_number(totals.ratio) << "\n}\n";
}

void write_ratio(const Totals& totals, const Source& source, std::ostream& out) {
  if (!totals.ratio)
    source.fail("there is no ratio, since the input is empty or all its weights are 0");
  out << text::decimal(*totals.ratio, kExactDecimals) << '\n';
}

}  // namespace huff::teach
