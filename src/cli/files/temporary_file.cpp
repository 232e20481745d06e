#include "cli/files/temporary_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <system_error>
#include <vector>

#include "cli/files/names.hpp"
#include "cli/files/sparse_writer.hpp"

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

[[noreturn]] void fail_to_replace(const std::string& name, const std::string& reason) {
  const std::string cause = std::generic_category().message(errno);
  throw FileError(name, "cannot replace it by renaming a finished file, since " + reason + " (" +
                            cause + "); to overwrite it in place, use -c >FILE");
}

}  // namespace

void fail_exists(const std::string& name) {
  throw FileError(name, "already exists (use -f to overwrite it)");
}

void sync_folder(const std::string& folder, const File& inside) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor >= 0) return File(descriptor, folder).sync();
  // A folder that can be written but not listed cannot be opened, so all around it is synced.
  if (errno != EACCES || platform::sync_file_system(inside.descriptor()) != 0) {
    fail_with_errno(folder, "sync");
  }
}

TemporaryFile::TemporaryFile(std::string destination, const std::string& shown_name,
                             Existing existing)
    : destination_(std::move(destination)), folder_(folder_of(destination_)), existing_(existing) {
  const int descriptor = platform::open_unnamed(folder_);
  file_ = descriptor >= 0 ? File(descriptor, shown_name) : create_named(shown_name);
}

File TemporaryFile::create_named(const std::string& shown_name) {
  const int descriptor = name_.create(folder_);
  if (descriptor >= 0) return {descriptor, shown_name};
  const int error = errno;
  const bool is_to_replace = is_forbidden(error) && status_of(destination_, Links::keep);
  errno = error;
  if (is_to_replace) fail_to_replace(shown_name, "its folder cannot be written");
  fail_with_errno(shown_name, "create");
}

void TemporaryFile::publish(const Label& label, Sync sync) {
  // Some file systems report a failed write only on closing. A copy of the descriptor keeps a file
  // without a name alive, and serves for the last syncs.
  const auto seal = [&] {
    label(file_);
    if (sync == Sync::yes) file_.sync();
    const bool stays_open = !name_.is_claimed() || sync == Sync::yes;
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
  if (sync == Sync::no) return;
  if (was_unnamed) file_.sync();  // its count of links, without which a crash would drop it
  sync_folder(folder_, file_);
}

bool TemporaryFile::link() {
  const auto link_as = [&](const std::string& path) {
    return platform::link_unnamed(file_.descriptor(), path) == 0;
  };
  if (link_as(destination_)) return true;
  if (errno == EEXIST) {
    if (existing_ == Existing::keep) fail_exists(file_.name());
    if (name_.claim(folder_, link_as)) return true;  // only a rename replaces in one step
  }
  if (errno == ENOSPC || errno == EDQUOT || errno == EIO) fail_with_errno(file_.name(), "create");
  return false;
}

void TemporaryFile::copy_to_named_file() {
  File copy = create_named(file_.name());
  const FileStatus status = file_.status();
  const bool has_holes = status.st_blocks * 512 < status.st_size;
  SparseWriter sparse(copy);
  std::vector<std::byte> buffer(kCopySize);
  file_.seek(0, SEEK_SET);
  while (const std::size_t count = file_.read_some(buffer)) {
    const std::span<const std::byte> bytes = std::span(buffer).first(count);
    has_holes ? sparse.write(bytes) : copy.write(bytes);
  }
  sparse.finish();
  file_ = std::move(copy);
}

void TemporaryFile::rename() {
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
  fail_with_errno(file_.name(), "rename the finished file to this name");
}

}  // namespace huff::cli
