#include "cli/run/destinations.hpp"

#include "cli/files/archive_name.hpp"

namespace huff::cli {
namespace {

/// Ends the name of a part, which must not pass for the whole file or replace it.
std::string ending_for(const ByteRange& range) {
  if (range.offset == 0 && !range.length) return "";
  return ".range-" + std::to_string(range.offset) + '-' +
         (range.length ? std::to_string(*range.length) : "end");
}

}  // namespace

// Beside their inputs, only the outputs of archives clash: those of a.huf and a.HUF, or of an old
// a.huf and one that this run made. Only -f lets that do harm.
bool Destinations::can_clash(const Input& input) const {
  return settings_.output_folder || (settings_.names_outputs() && settings_.force &&
                                     restored_path(input.name(), settings_.suffix));
}

std::string Destinations::derived_path(const Task& task) {
  const std::string& suffix = settings_.suffix;
  std::optional<std::string> path = restored_path(task.path, suffix);
  if (settings_.mode == Mode::compress) {
    if (!settings_.force && is_named_as_archive(task.path, suffix)) {
      const bool has_plain_suffix = lower_case(task.path).ends_with(lower_case(suffix));
      throw FileError(task.path, "already ends in " +
                                     (has_plain_suffix ? suffix : std::string(kTarSuffix)) +
                                     "; skipped (use -f to compress it again)");
    }
    path = task.path + suffix;
  } else if (!path) {
    // It is no input after all. So `huff -df *` restores x.huf over x, as gzip and xz do.
    unread_.release(task.path);
    throw FileError(task.path, "has no " + suffix + " suffix to remove; use -c, -o or -S");
  }
  if (settings_.range) *path += ending_for(*settings_.range);
  if (settings_.output_folder) return joined(task.output_folder, name_of(*path));
  return *path == kStandardStream ? "./" + *path : *path;
}

std::string Destinations::path_for(const Task& task, const Input& input) {
  if (settings_.output) return *settings_.output;
  if (input.is_standard_input()) return std::string(kStandardStream);
  std::string path = derived_path(task);
  if (unread_.contains(path)) {
    throw FileError(input.name(),
                    "its output would replace " + path + ", an input that was not read; skipped");
  }
  if (unread_.is_on_the_way(path)) {
    throw FileError(input.name(), "its output would replace " + path +
                                      ", a link to a folder that holds an input; skipped");
  }
  if (const auto status = can_clash(input) ? status_of(path, Links::keep) : std::nullopt) {
    const std::lock_guard lock(mutex_);
    const auto earlier = input_by_output_.find(status->id);
    if (earlier != input_by_output_.end() && earlier->second != input.status().id) {
      throw FileError(input.name(),
                      "has the same output as an earlier input, " + path + "; skipped");
    }
  }
  return path;
}

void Destinations::record_written(const std::string& path, const Input& input,
                                  bool input_is_removed) {
  if (const auto status = can_clash(input) ? status_of(path, Links::keep) : std::nullopt) {
    const std::lock_guard lock(mutex_);
    const bool is_gone = input_is_removed && input.status().hard_links == 1;
    input_by_output_[status->id] = is_gone ? std::nullopt : std::optional(input.status().id);
  }
}

bool Destinations::has_written(const Task& task) const {
  const std::lock_guard lock(mutex_);
  return task.status && input_by_output_.contains(task.status->id);
}

}  // namespace huff::cli
