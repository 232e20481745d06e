#include "cli/run/walk.hpp"

#include <algorithm>

#include "cli/files/archive_name.hpp"
#include "cli/system/metadata.hpp"

namespace huff::cli {
namespace {

/// Returns false if the name is taken.
bool add_folder(const std::string& path, FolderAccess access, const Settings& settings) {
  if (!make_folder(path, access)) return false;
  // An output is safe on disk only if the way to it is.
  if (settings.remove_source && settings.sync) sync_new_folder(path);
  return true;
}

/// Makes the counterpart of `folder` within its output folder, and returns that.
std::string mirror(const Task& folder, const Settings& settings) {
  const std::string_view path = folder.path;
  const std::string_view name = name_of(path.substr(0, path.find_last_not_of(separators()) + 1));
  if (name.empty() || name == "." || name == "..") return folder.output_folder;

  std::string copy = joined(folder.output_folder, name);
  // A closed folder protects the files in it, whatever their modes, so its counterpart must too.
  if (add_folder(copy, FolderAccess::owner_only, settings)) {
    copy_access(File::open_folder(folder.path, Links::follow),
                File::open_folder(copy, Links::keep));
  } else if (const auto status = status_of(copy, Links::keep); !status || !status->is_folder()) {
    throw FileError(copy, "is not a directory, so " + folder.path + " is skipped");
  }
  return copy;
}

/// Listed in full first, so that the files which we add are not met.
std::vector<std::string> sorted_entries(const std::string& folder) {
  std::vector<std::string> paths = names_in(folder);
  for (std::string& path : paths) path = joined(folder, path);
  std::ranges::sort(paths);
  return paths;
}

bool suits_mode(const std::string& path, const Settings& settings) {
  return settings.mode == Mode::benchmark ||
         is_named_as_archive(path, settings.suffix) == settings.reads_archives();
}

/// Empty for a file that does not suit the mode. An entry that cannot be examined is a failure
/// whatever its name, since it may be a folder.
std::optional<Task> task_for_entry(const std::string& path, const Task& folder,
                                   const Settings& settings) {
  Task task{path, true, std::nullopt, folder.output_folder, folder.is_among_outputs};
  try {
    task.status = status_of(path, Links::keep);
    if (!task.status && !was_missing()) fail_with_last_error(path, "examine");
    if (!is_folder(task) && !suits_mode(path, settings)) return std::nullopt;
  } catch (const FileError&) {
    task.failure = std::current_exception();
  }
  return task;
}

}  // namespace

void make_output_folder(const Settings& settings) {
  if (!settings.output_folder) return;
  const std::string& folder = *settings.output_folder;
  for (const std::string& step : steps_to(folder)) {
    if (!status_of(step, Links::follow)) add_folder(step, FolderAccess::usual, settings);
  }
  const std::optional<FileStatus> status = status_of(folder, Links::follow);
  if (!status || !status->is_folder()) throw FileError(folder, "is not a directory");
}

Task task_for_operand(const std::string& operand, const Settings& settings) {
  if (operand == kStandardStream) return {operand};
  Task task{operand, false, status_of(operand, Links::keep), settings.output_folder.value_or("")};
  if (!task.status && settings.completes_names) {
    task.status = status_of(operand + settings.suffix, Links::keep);
    if (task.status) task.path += settings.suffix;
  }
  return task;
}

bool is_folder(const Task& task) { return task.status && task.status->is_folder(); }

void walk_folder(Task top, const Settings& settings, const std::function<void(Task)>& add) {
  struct Level {
    Task folder;
    std::vector<std::string> paths;
    std::size_t next = 0;
  };
  std::vector<Level> levels;
  const auto enter = [&](Task folder) {
    std::vector<std::string> paths;
    try {
      paths = sorted_entries(folder.path);
      if (!folder.output_folder.empty()) folder.output_folder = mirror(folder, settings);
    } catch (const std::exception&) {
      folder.failure = std::current_exception();
      return add(std::move(folder));
    }
    levels.push_back({std::move(folder), std::move(paths)});
  };
  const std::optional<FileStatus> outputs =
      settings.output_folder ? status_of(*settings.output_folder, Links::follow) : std::nullopt;

  enter(std::move(top));
  while (!levels.empty()) {
    Level& level = levels.back();
    if (level.next == level.paths.size()) {
      levels.pop_back();
      continue;
    }
    std::optional<Task> task = task_for_entry(level.paths[level.next++], level.folder, settings);
    if (!task) continue;
    if (!is_folder(*task)) {
      add(std::move(*task));
      continue;
    }
    // Mirroring the outputs into themselves would never end. They are walked only to report the
    // files that are left out.
    if (outputs && outputs->id == task->status->id) {
      task->is_among_outputs = true;
      task->output_folder.clear();
    }
    enter(std::move(*task));
  }
}

void survey_inputs(const Settings& settings, const std::function<void(const Task&)>& look) {
  for (const std::string& operand : settings.files) {
    Task task = task_for_operand(operand, settings);
    task.output_folder.clear();
    if (settings.recursive && is_folder(task)) {
      walk_folder(std::move(task), settings, look);
    } else {
      look(task);
    }
  }
}

}  // namespace huff::cli
