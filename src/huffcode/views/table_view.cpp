#include <algorithm>

#include "huffcode/codes/totals.hpp"
#include "huffcode/views/views.hpp"
#include "text/columns.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

constexpr int kExactDecimals = 12;
constexpr int kReadableDecimals = 4;

struct TableRow {
  std::string name;
  Weight weight = 0;
  std::string_view word;
};

/// Copying them into their order is much quicker, for a million, than following an index to each
/// part.
std::vector<TableRow> rows_of(const Code& code, RowOrder order) {
  const Alphabet& alphabet = code.alphabet();
  std::vector<std::pair<std::uint32_t, std::uint32_t>> keys;
  for (std::uint32_t i = 0; i < alphabet.size(); ++i) {
    keys.emplace_back(alphabet.leaves[i].symbol, i);
  }
  if (order != RowOrder::input) std::ranges::sort(keys);
  std::vector<TableRow> rows;
  rows.reserve(keys.size());
  for (const auto& [symbol, i] : keys) {
    rows.push_back({alphabet.names[i], alphabet.leaves[i].weight, code.word(i)});
  }
  if (order == RowOrder::symbol || order == RowOrder::input) return rows;
  std::ranges::stable_sort(rows, [order](const TableRow& a, const TableRow& b) {
    if (order == RowOrder::weight) return a.weight > b.weight;
    return order == RowOrder::length ? a.word.size() < b.word.size() : a.word < b.word;
  });
  return rows;
}

std::string csv_symbol(const std::string& name) {
  std::string shown = shown_name(name);
  // A spreadsheet would run these as formulas.
  if (std::string_view("=+-@").find(shown[0]) != std::string_view::npos) shown = quoted_name(name);
  const auto needs_quotes = [](char c) { return c == ',' || c == ';' || c == '"'; };
  if (std::ranges::none_of(shown, needs_quotes)) return shown;
  std::string field = "\"";
  for (const char c : shown) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

/// What the code saves against 8 bits a symbol, which can be less than nothing.
template <class Show>
std::string bits_saved(Weight eight_bit_cost, Weight cost, const Show& show) {
  return eight_bit_cost < cost ? '-' + show(cost - eight_bit_cost) : show(eight_bit_cost - cost);
}

void write_totals_text(const Code& code, std::ostream& out) {
  constexpr std::size_t kLabelWidth = 19;
  const auto line = [&](std::string label, const std::string& value) {
    label.resize(std::max(kLabelWidth, label.size() + 2), ' ');
    out << label << value << '\n';
  };
  const auto readable = [](long double value) { return text::decimal(value, kReadableDecimals); };
  const auto percent = [](long double share) { return text::decimal(100 * share, 2) + '%'; };

  const Alphabet& alphabet = code.alphabet();
  const Totals totals = totals_of(code);
  const bool is_binary = code.tree().radix() == 2;
  const std::string digits = is_binary ? "bits" : "digits";
  if (alphabet.has_weights) {
    line("total " + digits, alphabet.unit.shown(totals.cost));
    line(is_binary ? "fixed-length bits" : "at fixed length",
         alphabet.unit.shown(totals.fixed_cost) + " (" + std::to_string(totals.fixed_length) +
             (alphabet.block == 1 ? " per symbol)" : " per block)"));
  }
  if (const std::optional<Averages>& averages = totals.averages) {
    line("average length", readable(averages->length));
    if (alphabet.block > 1) {
      line("per source symbol", readable(averages->length_per_source_symbol) + ' ' + digits);
    }
    line("entropy", readable(averages->entropy) + (is_binary ? "" : " bits"));
    line("ratio", readable(averages->ratio) + " (against " +
                      (alphabet.text && alphabet.text->symbols > 0
                           ? "the text's " + Unit().decimal(alphabet.text->bits) + " bits)"
                           : "the fixed-length code)"));
    line("space saved", percent(averages->space_saved));
    line("efficiency", percent(averages->efficiency));
    line("length variance", readable(averages->variance));
  }
  if (alphabet.size() == 0) return;
  if (const std::optional<Weight>& plain = totals.eight_bit_cost) {
    const auto shown = [&](Weight bits) { return alphabet.unit.shown(bits); };
    std::string saved = bits_saved(*plain, totals.cost, shown);
    if (*plain > 0) {
      const auto share = static_cast<long double>(totals.cost) / static_cast<long double>(*plain);
      saved += " (" + percent(1 - share) + ')';
    }
    line("8-bit size", shown(*plain));
    line("bits saved", saved);
  }
  // Scripts find these two by counting from the end.
  line("longest code", std::to_string(totals.longest));
  line("shortest code", std::to_string(totals.shortest));
}

void write_totals_json(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  const Totals totals = totals_of(code);
  const auto member = [&](const char* key, bool is_known, const std::string& value) {
    out << ",\n  \"" << key << "\": " << (is_known ? value : "null");
  };
  const Averages averages = totals.averages.value_or(Averages{});
  const auto average = [&](const char* key, long double value) {
    member(key, totals.averages.has_value(), text::decimal(value, kExactDecimals));
  };
  member("total_bits", alphabet.has_weights, alphabet.unit.decimal(totals.cost));
  member("fixed_length_bits", alphabet.has_weights, alphabet.unit.decimal(totals.fixed_cost));
  average("average_length", averages.length);
  average("entropy", averages.entropy);
  average("ratio", averages.ratio);
  average("space_saved", averages.space_saved);
  average("efficiency", averages.efficiency);
  average("length_variance", averages.variance);
  average("bits_per_source_symbol", averages.length_per_source_symbol);
  member("longest_code", alphabet.size() > 0, std::to_string(totals.longest));
  member("shortest_code", alphabet.size() > 0, std::to_string(totals.shortest));
  member("radix", true, std::to_string(code.tree().radix()));
  if (!alphabet.has_weights || alphabet.text) return;
  const Weight plain = totals.eight_bit_cost.value_or(0);
  const auto decimal = [&](Weight bits) { return alphabet.unit.decimal(bits); };
  member("eight_bit_size", totals.eight_bit_cost.has_value(), decimal(plain));
  member("bits_saved", totals.eight_bit_cost.has_value(), bits_saved(plain, totals.cost, decimal));
}

}  // namespace

std::string json_symbol(const std::string& name, const Alphabet& alphabet) {
  if (alphabet.kind != SymbolKind::bytes || (alphabet.eof && name == kEofName)) {
    return is_plain_ascii(name) ? '"' + name + '"' : text::json_string(name);
  }
  std::string numbers;
  for (const char byte : name) {
    numbers += (numbers.empty() ? "" : ", ") + std::to_string(static_cast<unsigned char>(byte));
  }
  return alphabet.block == 1 && name.size() == 1 ? numbers : '[' + numbers + ']';
}

void write_table_text(const Code& code, RowOrder order, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  std::vector<TableRow> rows = rows_of(code, order);
  // Each row is filled twice, to measure it and to write it, so its text is made beforehand.
  std::vector<std::string> counts;
  counts.reserve(rows.size());
  for (TableRow& row : rows) {
    row.name = shown_name(row.name);
    counts.push_back(alphabet.unit.shown(row.weight));
  }
  const auto fill_row = [&](std::size_t i, text::Row& row) {
    auto cell = row.begin();
    *cell++ = rows[i].name;
    if (alphabet.has_weights) *cell++ = counts[i];
    *cell++ = rows[i].word;
    *cell = std::to_string(rows[i].word.size());
  };
  if (alphabet.has_weights) {
    text::write_columns(out, "lrlr", {"symbol", "count", "code", "length"}, rows.size(), fill_row);
  } else {
    text::write_columns(out, "llr", {"symbol", "code", "length"}, rows.size(), fill_row);
  }
  out << '\n';
  write_totals_text(code, out);
}

void write_table_csv(const Code& code, RowOrder order, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  out << "symbol,count,code,length\n";
  std::string line;
  for (const TableRow& row : rows_of(code, order)) {
    line.assign(csv_symbol(row.name)) += ',';
    if (alphabet.has_weights) line += alphabet.unit.decimal(row.weight);
    out << (line.append(",\"").append(row.word).append("\",").append(
                std::to_string(row.word.size())) += '\n');
  }
}

void write_table_json(const Code& code, RowOrder order, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  out << "{\n  \"symbols\": [";
  const char* separator = "\n";
  std::string line;
  for (const TableRow& row : rows_of(code, order)) {
    line.assign(separator).append(R"(    {"symbol": )").append(json_symbol(row.name, alphabet));
    line.append(R"(, "count": )");
    line.append(alphabet.has_weights ? alphabet.unit.decimal(row.weight) : "null");
    line.append(R"(, "code": ")").append(row.word);
    line.append(R"(", "length": )").append(std::to_string(row.word.size())) += '}';
    out << line;
    separator = ",\n";
  }
  out << "\n  ]";
  write_totals_json(code, out);
  out << "\n}\n";
}

void write_ratio(const Code& code, const Source& source, std::ostream& out) {
  const Totals totals = totals_of(code);
  if (!totals.averages) {
    source.fail("there is no ratio, since the input is empty or all its weights are 0");
  }
  out << text::decimal(totals.averages->ratio, kExactDecimals) << '\n';
}

}  // namespace huff::teach
