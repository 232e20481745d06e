#include "cli/files/output.hpp"

#include "cli/files/names.hpp"
#include "cli/system/metadata.hpp"

namespace huff::cli {

Output::Output(const std::string& path, const Input& input, const Settings& settings,
               std::function<void()> await_turn)
    : input_(input), settings_(settings), await_turn_(std::move(await_turn)) {
  // The second must work without /proc too.
  if (path == kStandardStream || settings.output == "/dev/stdout") {
    in_place_ = File::standard_output();
    refuse_input(in_place_.name(), in_place_.status());
  } else if (settings.output) {
    open_chosen_path(path);
  } else {
    open_derived_path(path);
  }
  if (settings.mode == Mode::compress && !settings.force && is_terminal()) {
    throw FileError(
        in_place_.name(),
        "will not write compressed data to a terminal (use -f to force, or -h for help)");
  }
}

/// The user named this path, so its links are followed.
void Output::open_chosen_path(const std::string& path) {
  if (std::optional<File> given = own_descriptor_behind(path)) {
    in_place_ = std::move(*given);
    return refuse_input(path, in_place_.status());
  }
  const bool is_descriptor = leads_to_descriptor(path);
  const std::optional<FileStatus> status = status_of(path, Links::follow);
  if (!status) {
    if (!was_missing() || is_descriptor) fail_with_last_error(path, "create");
    if (!settings_.force && status_of(path, Links::keep)) fail_exists(path);  // a dangling link
    return create(path, path);
  }
  refuse_input(path, *status);
  if (status->is_folder()) throw FileError(path, "is a directory");
  const bool is_stream =
      status->kind == FileKind::pipe || status->kind == FileKind::character_device;
  if (!settings_.force && !is_stream) fail_exists(path);
  if (!status->is_regular()) return open_special(path, *status, Links::follow);
  if (!is_descriptor) return create(real_path(path), path);
  // Another process has it open, and would not see a file that was renamed over it.
  in_place_ = File::open_to_append(path);
}

/// This path was made from the input's name. A link that merely has it is replaced, wherever it
/// leads.
void Output::open_derived_path(const std::string& path) {
  const std::optional<FileStatus> status = status_of(path, Links::keep);
  if (!status) {
    if (!was_missing()) fail_with_last_error(path, "create");
    return create(path, path);
  }
  refuse_input(path, status_of(path, Links::follow).value_or(*status));
  if (status->is_folder()) throw FileError(path, "is a directory");
  const bool is_special = !status->is_regular() && !status->is_link();
  // Such a pipe may never get a reader, or get one who cannot read the input.
  if (is_special && (settings_.recursive || is_foreign(*status))) {
    throw FileError(path, "is not a regular file; skipped (name it with -o to write to it)");
  }
  if (!settings_.force) fail_exists(path);
  if (!is_special) return create(path, path);
  open_special(path, *status, Links::keep);
}

void Output::open_special(const std::string& path, const FileStatus& status, Links links) {
  in_place_ = File::open_to_write(path, links);
  if (in_place_.status().kind != status.kind) {
    throw FileError(path, "was replaced while it was being opened");
  }
}

void Output::create(const std::string& destination, const std::string& name) {
  folder_ = folder_of(destination);
  temporary_ =
      TemporaryFile::create(destination, name, settings_.force ? Existing::replace : Existing::keep,
                            takes_metadata() || is_from_device() ? &input_.file() : nullptr);
  if (settings_.sparse && settings_.mode == Mode::decompress && file().can_have_holes())
    sparse_.emplace(file());
}

void Output::refuse_input(const std::string& name, const FileStatus& status) const {
  // A terminal, a socket or /dev/null can be both without harm.
  const bool is_two_way =
      status.kind == FileKind::character_device || status.kind == FileKind::socket;
  if (!is_two_way && status.id == input_.status().id) {
    throw FileError(name, "is the same file as the input, " + input_.name());
  }
}

bool Output::takes_metadata() const { return input_.is_regular() && !input_.is_standard_input(); }

bool Output::is_from_device() const {
  return input_.status().is_device() && !input_.is_standard_input();
}

void Output::write(std::span<const std::byte> bytes) {
  if (sparse_) return sparse_->write(bytes);
  if (!temporary_) await_turn_();
  file().write(bytes);
}

std::optional<std::string> Output::finish(Sync sync, Messages& messages) {
  if (!temporary_) {
    in_place_.close();
    return std::nullopt;
  }
  if (sparse_) sparse_->finish();
  Omissions omissions;
  const auto label = [&](const File& finished) {
    if (takes_metadata()) {
      omissions = copy_metadata(input_.file(), input_.status(), finished);
    } else {
      // The image of a disk is for nobody who cannot read the disk.
      give_usual_access(finished, folder_, is_from_device() ? &input_.file() : nullptr);
    }
  };
  temporary_->publish(label, sync);
  if (omissions.warning) messages.warn(file().name(), *omissions.warning);
  return omissions.reason_to_keep;
}

}  // namespace huff::cli
