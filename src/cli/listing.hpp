#pragma once

#include "cli/input.hpp"
#include "cli/options.hpp"

namespace huff::cli {

/// What -l prints. Archives are gathered first, so that they align and JSON is one document.
class Listing {
 public:
  explicit Listing(const Options& options) : options_(options) {}

  void add(Input& input);
  void write(std::ostream& out) const;

 private:
  struct Archive {
    std::string name;
    std::uint64_t compressed_size;
    std::uint64_t original_size;
    std::size_t block_count;
    std::vector<BlockInfo> blocks;  // with -v only
  };

  void write_text(std::ostream& out) const;
  void write_json(std::ostream& out) const;

  const Options& options_;
  std::vector<Archive> archives_;
};

}  // namespace huff::cli
