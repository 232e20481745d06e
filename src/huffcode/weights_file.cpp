#include "huffcode/weights_file.hpp"

#include <algorithm>
#include <array>

#include "huffcode/fields.hpp"
#include "huffcode/weight_list.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

using Fields = std::vector<std::string>;

struct Line {
  std::string text;
  std::uint64_t number = 0;
};

/// Skips blank lines, and a spreadsheet's empty rows.
bool read_row(Source& source, Line& line) {
  while (source.read_line(line.text)) {
    line.number = source.line_number();
    if (trimmed(line.text).find_first_not_of(",; \t") != std::string_view::npos) return true;
  }
  return false;
}

bool is_weight_heading(std::string_view field) {
  constexpr std::array<std::string_view, 4> kStarts{"weight", "count", "freq", "prob"};
  std::string lower(trimmed(field));
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower == "p" || lower == "w" || lower == "f" || lower == "n" ||
         std::ranges::any_of(kStarts,
                             [&](std::string_view start) { return lower.starts_with(start); });
}

/// A first row such as `A x` is more likely a mistake than a heading, and must not vanish.
bool is_heading(const Fields& fields) {
  if (fields.empty() || std::ranges::any_of(fields, looks_like_number)) return false;
  if (std::ranges::any_of(fields, is_weight_heading)) return true;
  return std::ranges::all_of(fields, [](std::string_view field) {
    const bool has_digit = field.find_first_of("0123456789") != std::string_view::npos;
    if (!field.empty()) text::take_character(field);
    return !field.empty() && !has_digit;
  });
}

class WeightsReader {
 public:
  explicit WeightsReader(Source& source) : source_(source), weights_(source) {}

  Alphabet read() {
    Line line;
    if (!read_first_row(line)) return weights_.finish();
    Line next;
    const bool has_next = read_row(source_, next);
    choose_columns(split_fields(line.text, separator_), has_next);
    add_row(line);
    for (bool more = has_next; more; more = read_row(source_, next)) add_row(next);
    return weights_.finish();
  }

 private:
  /// Finds the separator, and passes over a heading.
  bool read_first_row(Line& line) {
    if (!read_row(source_, line)) return false;
    const bool is_excel_hint = line.text.size() == 5 && line.text.starts_with("sep=");
    if (is_excel_hint && !read_row(source_, line)) return false;
    separator_ = find_separator(line);
    const Fields fields = split_fields(line.text, separator_);
    if (!is_heading(fields)) return true;
    heading_ = fields;
    if (read_row(source_, line)) return true;
    if (std::ranges::none_of(heading_, is_weight_heading)) source_.fail(1, "there are no weights");
    return false;
  }

  [[nodiscard]] char find_separator(const Line& line) const {
    for (const char separator : {'\t', ';', ','}) {
      const Fields fields = split_fields(line.text, separator);
      if (fields.empty() || fields[0].empty()) continue;
      if (fields.size() == 1 && !(separator != '\t' && trimmed(line.text).ends_with(separator))) {
        continue;
      }
      const Fields words = split_fields(line.text, kSpaces);
      if (separator == ',' && words.size() == 2 && !words[0].ends_with(',') &&
          !words[0].starts_with('"') && looks_like_number(words[1]) && words[1].find(',') > 0 &&
          words[1].find(',') != std::string::npos) {
        source_.fail(
            line.number,
            cited(line.text) + " is ambiguous; use a decimal point, or put the symbol in quotes");
      }
      return separator;
    }
    return kSpaces;
  }

  void choose_columns(const Fields& first, bool has_more_rows) {
    const bool all_numbers = std::ranges::all_of(first, looks_like_number);
    if (heading_.size() > 2 && first.size() > 2) {
      const auto named =
          std::ranges::find_if(heading_.begin() + 1, heading_.end(), is_weight_heading);
      if (named == heading_.end()) {
        source_.fail("no column is headed weight, count, frequency or probability");
      }
      weight_column_ = static_cast<std::size_t>(named - heading_.begin());
      column_count_ = heading_.size();
    } else if (heading_.size() == 2 && is_weight_heading(heading_[0]) &&
               !is_weight_heading(heading_[1]) && !first.empty() && looks_like_number(first[0])) {
      std::swap(symbol_column_, weight_column_);
    } else if (all_numbers && (first.size() != 2 || (!has_more_rows && heading_.size() < 2))) {
      weights_alone_ = true;
      column_count_ = first.size();
    }
  }

  void add_row(const Line& line) {
    // Spreadsheets separate by semicolons where the comma is the decimal mark.
    auto comma =
        separator_ == ';' ? WeightList::DecimalComma::likely : WeightList::DecimalComma::allowed;
    if (separator_ == ',') comma = WeightList::DecimalComma::refused;
    Fields fields = split_fields(line.text, separator_);
    if (weights_alone_) {
      if (column_count_ == 1 && fields.size() > 1) {
        source_.fail(line.number,
                     "expected one weight, as on the lines before, but found " + cited(line.text));
      }
      for (const std::string& field : fields) weights_.add({}, trimmed(field), line.number, comma);
      return;
    }
    if (fields.size() <= std::max(symbol_column_, weight_column_) ||
        fields.size() > column_count_ || fields[symbol_column_].empty()) {
      source_.fail(line.number, "expected a symbol and a weight, but found " + cited(line.text));
    }
    weights_.add(std::move(fields[symbol_column_]), trimmed(fields[weight_column_]), line.number,
                 comma);
  }

  Source& source_;
  WeightList weights_;
  char separator_ = kSpaces;
  Fields heading_;
  bool weights_alone_ = false;
  std::size_t symbol_column_ = 0;
  std::size_t weight_column_ = 1;
  std::size_t column_count_ = 2;
};

}  // namespace

Alphabet read_weights(Source& source) { return WeightsReader(source).read(); }

}  // namespace huff::teach
