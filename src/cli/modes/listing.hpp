#pragma once

#include "cli/files/backlog.hpp"
#include "cli/files/input.hpp"
#include "cli/report/messages.hpp"

namespace huff::cli {

/// What -l prints. Archives are gathered first, so that they align and JSON is one document.
class Listing {
 public:
  explicit Listing(const Settings& settings) : settings_(settings) {}

  void add(Input& input, Messages& messages);
  void write(std::ostream& out) const;

 private:
  struct Archive {
    std::string name;
    std::uint64_t compressed_size = 0;
    std::uint64_t original_size = 0;
    std::size_t block_count = 0;
    std::uint64_t blocks_begin = 0;  // within blocks_
    std::uint64_t blocks_end = 0;
  };

  [[nodiscard]] bool shows_blocks() const { return settings_.verbosity == Verbosity::verbose; }
  void add_text_blocks(Reader& reader);
  void add_json_blocks(Reader& reader);
  void write_text(std::ostream& out) const;
  void write_json(std::ostream& out) const;

  const Settings& settings_;
  std::vector<Archive> archives_;
  Backlog blocks_;
};

}  // namespace huff::cli
