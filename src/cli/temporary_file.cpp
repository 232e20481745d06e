#include "cli/temporary_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include "cli/signals.hpp"

namespace huff::cli {
namespace {

std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

/// Like rename, but fails with EEXIST if `to` has appeared meanwhile.
int rename_without_replacing(const char* from, const char* to) {
  if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0) return 0;
  if (errno != EINVAL && errno != ENOSYS) return -1;
  // This file system lacks the flag. A link is as safe; without links, a short race remains.
  if (link(from, to) == 0) return unlink(from);
  if (errno == EEXIST) return -1;
  if (FileStatus status{}; lstat(to, &status) != 0) return rename(from, to);
  errno = EEXIST;
  return -1;
}

}  // namespace

void fail_exists(const std::string& name) {
  throw FileError(name, "already exists (use -f to overwrite it)");
}

// The temporary name is not made from the destination's, which may be as long as names can be.
TemporaryFile::TemporaryFile(std::string destination, const std::string& shown_name)
    : destination_(std::move(destination)),
      folder_(folder_of(destination_)),
      path_(folder_ + ".huff-XXXXXX") {
  std::string name = shown_name;  // nothing may throw once the file exists
  const SignalsHeld held;
  const int descriptor = mkostemp(path_.data(), O_CLOEXEC);
  if (descriptor < 0) fail_with_errno(name, "create");
  file_ = File(descriptor, std::move(name));
  remove_on_signal(path_.c_str());
}

TemporaryFile::~TemporaryFile() {
  if (path_.empty()) return;
  const SignalsHeld held;
  unlink(path_.c_str());
  remove_on_signal(nullptr);
}

// Failures here lose no data, and are normal on file systems without owners or modes.
void TemporaryFile::copy_metadata(const FileStatus& source) const {
  const int descriptor = file_.descriptor();
  mode_t mode = source.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
  if (fchown(descriptor, source.st_uid, source.st_gid) != 0 &&
      fchown(descriptor, static_cast<uid_t>(-1), source.st_gid) != 0) {
    // The group is another one, so it and all others get only what both had.
    const mode_t shared = mode >> 3 & mode & S_IRWXO;
    mode = (mode & S_IRWXU) | shared << 3 | shared;
  }
  fchmod(descriptor, mode);
  const std::array times{source.st_atim, source.st_mtim};
  futimens(descriptor, times.data());
}

void TemporaryFile::use_default_mode() const {
  const mode_t mask = umask(0);
  umask(mask);
  fchmod(file_.descriptor(), 0666 & ~mask);
}

void TemporaryFile::publish(Existing existing, Sync sync) {
  if (sync == Sync::yes) file_.sync();
  file_.close();
  {
    const SignalsHeld held;
    const auto move = existing == Existing::replace ? rename : rename_without_replacing;
    if (move(path_.c_str(), destination_.c_str()) != 0) {
      if (errno == EEXIST) fail_exists(file_.name());
      fail_with_errno(file_.name(), "rename the finished file to this name");
    }
    remove_on_signal(nullptr);
    path_.clear();
  }
  if (sync == Sync::yes) File::open(folder_, O_RDONLY | O_DIRECTORY).sync();
}

}  // namespace huff::cli
