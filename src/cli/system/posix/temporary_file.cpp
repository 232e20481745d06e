#ifndef _WIN32

#include "cli/system/temporary_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <vector>

#include "cli/files/sparse_writer.hpp"
#include "cli/system/paths.hpp"
#include "cli/system/posix/platform.hpp"
#include "cli/system/posix/temporary_name.hpp"

namespace huff::cli {
namespace {

/// Like rename, but fails with EEXIST if `to` has appeared meanwhile.
bool rename_without_replacing(const std::string& from, const std::string& to) {
  if (platform::rename_exclusively(from, to) == 0) return true;
  // File systems and sandboxes that lack a call say so in many ways, and a real obstacle will stop
  // the next call too. A link is as safe; without links, a short race remains.
  if (errno != EEXIST && link(from.c_str(), to.c_str()) == 0) return unlink(from.c_str()) == 0;
  if (errno != EEXIST && !status_of(to, Links::keep)) return rename(from.c_str(), to.c_str()) == 0;
  errno = EEXIST;
  return false;
}

bool is_forbidden(int error) { return error == EACCES || error == EPERM || error == EROFS; }

/// Where the system allows, it has no name until it is published.
class PosixTemporary final : public TemporaryFile {
 public:
  PosixTemporary(std::string destination, const std::string& shown_name, Existing existing);

  [[nodiscard]] const File& file() const override { return file_; }
  void publish(const Label& label, Sync sync) override;

 private:
  [[nodiscard]] File create_named(const std::string& shown_name);
  /// Returns false if the file system refuses to link.
  [[nodiscard]] bool link();
  void copy_to_named_file();
  void rename();

  std::string destination_;
  std::string folder_;
  Existing existing_;
  TemporaryName name_;
  File file_;
};

PosixTemporary::PosixTemporary(std::string destination, const std::string& shown_name,
                               Existing existing)
    : destination_(std::move(destination)), folder_(folder_of(destination_)), existing_(existing) {
  const int descriptor = platform::open_unnamed(folder_);
  file_ = descriptor >= 0 ? File(descriptor, shown_name) : create_named(shown_name);
}

File PosixTemporary::create_named(const std::string& shown_name) {
  const int descriptor = name_.create(folder_);
  if (descriptor >= 0) return {descriptor, shown_name};
  const int error = errno;
  const bool is_to_replace = is_forbidden(error) && status_of(destination_, Links::keep);
  errno = error;
  if (is_to_replace) fail_to_replace(shown_name, "its folder cannot be written");
  fail_with_last_error(shown_name, "create");
}

void PosixTemporary::publish(const Label& label, Sync sync) {
  std::optional<platform::AccessList> full_list;
  // Some file systems report a failed write only on closing. A copy of the descriptor keeps a file
  // without a name alive, and serves for the last syncs.
  const auto seal = [&] {
    label(file_);
    full_list = platform::allow_renaming(file_.descriptor());
    if (sync == Sync::yes) file_.sync();
    const bool stays_open = !name_.is_claimed() || sync == Sync::yes || full_list;
    File copy = stays_open ? File::duplicate(file_.descriptor(), file_.name()) : File();
    file_.close();
    if (stays_open) file_ = std::move(copy);
  };
  seal();
  const bool was_unnamed = !name_.is_claimed();
  if (was_unnamed && !link()) {
    copy_to_named_file();
    seal();
  }
  if (name_.is_claimed()) rename();
  if (full_list) platform::set_access_list(file_.descriptor(), *full_list);
  if (sync == Sync::no) return;
  if (was_unnamed) file_.sync();  // its count of links, without which a crash would drop it
  sync_folder(folder_, file_);
}

bool PosixTemporary::link() {
  const auto link_as = [&](const std::string& path) {
    return platform::link_unnamed(file_.descriptor(), path) == 0;
  };
  if (link_as(destination_)) return true;
  if (errno == EEXIST) {
    if (existing_ == Existing::keep) fail_exists(file_.name());
    if (name_.claim(folder_, link_as)) return true;  // only a rename replaces in one step
  }
  if (errno == ENOSPC || errno == EDQUOT || errno == EIO)
    fail_with_last_error(file_.name(), "create");
  return false;
}

void PosixTemporary::copy_to_named_file() {
  File copy = create_named(file_.name());
  const FileStatus status = file_.status();
  const bool has_holes = status.size_on_disk < status.size;
  SparseWriter sparse(copy);
  std::vector<std::byte> buffer(kCopySize);
  file_.seek(0);
  while (const std::size_t count = file_.read_some(buffer)) {
    const std::span<const std::byte> bytes = std::span(buffer).first(count);
    has_holes ? sparse.write(bytes) : copy.write(bytes);
  }
  sparse.finish();
  file_ = std::move(copy);
}

void PosixTemporary::rename() {
  const bool replaces = existing_ == Existing::replace;
  const bool has_moved = name_.release([&](const std::string& path) {
    return replaces ? std::rename(path.c_str(), destination_.c_str()) == 0
                    : rename_without_replacing(path, destination_);
  });
  if (has_moved) return;
  if (errno == EEXIST) fail_exists(file_.name());
  if (replaces && (errno == EBUSY || errno == EXDEV)) {
    fail_to_replace(file_.name(), "it is a mount point");
  }
  if (replaces && is_forbidden(errno)) {
    fail_to_replace(file_.name(), "it or its folder is protected");
  }
  fail_with_last_error(file_.name(), "rename the finished file to this name");
}

}  // namespace

std::unique_ptr<TemporaryFile> TemporaryFile::create(const std::string& destination,
                                                     const std::string& shown_name,
                                                     Existing existing, const File* source) {
  auto temporary = std::make_unique<PosixTemporary>(destination, shown_name, existing);
  if (source != nullptr) platform::shut_out_inherited_access(temporary->file().descriptor());
  return temporary;
}

}  // namespace huff::cli

#endif
