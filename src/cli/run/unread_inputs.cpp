#include "cli/run/unread_inputs.hpp"

#include "cli/files/input.hpp"
#include "cli/run/walk.hpp"

namespace huff::cli {

UnreadInputs::UnreadInputs(const Settings& settings)
    : settings_(settings),
      is_needed_(settings.force && settings.names_outputs() && settings.has_several_inputs()) {
  if (!is_needed_) return;
  std::string last_folder;  // files come folder by folder
  survey_inputs(settings, [&](const Task& task) {
    for (const Entry& entry : entries_at_risk(task.path)) entries_.insert(entry);
    for (const std::string& step : link_chain(task.path)) {
      if (folder_of(step) == last_folder) continue;
      last_folder = folder_of(step);
      add_folder_links(last_folder);
    }
  });
}

void UnreadInputs::add_folder_links(const std::string& folder) {
  std::vector<std::string> pending{folder};
  while (!pending.empty()) {
    const std::string whole = std::move(pending.back());
    pending.pop_back();
    for (const std::string& way : steps_to(whole)) {
      const std::optional<FileStatus> status = status_of(way, Links::keep);
      if (!status || !status->is_link() || !folder_links_.insert(status->id).second) continue;
      if (std::optional<std::string> target = link_target(way))
        pending.push_back(std::move(*target));
    }
  }
}

UnreadInputs::Entry UnreadInputs::entry_of(const std::string& path, const FileStatus& status) {
  const FileStatus folder = status_of(folder_of(path), Links::follow).value_or(FileStatus{});
  return {status.id, folder.id, std::hash<std::string>()(spelling_key(lower_case(name_of(path))))};
}

std::vector<UnreadInputs::Entry> UnreadInputs::entries_at_risk(const std::string& path) const {
  std::vector<Entry> entries;
  if (path == kStandardStream) return entries;  // it is open already
  for (const std::string& step : link_chain(path)) {
    if (settings_.mode == Mode::compress && !restored_path(step, settings_.suffix)) continue;
    const std::optional<FileStatus> status = status_of(step, Links::keep);
    if (status && !status->is_folder()) entries.push_back(entry_of(step, *status));
  }
  return entries;
}

bool UnreadInputs::contains(const std::string& path) const {
  const std::optional<FileStatus> status = is_needed_ ? status_of(path, Links::keep) : std::nullopt;
  if (!status) return false;
  const Entry entry = entry_of(path, *status);
  const std::lock_guard lock(mutex_);
  // Replacing one hard link does not harm the others.
  if (status->hard_links > 1) return entries_.contains(entry);
  // The file's identity is enough here, and holds for any spelling that a file system accepts.
  const auto first = entries_.lower_bound({status->id, {}, 0});
  return first != entries_.end() && std::get<0>(*first) == status->id;
}

bool UnreadInputs::is_on_the_way(const std::string& path) const {
  if (folder_links_.empty()) return false;
  const std::optional<FileStatus> status = status_of(path, Links::keep);
  return status && folder_links_.contains(status->id);
}

void UnreadInputs::release(const std::string& path) {
  if (!is_needed_) return;
  for (const Entry& entry : entries_at_risk(path)) {
    const std::lock_guard lock(mutex_);
    if (const auto one = entries_.find(entry); one != entries_.end()) entries_.erase(one);
  }
}

void refuse_standard_output_among_inputs(const Settings& settings) {
  if (!settings.writes_output() || !settings.output || !settings.has_several_inputs()) return;
  const File output = File::standard_output();
  const FileStatus status = output.status();
  if (!status.is_regular() || status.size == 0) return;
  survey_inputs(settings, [&](const Task& task) {
    const std::optional<FileStatus> input = task.path == kStandardStream
                                                ? File::standard_input().status()
                                                : status_of(task.path, Links::follow);
    if (input && input->id == status.id) {
      throw FileError(output.name(), "is the same file as the input, " + input_name(task.path));
    }
  });
}

}  // namespace huff::cli
