#pragma once

#include <cstdlib>
#include <fstream>
#include <set>

#include "support/samples.hpp"

namespace huff::test {

/// A new empty folder, removed with its content at the end of the scope.
class Scratch {
 public:
  Scratch() {
    std::string name = std::filesystem::temp_directory_path() / "huff-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
    path_ = name;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] Data read(const std::string& name) const { return read_file(path_ / name); }
  void write(const std::string& name, std::string_view content) const {
    std::ofstream(path_ / name, std::ios::binary) << content;
  }
  void write(const std::string& name, const Data& content) const {
    write(name, string_of(content));
  }

  /// The relative paths of all that is in it, in order, with spaces between them.
  [[nodiscard]] std::string listing() const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(path_)) {
      names.insert(entry.path().lexically_relative(path_));
    }
    std::string joined;
    for (const std::string& name : names) joined.append(joined.empty() ? "" : " ").append(name);
    return joined;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace huff::test
