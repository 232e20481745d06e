#include "cli/run/destinations.hpp"

namespace huff::cli {

// Beside their inputs, only the likes of a.huf and a.HUF clash, and only -f lets that do harm.
Destinations::Destinations(const Settings& settings)
    : settings_(settings),
      can_clash_(settings.output_folder || (settings.names_outputs() && settings.force &&
                                            settings.mode == Mode::decompress)) {}

std::string Destinations::derived_path(const Task& task) const {
  const std::string& suffix = settings_.suffix;
  std::optional<std::string> path = restored_path(task.path, suffix);
  if (settings_.mode == Mode::compress) {
    if (path && !settings_.force) {
      const bool has_plain_suffix = lower_case(task.path).ends_with(lower_case(suffix));
      throw FileError(task.path, "already ends in " +
                                     (has_plain_suffix ? suffix : std::string(kTarSuffix)) +
                                     "; skipped (use -f to compress it again)");
    }
    path = task.path + suffix;
  } else if (!path) {
    throw FileError(task.path, "has no " + suffix + " suffix to remove; use -c, -o or -S");
  }
  if (settings_.output_folder) return joined(task.output_folder, name_of(*path));
  return *path == kStandardStream ? "./" + *path : *path;
}

std::string Destinations::path_for(const Task& task, const Input& input) const {
  if (settings_.output) return *settings_.output;
  if (input.is_standard_input()) return std::string(kStandardStream);
  std::string path = derived_path(task);
  if (const auto status = can_clash_ ? status_of(path, Links::keep) : std::nullopt) {
    const std::lock_guard lock(mutex_);
    const auto earlier = input_by_output_.find(id_of(*status));
    if (earlier != input_by_output_.end() && earlier->second != id_of(input.status())) {
      throw FileError(input.name(),
                      "has the same output as an earlier input, " + path + "; skipped");
    }
  }
  return path;
}

void Destinations::record_written(const std::string& path, const Input& input) {
  if (const auto status = can_clash_ ? status_of(path, Links::keep) : std::nullopt) {
    const std::lock_guard lock(mutex_);
    input_by_output_[id_of(*status)] = id_of(input.status());
  }
}

}  // namespace huff::cli
