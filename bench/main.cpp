// Measures huff and its peers on files or folders. Cases are named GROUP/DIRECTION/CODEC/FILE.
#include <huff/huff.hpp>

#include <algorithm>
#include <iostream>
#include <optional>
#include <string_view>

#include "measure.hpp"

namespace huff::bench {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> files_under(const fs::path& path) {
  if (!fs::is_directory(path)) return {path};
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path)) {
    if (entry.is_regular_file()) files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

void register_cases(const std::string& group, const std::vector<Contender>& contenders,
                    const fs::path& file, std::size_t piece_size, bool& all_passed) {
  if (fs::file_size(file) < std::max<std::size_t>(piece_size, 1)) return;
  for (const Direction direction : {Direction::encode, Direction::decode}) {
    for (const Contender& contender : contenders) {
      const std::string name = group + (direction == Direction::encode ? "/encode/" : "/decode/") +
                               contender.name + "/" + file.string();
      const Case timed{file, contender, direction, piece_size};
      // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns what it registers
      benchmark::RegisterBenchmark(name.c_str(),
                                   [timed, &all_passed](benchmark::State& state) {
                                     all_passed = measure(state, timed) && all_passed;
                                   })
          ->Unit(benchmark::kMicrosecond)
          ->UseRealTime();
    }
  }
}

void register_file(const fs::path& file, const std::optional<Baseline>& baseline,
                   bool& all_passed) {
  std::vector<Contender> for_files = file_contenders(file);
  std::vector<Contender> for_threads = thread_contenders();
  std::vector<Contender> for_pieces = piece_contenders();
  if (baseline) {
    for_files.push_back(baseline->one_thread);
    for_threads.push_back(baseline->two_threads);
    for_pieces.push_back(baseline->one_thread);
  }
  register_cases("file", for_files, file, 0, all_passed);
  register_cases("call", for_threads, file, 0, all_passed);
  for (const std::size_t kib : {4U, 16U, 64U}) {
    register_cases(std::to_string(kib) + "KiB", for_pieces, file, kib * 1024, all_passed);
  }
}

}  // namespace
}  // namespace huff::bench

int main(int argc, char** argv) try {
  constexpr std::string_view kBaselineFlag = "--baseline=";
  benchmark::Initialize(&argc, argv);
  std::optional<huff::bench::Baseline> baseline;
  std::vector<std::filesystem::path> paths;
  for (const std::string_view argument : std::span(argv + 1, argv + argc)) {
    if (argument.starts_with(kBaselineFlag)) {
      baseline = huff::bench::load_baseline(argument.substr(kBaselineFlag.size()));
    } else {
      paths.emplace_back(argument);
    }
  }
  if (paths.empty()) {
    std::cerr << "Usage: huff_bench [--baseline=LIBHUFF_SO] [--benchmark_filter=REGEX ...] "
                 "FILE_OR_FOLDER...\n";
    return 2;
  }
  bool all_passed = true;
  for (const auto& path : paths) {
    for (const auto& file : huff::bench::files_under(path)) {
      huff::bench::register_file(file, baseline, all_passed);
    }
  }
  benchmark::AddCustomContext("huff_kernel", std::string(huff::kernel_name()));
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return all_passed ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "huff_bench: " << error.what() << '\n';
  return 1;
}
