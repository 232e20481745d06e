#include "cli/arguments.hpp"

#include <algorithm>
#include <charconv>

#include "text/numbers.hpp"

namespace huff::cli {
namespace {

using text::Flag;
using text::refuse_if;
using text::sets;
using text::UsageError;

/// A number of bytes. K, M, G and T are powers of 1024, and may be followed by B or iB.
std::uint64_t parse_size(std::string_view flag, std::string_view word) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  std::string_view unit(end, word.data() + word.size());
  unsigned shift = 0;
  const std::size_t power = std::string_view("KkMmGgTt").find(unit.empty() ? ' ' : unit[0]);
  if (power != std::string_view::npos) {
    shift = 10 * static_cast<unsigned>(power / 2 + 1);
    unit.remove_prefix(unit.substr(1) == "iB" || unit.substr(1) == "B" ? unit.size() : 1);
  }
  if (error != std::errc() || !unit.empty() || number > UINT64_MAX >> shift) {
    throw UsageError(std::string(flag) + ": '" + std::string(word) +
                     "' is not a size below 2^64, such as 500, 64K, 10M or 2G");
  }
  return number << shift;
}

ByteRange parse_range(std::string_view word) {
  const std::size_t colon = word.find(':');
  if (colon == std::string_view::npos) throw UsageError("--range takes OFFSET:LENGTH");
  ByteRange range{parse_size("--range", word.substr(0, colon)), std::nullopt};
  if (colon + 1 < word.size()) range.length = parse_size("--range", word.substr(colon + 1));
  return range;
}

template <class Number>
Number parse_count(std::string_view flag, std::string_view word, std::string_view unit) {
  const std::optional<Number> count = text::parse_whole<Number>(word);
  if (!count || word.starts_with('-')) {
    throw UsageError(std::string(flag) + ": '" + std::string(word) + "' is not a number of " +
                     std::string(unit));
  }
  return *count;
}

/// What the command line says, before the flags are weighed against each other.
struct Given {
  Settings settings;
  bool to_stdout = false;
  bool test = false;
  bool list = false;
  bool benchmark = false;
  std::optional<Mode> information;
  std::optional<unsigned> threads;
  int flush_timeout = 0;
  EncodeOptions encode;
  std::uint64_t record_size = 0;
  std::uint64_t row_size = 0;
};

std::vector<Flag> flags_for(Given& given) {
  static constexpr std::array<text::Named<unsigned>, 4> kWidths{
      {{"1", 1}, {"2", 2}, {"4", 4}, {"8", 8}}};
  using Value = const std::string&;
  Settings& s = given.settings;
  EncodeOptions& encode = given.encode;
  std::vector<Flag> flags{
      sets("compress,z", s.mode, Mode::compress),
      sets("decompress,d", s.mode, Mode::decompress),
      sets("uncompress", s.mode, Mode::decompress),
      sets("test,t", given.test, true),
      sets("list,l", given.list, true),
      sets("benchmark,b", given.benchmark, true),
      sets("help,h", given.information, {Mode::help}),
      sets("long-help,H", given.information, {Mode::long_help}),
      sets("version,V", given.information, {Mode::version}),
      sets("stdout,c", given.to_stdout, true),
      sets("to-stdout", given.to_stdout, true),
      sets("force,f", s.force, true),
      sets("keep,k", s.remove_source, false),
      sets("rm", s.remove_source, true),
      sets("no-sync", s.sync, false),
      sets("no-sparse", s.sparse, false),
      sets("recursive,r", s.recursive, true),
      sets("quiet,q", s.verbosity, Verbosity::quiet),
      sets("verbose,v", s.verbosity, Verbosity::verbose),
      sets("progress", s.progress, {true}),
      sets("no-progress", s.progress, {false}),
      sets("json", s.json, true),
      sets("fast", encode.level, 1),
      sets("best", encode.level, 9),
      sets("whole-file", s.whole_file, true),
      sets("verify", s.verify, true),
      sets("recover", s.recover, true),
      {"no-name,n", false, [](Value /*none*/) {}},  // an archive never holds a name or a time
      {"output,o", true, [&](Value v) { s.output = v; }},
      {"output-dir", true, [&](Value v) { s.output_folder = v; }},
      {"suffix,S", true, [&](Value v) { s.suffix = v; }},
      {"threads,T", true,
       [&](Value v) { given.threads = parse_count<unsigned>("-T", v, "threads"); }},
      {"flush-timeout", true,
       [&](Value v) {
         given.flush_timeout = parse_count<int>("--flush-timeout", v, "milliseconds");
       }},
      {"width", true, [&](Value v) { encode.width = text::choose("width", v, kWidths); }},
      {"transform", true,
       [&](Value v) { encode.transform = text::choose("transform", v, kTransformNames); }},
      {"record-size", true, [&](Value v) { given.record_size = parse_size("--record-size", v); }},
      {"row-size", true, [&](Value v) { given.row_size = parse_size("--row-size", v); }},
      {"range", true, [&](Value v) { s.range = parse_range(v); }},
      {"max-output", true, [&](Value v) { s.max_output = parse_size("--max-output", v); }},
  };
  // -0 is xz's fastest. To the library, 0 is the default.
  for (int level = 0; level <= 9; ++level) {
    flags.push_back(sets({',', static_cast<char>('0' + level)}, encode.level, std::max(level, 1)));
  }
  return flags;
}

void check_destination(const Given& given) {
  const Settings& s = given.settings;
  refuse_if(s.output && given.to_stdout, "give only one of -c and -o");
  refuse_if(s.output && !s.writes_output(), "-t, -l and -b write no file, so they take no -o");
  refuse_if(s.output && s.output->empty(), "-o needs a name");
  refuse_if(s.output && s.output != kStandardStream && s.has_several_inputs(),
            "-o takes one input; use -c to join several, or --output-dir");
  refuse_if(s.suffix.empty() || s.suffix.find_first_of(separators()) != std::string::npos,
            "the suffix must not be empty or hold a '/'");
  if (!s.output_folder) return;
  refuse_if(s.output || given.to_stdout, "give only one of -c, -o and --output-dir");
  refuse_if(!s.writes_output(), "-t, -l and -b write no file, so they take no --output-dir");
  refuse_if(s.output_folder->empty(), "--output-dir needs a name");
  refuse_if(std::ranges::count(s.files, kStandardStream) > 0,
            "standard input has no name to use in --output-dir; use -o");
}

// Flags for the other direction are ignored, since tar -I passes the same ones to both.
void check_combination(const Given& given) {
  const Settings& s = given.settings;
  refuse_if(std::ranges::count(std::array{given.test, given.list, given.benchmark}, true) > 1,
            "give only one of -t, -l and -b");
  check_destination(given);
  refuse_if(s.json && s.mode != Mode::list, "--json goes with -l");
  refuse_if((s.range || s.recover) && s.mode != Mode::decompress,
            "--range and --recover go with -d");
  refuse_if(s.range && s.recover, "give only one of --range and --recover");
  refuse_if(s.whole_file && (given.encode.width != 0 || given.encode.transform),
            "--whole-file uses one code, so it takes no --width or --transform");
  refuse_if(s.whole_file && given.flush_timeout > 0,
            "--whole-file reads all of its input first, so it takes no --flush-timeout");
}

Options coding_options(const Given& given) {
  return Options(given.encode)
      .set(Option::threads, given.settings.threads)
      .set(Option::record_size, given.record_size)
      .set(Option::row_size, given.row_size)
      .set(Option::max_output, given.settings.max_output)
      .set(Option::zero_padding, 1);
}

}  // namespace

Settings parse_arguments(std::span<char*> arguments) {
  Given given;
  Settings& settings = given.settings;
  if (!arguments.empty()) {
    const std::string_view program = name_of(arguments.front());
    given.to_stdout = program == "huffcat";
    settings.completes_names = given.to_stdout || program == "unhuff";
    if (settings.completes_names) settings.mode = Mode::decompress;
    settings.files = text::parse_command_line(arguments.subspan(1), flags_for(given));
  }
  if (given.information) {
    settings.mode = *given.information;
    return settings;
  }
  if (given.test) settings.mode = Mode::test;
  if (given.list) settings.mode = Mode::list;
  if (given.benchmark) settings.mode = Mode::benchmark;
  if (settings.files.empty()) settings.files.emplace_back(kStandardStream);
  check_combination(given);

  if (given.to_stdout || (settings.range && !settings.output && !settings.output_folder)) {
    settings.output.emplace(kStandardStream);
  }
  if (given.flush_timeout > 0 && settings.mode == Mode::compress) {
    settings.flush_timeout.emplace(given.flush_timeout);
  }
  settings.threads = given.threads.value_or(given.benchmark ? 1 : 0);
  settings.coding = coding_options(given);
  return settings;
}

}  // namespace huff::cli
