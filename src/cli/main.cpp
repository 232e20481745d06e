#include <huff/huff.hpp>
#include <iostream>

#include "cli/file.hpp"
#include "cli/report.hpp"
#include "cli/run.hpp"
#include "cli/signals.hpp"

int main(int argc, char** argv) try {
  using namespace huff::cli;
  occupy_standard_descriptors();
  const Options options = parse_options(std::span(argv + 1, argv + argc));
  bool succeeded = true;
  if (options.mode == Mode::help) {
    std::cout << help_text();
  } else {
    const std::string_view kernel = huff::kernel_name();  // a bad HUFF_KERNEL fails once, here
    if (options.mode == Mode::version) {
      std::cout << "huff " HUFF_VERSION " (kernel: " << kernel << ")\n";
    } else {
      install_signal_handlers();
      succeeded = run(options);
    }
  }
  if (!std::cout.flush()) fail_with_errno("(standard output)", "write");
  return succeeded ? 0 : huff::text::kExitFailure;
} catch (const huff::text::UsageError& error) {
  huff::cli::report(std::string(error.what()) + " (huff -h shows the usage)");
  return huff::text::kExitUsage;
} catch (const std::exception& error) {
  huff::cli::report(error.what());
  return huff::text::kExitFailure;
}
