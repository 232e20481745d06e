#include <huff/huff.hpp>
#include <iostream>

#include "cli/arguments.hpp"
#include "cli/help.hpp"
#include "cli/report/messages.hpp"
#include "cli/run/run.hpp"
#include "cli/system/file.hpp"
#include "cli/system/process.hpp"
#include "cli/system/signals.hpp"
#include "text/system.hpp"

int main(int argc, char** argv) try {
  using namespace huff::cli;
  occupy_standard_descriptors();
  const Settings settings = parse_arguments(huff::text::start_program(argc, argv));
  bool succeeded = true;
  if (settings.mode == Mode::help || settings.mode == Mode::long_help) {
    std::cout << (settings.mode == Mode::help ? kHelp : kLongHelp);
  } else {
    const std::string_view kernel = huff::kernel_name();  // a bad HUFF_KERNEL fails once, here
    if (settings.mode == Mode::version) {
      std::cout << "huff " HUFF_VERSION " (kernel: " << kernel << ")\n";
    } else {
      install_signal_handlers();
      succeeded = run(settings);
    }
  }
  if (!std::cout.flush()) fail_with_last_error(kStandardOutputName, "write");
  return succeeded ? 0 : huff::text::kExitFailure;
} catch (const huff::text::UsageError& error) {
  huff::cli::report(std::string(error.what()) + " (huff -h shows the usage)");
  return huff::text::kExitUsage;
} catch (const std::exception& error) {
  huff::cli::report(error.what());
  return huff::text::kExitFailure;
}
