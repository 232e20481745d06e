#include "cli/run/batch.hpp"

namespace huff::cli {
namespace {

/// Bounds the tasks and messages in memory, and still makes starting the threads cheap.
constexpr std::size_t kMaxBatchSize = 1024;

/// What the names of an input and its output have in common, on any file system.
std::string stem_of(const std::string& path, std::string_view suffix) {
  std::string stem = lower_case(name_of(path));
  while (std::optional<std::string> shorter = restored_path(stem, suffix)) stem = *shorter;
  return spelling_key(stem);
}

std::size_t place_of(FileId folder, const std::string& stem) {
  std::string place = stem;
  for (const std::uint64_t part : folder) place.append("/").append(std::to_string(part));
  return std::hash<std::string>()(place);
}

}  // namespace

FileId Batch::FolderCache::id_of_folder(const std::string& folder) {
  if (folder != path) {
    path = folder;
    id = status_of(folder, Links::follow).value_or(FileStatus{}).id;
  }
  return id;
}

bool Batch::try_add(Task& task) {
  if (tasks_.size() == kMaxBatchSize) return false;
  if (settings_.names_outputs()) {
    const std::string stem = stem_of(task.path, settings_.suffix);
    const std::size_t input = place_of(inputs_.id_of_folder(folder_of(task.path)), stem);
    const std::size_t output = task.output_folder.empty()
                                   ? input
                                   : place_of(outputs_.id_of_folder(task.output_folder), stem);
    if (places_.contains(input) || places_.contains(output)) return false;
    places_.insert({input, output});
  }
  tasks_.push_back(std::move(task));
  return true;
}

std::vector<Task> Batch::take() {
  places_.clear();
  return std::exchange(tasks_, {});
}

}  // namespace huff::cli
