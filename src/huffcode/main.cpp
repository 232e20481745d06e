#include <iostream>

#include "huffcode/commands.hpp"
#include "text/escape.hpp"
#include "text/system.hpp"

int main(int argc, char** argv) try {
  using namespace huff::teach;
  std::ios::sync_with_stdio(false);
  const std::span<char*> words = huff::text::start_program(argc, argv);
  const int status = run_command(parse_options(words.subspan(words.empty() ? 0 : 1)));
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
  return status;
} catch (const huff::text::UsageError& error) {
  std::cerr << "huffcode: " << huff::text::escaped(error.what())
            << " (huffcode -h shows the usage)\n";
  return huff::text::kExitUsage;
} catch (const std::exception& error) {
  std::cerr << "huffcode: " << huff::text::escaped(error.what()) << '\n';
  return huff::text::kExitFailure;
}
