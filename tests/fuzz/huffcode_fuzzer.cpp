// huffcode's parsers give a result or an InputError, and what it shows it can read back.
#include <algorithm>
#include <sstream>

#include "fuzz/fuzz.hpp"
#include "huffcode/judges.hpp"
#include "huffcode/message.hpp"
#include "huffcode/views.hpp"
#include "huffcode/weights_file.hpp"

namespace huff::teach {
namespace {

std::string csv_of(const Code& code) {
  std::ostringstream out;
  write_table_csv(code, out);
  return out.str();
}

void check_weights(Source& source, core::TieRule rule) {
  const Code code(read_weights(source), rule, Numbering::tree, source);
  std::ostringstream out;
  write_table_text(code, out);
  write_table_json(code, out);
  write_tree_dot(code, out);
  test::check(out.str().find('\x1b') == std::string::npos, "control characters are escaped");
  if (code.alphabet().size() == 0) return;

  try {
    Source bits = Source::from_text(std::string(code.bits(0)), "bits");
    test::check(decode_message(code, bits) == code.alphabet().names[0],
                "a code decodes to its symbol");
    Source csv = Source::from_text(csv_of(code), "csv");
    test::check(std::ranges::is_permutation(read_weights(csv).names, code.alphabet().names),
                "the CSV keeps each name");
  } catch (const InputError& error) {
    test::check(false, error.what());
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  const auto choice = input.ConsumeIntegralInRange<std::size_t>(0, 15);
  Source source = Source::from_text(input.ConsumeRemainingBytesAsString(), "input");
  try {
    std::ostringstream out;
    if (choice < kJudges.size()) {
      kJudges[choice].value(source, out);
    } else if (choice == kJudges.size()) {
      Source weights = Source::from_text("1 2 3 4 5", "weights");
      decode_message(
          Code(read_weights(weights), core::TieRule::least_symbol, Numbering::canonical, weights),
          source);
    } else {
      check_weights(source, static_cast<core::TieRule>(choice % 4));
    }
  } catch (const InputError& error) {
    test::check(std::string_view(error.what()).starts_with("input: "), "an error names its input");
  }
  return 0;
}

}  // namespace huff::teach
