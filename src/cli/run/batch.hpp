#pragma once

#include <unordered_set>

#include "cli/run/task.hpp"
#include "cli/settings.hpp"

namespace huff::cli {

/// Tasks that follow each other, and of which none touches another's input or output. So they give
/// the same result in any order.
class Batch {
 public:
  explicit Batch(const Settings& settings) : settings_(settings) {}

  /// Takes the task, unless the batch is full or the task must wait for one that is in it. An empty
  /// batch takes any.
  [[nodiscard]] bool try_add(Task& task);

  /// Leaves the batch empty.
  [[nodiscard]] std::vector<Task> take();

 private:
  /// Remembers the last answer, since files come folder by folder.
  struct FolderCache {
    std::string path;
    FileId id;
    FileId id_of_folder(const std::string& folder);
  };

  const Settings& settings_;
  std::vector<Task> tasks_;
  std::unordered_set<std::size_t> places_;  // hashed: a false match only ends the batch early
  FolderCache inputs_;
  FolderCache outputs_;
};

}  // namespace huff::cli
