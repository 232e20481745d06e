#pragma once

#include <map>
#include <mutex>

#include "cli/files/input.hpp"
#include "cli/run/task.hpp"
#include "cli/settings.hpp"

namespace huff::cli {

/// Names each input's output, and sees to it that no two inputs get the same. Threads share one.
class Destinations {
 public:
  explicit Destinations(const Settings& settings);

  /// Throws if the input's name gives none, or if that holds another input's output.
  [[nodiscard]] std::string path_for(const Task& task, const Input& input) const;

  void record_written(const std::string& path, const Input& input);

 private:
  [[nodiscard]] std::string derived_path(const Task& task) const;

  const Settings& settings_;
  bool can_clash_;
  mutable std::mutex mutex_;
  // By identity, since a file system may take two spellings for one name.
  std::map<FileId, FileId> input_by_output_;
};

}  // namespace huff::cli
