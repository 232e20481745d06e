#include "cli/options.hpp"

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
  const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
  std::string_view unit(end, word.end());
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

unsigned parse_threads(std::string_view word) {
  const std::optional<unsigned> threads = text::parse_whole<unsigned>(word);
  if (!threads) {
    throw UsageError("-T: '" + std::string(word) + "' is not a number of threads");
  }
  return *threads;
}

/// What the command line says, before the flags are weighed against each other.
struct Given {
  Options options;
  bool to_stdout = false;
  bool test = false;
  bool list = false;
  bool benchmark = false;
  std::optional<Mode> information;
  std::optional<unsigned> threads;
};

std::vector<Flag> flags_for(Given& given) {
  static constexpr std::array<text::Named<unsigned>, 4> kWidths{
      {{"1", 1}, {"2", 2}, {"4", 4}, {"8", 8}}};
  using Value = const std::string&;
  Options& o = given.options;
  std::vector<Flag> flags{
      sets("compress,z", o.mode, Mode::compress),
      sets("decompress,d", o.mode, Mode::decompress),
      sets("test,t", given.test, true),
      sets("list,l", given.list, true),
      sets("benchmark,b", given.benchmark, true),
      sets("help,h", given.information, {Mode::help}),
      sets("version,V", given.information, {Mode::version}),
      sets("stdout,c", given.to_stdout, true),
      sets("force,f", o.force, true),
      sets("keep,k", o.remove_source, false),
      sets("rm", o.remove_source, true),
      sets("no-sync", o.sync, false),
      sets("recursive,r", o.recursive, true),
      sets("quiet,q", o.verbosity, Verbosity::quiet),
      sets("verbose,v", o.verbosity, Verbosity::verbose),
      sets("json", o.json, true),
      sets("fast", o.encode.level, 1),
      sets("best", o.encode.level, 9),
      sets("whole-file", o.whole_file, true),
      sets("verify", o.verify, true),
      sets("recover", o.recover, true),
      {"output,o", true, [&](Value v) { o.output = v; }},
      {"suffix,S", true, [&](Value v) { o.suffix = v; }},
      {"threads,T", true, [&](Value v) { given.threads = parse_threads(v); }},
      {"width", true, [&](Value v) { o.encode.width = text::choose("width", v, kWidths); }},
      {"transform", true,
       [&](Value v) { o.encode.transform = text::choose("transform", v, kTransformNames); }},
      {"range", true, [&](Value v) { o.range = parse_range(v); }},
      {"max-output", true, [&](Value v) { o.decode.max_output = parse_size("--max-output", v); }},
  };
  for (int level = 1; level <= 9; ++level) {
    flags.push_back(sets({',', static_cast<char>('0' + level)}, o.encode.level, level));
  }
  return flags;
}

// Flags for the other direction are ignored, since tar -I passes the same ones to both.
void check_combination(const Given& given) {
  const Options& o = given.options;
  refuse_if(std::ranges::count(std::array{given.test, given.list, given.benchmark}, true) > 1,
            "give only one of -t, -l and -b");
  refuse_if(o.output && given.to_stdout, "give only one of -c and -o");
  refuse_if(o.output && !o.writes_output(), "-t, -l and -b write no file, so they take no -o");
  refuse_if(o.output && o.output->empty(), "-o needs a name");
  refuse_if(o.output && o.output != kStandardStream && (o.files.size() > 1 || o.recursive),
            "-o takes one input; use -c to join several");
  refuse_if(o.suffix.empty() || o.suffix.find('/') != std::string::npos,
            "the suffix must not be empty or hold a '/'");
  refuse_if(o.json && o.mode != Mode::list, "--json goes with -l");
  refuse_if((o.range || o.recover) && o.mode != Mode::decompress,
            "--range and --recover go with -d");
  refuse_if(o.range && o.recover, "give only one of --range and --recover");
  refuse_if(o.whole_file && (o.encode.width != 0 || o.encode.transform),
            "--whole-file uses one code, so it takes no --width or --transform");
}

}  // namespace

Options parse_options(std::span<char*> arguments) {
  Given given;
  Options& options = given.options;
  options.files = text::parse_command_line(arguments, flags_for(given));
  if (given.information) {
    options.mode = *given.information;
    return options;
  }
  if (given.test) options.mode = Mode::test;
  if (given.list) options.mode = Mode::list;
  if (given.benchmark) options.mode = Mode::benchmark;
  check_combination(given);

  if (options.files.empty()) options.files.emplace_back(kStandardStream);
  if (given.to_stdout || (options.range && !options.output)) {
    options.output.emplace(kStandardStream);
  }
  options.encode.threads = options.decode.threads = given.threads.value_or(given.benchmark ? 1 : 0);
  return options;
}

std::string_view help_text() {
  return R"(Usage: huff [OPTION]... [FILE]...       A fast Huffman compressor; see man huff.
With no FILE, or with -, reads standard input and writes standard output.

  -d  decompress       -c       to standard output   -f  overwrite
  -t  test             -o FILE  to FILE              -r  go into folders
  -l  list (-v: blocks; --json) -S SUF  not .huf     -k  keep input (default)
  -b  benchmark        -T N     threads (0: all)     -q, -v  say less, more
  -1 ... -9, --fast, --best     fastest to smallest  -h, -V  help, version
  --rm [--no-sync]        remove the input once the output is safe on disk
  --verify                decode what was written and compare it with the input
  --whole-file            one code for the whole input, as in textbooks
  --width 1|2|4|8, --transform none|rotate|delta|delta2    override detection
  --range OFFSET:LENGTH   with -d: only these bytes; sizes take K, M and G
  --recover               with -d: restore what is intact in a damaged archive
  --max-output SIZE       refuse to decode more than SIZE

Examples:
  huff weights.bin                     write weights.bin.huf
  huff -d weights.bin.huf              restore weights.bin
  tar -I huff -cf data.tar.huf data    compress a folder
  huff -d --range 1G:4K big.huf        read 4 KiB from the middle
Exit status: 0 on success, 1 on failure, 2 on wrong usage.
)";
}

}  // namespace huff::cli
