#include <algorithm>

#include "huffcode/views.hpp"
#include "text/columns.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

constexpr int kExactDecimals = 12;
constexpr int kReadableDecimals = 4;

struct TableRow {
  std::string name;
  core::Weight weight = 0;
  std::string_view bits;
};

/// In order of their symbols. Copying them into that order is much quicker, for a million, than
/// following an index to each part.
std::vector<TableRow> rows_of(const Code& code) {
  const Alphabet& alphabet = code.alphabet();
  std::vector<std::pair<std::uint32_t, std::uint32_t>> order;
  for (std::uint32_t i = 0; i < alphabet.size(); ++i) {
    order.emplace_back(alphabet.leaves[i].symbol, i);
  }
  std::ranges::sort(order);
  std::vector<TableRow> rows;
  rows.reserve(order.size());
  for (const auto& [symbol, i] : order) {
    rows.push_back({alphabet.names[i], alphabet.leaves[i].weight, code.bits(i)});
  }
  return rows;
}

std::string csv_symbol(const std::string& name) {
  std::string shown = shown_name(name);
  // A spreadsheet would run these as formulas.
  if (std::string_view("=+-@").find(shown[0]) != std::string_view::npos) shown = quoted_name(name);
  if (shown.find_first_of(",;\"") == std::string::npos) return shown;
  std::string field = "\"";
  for (const char c : shown) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

std::string json_symbol(const std::string& name, SymbolKind kind) {
  if (kind == SymbolKind::bytes) return std::to_string(static_cast<unsigned char>(name[0]));
  return text::json_string(name);
}

std::string json_number(std::optional<long double> value) {
  return value ? text::decimal(*value, kExactDecimals) : "null";
}

}  // namespace

void write_table_text(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  const std::vector<TableRow> rows = rows_of(code);
  text::write_columns(out, "lrlr", {"symbol", "count", "code", "length"}, rows.size(),
                      [&](std::size_t i, text::Row& row) {
                        row[0] = shown_name(rows[i].name);
                        row[1] = alphabet.number(rows[i].weight);
                        row[2] = rows[i].bits;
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
  for (const TableRow& row : rows_of(code)) {
    out << csv_symbol(row.name) << ',' << alphabet.number(row.weight) << ",\"" << row.bits << "\","
        << row.bits.size() << '\n';
  }
}

void write_table_json(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  out << "{\n  \"symbols\": [";
  const char* separator = "\n";
  for (const TableRow& row : rows_of(code)) {
    out << separator << R"(    {"symbol": )" << json_symbol(row.name, alphabet.kind)
        << R"(, "count": )" << alphabet.number(row.weight) << R"(, "code": ")" << row.bits
        << R"(", "length": )" << row.bits.size() << '}';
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
  if (!totals.ratio) {
    source.fail("there is no ratio, since the input is empty or all its weights are 0");
  }
  out << text::decimal(*totals.ratio, kExactDecimals) << '\n';
}

}  // namespace huff::teach
