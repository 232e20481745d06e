// Writes the golden archives that are missing from a folder. It never replaces one.
#include <fstream>
#include <iostream>

#include "golden/cases.hpp"

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: huff_make_golden FOLDER");
  for (const huff::test::GoldenCase& golden : huff::test::golden_cases()) {
    const auto path = std::filesystem::path(argv[1]) / (golden.name + ".huf");
    if (exists(path)) continue;
    std::ofstream file(path, std::ios::binary);
    if (!(file << huff::test::string_of(golden.make()) << std::flush)) {
      throw std::runtime_error("cannot write " + path.string());
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
