#include <iostream>

#include "huffcode/commands.hpp"
#include "text/escape.hpp"

int main(int argc, char** argv) try {
  using namespace huff::teach;
  std::ios::sync_with_stdio(false);
  const int status = run_command(parse_options(std::span(argv + 1, argv + argc)));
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
