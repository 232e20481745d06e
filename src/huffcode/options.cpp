#include "huffcode/options.hpp"

namespace huff::teach {
namespace {

using core::TieRule;
using text::choose;
using text::Named;
using text::UsageError;

constexpr std::array<Named<Command>, 7> kCommands{{
    {"table", Command::table},
    {"steps", Command::steps},
    {"tree", Command::tree},
    {"encode", Command::encode},
    {"decode", Command::decode},
    {"ratio", Command::ratio},
    {"judge", Command::judge},
}};
constexpr std::array<Named<TieRule>, 4> kRules{{
    {"least-symbol", TieRule::least_symbol},
    {"first-seen", TieRule::first_seen},
    {"left-child", TieRule::left_child},
    {"newest-first", TieRule::newest_first},
}};
constexpr std::array<Named<Format>, 4> kFormats{
    {{"text", Format::text}, {"csv", Format::csv}, {"json", Format::json}, {"dot", Format::dot}}};
constexpr std::array<Named<SymbolKind>, 2> kSymbolKinds{
    {{"characters", SymbolKind::characters}, {"bytes", SymbolKind::bytes}}};

void check_combination(const Options& o, bool has_rule) {
  using text::refuse_if;
  const bool takes_message = o.command == Command::encode || o.command == Command::decode;
  const bool is_canonical = o.numbering == Numbering::canonical;
  refuse_if(o.input.file && o.input.text, "give either FILE or --text");
  refuse_if(o.message.file && o.message.text, "give either --message or --message-file");
  refuse_if(o.message.is_given() && !takes_message, "a message goes with encode or decode");
  refuse_if(
      takes_message && !o.encodes_its_text() && o.input.is_standard_input() &&
          o.message.is_standard_input(),
      "the code's input and the message cannot both be standard input; give FILE or --message");
  refuse_if((o.format == Format::csv || o.format == Format::json) && o.command != Command::table,
            "csv and json go with table");
  refuse_if(o.format == Format::dot && o.command != Command::tree, "dot goes with tree");
  refuse_if(o.is_weights && o.symbols == SymbolKind::bytes,
            "--symbols bytes goes with a text, not with --weights");
  refuse_if(is_canonical && o.command == Command::steps,
            "canonical codes are not made by joins, so they have no steps");
  refuse_if(o.command == Command::judge &&
                (has_rule || is_canonical || o.is_weights || o.symbols == SymbolKind::bytes),
            "a judge has its own rule and input format");
}

}  // namespace

Options parse_options(std::span<char*> arguments) {
  using Value = const std::string&;
  Options o;
  std::optional<Command> information;
  std::optional<TieRule> rule;
  const std::vector<text::Flag> flags{
      text::sets("help,h", information, {Command::help}),
      text::sets("version,V", information, {Command::version}),
      text::sets("weights,w", o.is_weights, true),
      text::sets("canonical", o.numbering, Numbering::canonical),
      {"rule,r", true, [&](Value v) { rule = choose("rule", v, kRules); }},
      {"format,f", true, [&](Value v) { o.format = choose("format", v, kFormats); }},
      {"symbols", true, [&](Value v) { o.symbols = choose("kind of symbols", v, kSymbolKinds); }},
      {"text,t", true, [&](Value v) { o.input.text = v; }},
      {"message,m", true, [&](Value v) { o.message.text = v; }},
      {"message-file", true, [&](Value v) { o.message.file = v; }},
  };
  const std::vector<std::string> operands = text::parse_command_line(arguments, flags);
  if (information) {
    o.command = *information;
    return o;
  }

  if (operands.empty()) throw UsageError("a command is missing");
  o.command = choose("command", operands[0], kCommands);
  std::size_t next = 1;
  if (o.command == Command::judge) {
    o.judge = choose("judge", operands.size() > next ? operands[next] : "", kJudges);
    ++next;
  }
  if (next < operands.size()) o.input.file = operands[next++];
  if (next < operands.size()) throw UsageError("unexpected argument '" + operands[next] + "'");
  o.rule = rule.value_or(o.rule);
  check_combination(o, rule.has_value());
  return o;
}

std::string_view help_text() {
  return R"(Usage: huffcode COMMAND [OPTION]... [FILE]    Shows how a Huffman code is made.
The code is built from FILE, from --text, or from standard input.

  table    codes and totals (-f text|csv|json)   steps   the forest at each join
  tree     a drawing (-f text|dot)               ratio   the ratio alone
  encode   a message, or the text, as bits       decode  bits as a message
  judge calpoly|nthu|ucmerced|codeabbey          that exercise's exact answer

  -t, --text TEXT      the input itself, in place of FILE
  -w, --weights        the input is SYMBOL WEIGHT lines, or weights alone
  -r, --rule RULE      ties: least-symbol, first-seen, left-child, newest-first
  -f, --format FORMAT  see the commands
  -m, --message TEXT   what to encode or decode; or --message-file FILE
  --canonical          the same lengths with the codes that huff would use
  --symbols bytes      count bytes, not Unicode characters

Examples:
  huffcode table -t DAVIDAHUFFMAN --rule newest-first
  huffcode tree --weights weights.csv -f dot | dot -Tsvg > tree.svg
  huffcode decode -t abracadabra -m 01101110
Exit status: 0 on success, 1 on bad input, 2 on wrong usage. See man huffcode.
)";
}

}  // namespace huff::teach
