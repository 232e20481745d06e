#include "cli/input.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>

#include "cli/options.hpp"
#include "cli/signals.hpp"

namespace huff::cli {
namespace {

bool operator==(const timespec& a, const timespec& b) {
  return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

bool has_same_content(const FileStatus& a, const FileStatus& b) {
  return a.st_size == b.st_size && a.st_mtim == b.st_mtim;
}

void require_regular(const std::string& path, const FileStatus& status) {
  if (S_ISREG(status.st_mode)) return;
  const std::string kind = S_ISLNK(status.st_mode) ? "is a symbolic link" : "is not a regular file";
  throw FileError(path, kind + "; skipped (name it with -c or -o to read it)");
}

File open_input(const std::string& path, Input::Kinds kinds) {
  if (path == kStandardStream) return File::duplicate(STDIN_FILENO, "(standard input)");
  if (kinds == Input::Kinds::any) return File::open(path, O_RDONLY);
  // Checked before opening, which can itself block or act on a device, and again after, since the
  // name may have been replaced in between.
  FileStatus status{};
  if (lstat(path.c_str(), &status) != 0) fail_with_errno(path, "open");
  if (!S_ISDIR(status.st_mode)) require_regular(path, status);
  File file = File::open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  if (!S_ISDIR(status.st_mode)) require_regular(path, file.status());
  return file;
}

}  // namespace

Input::Input(const std::string& path, Kinds kinds)
    : file_(open_input(path, kinds)),
      name_(file_.name()),
      status_(file_.status()),
      is_standard_input_(path == kStandardStream) {
  if (S_ISDIR(status_.st_mode)) throw FileError(name_, "is a directory; skipped (use -r)");
}

Source Input::seekable() {
  // Files under /proc and /sys are regular, but take no space and give a false size.
  const bool has_true_size = is_regular() && (status_.st_blocks > 0 || status_.st_size > 4096);
  if (!is_spooled_ && !has_true_size && !S_ISBLK(status_.st_mode)) spool();
  const std::uint64_t start = file_.seek(0, SEEK_CUR);
  const std::uint64_t end = file_.seek(0, SEEK_END);
  file_.seek(start, SEEK_SET);
  return {end - std::min(start, end),
          [this, start](std::uint64_t position, std::span<std::byte> buffer) {
            file_.read_at(start + position, buffer);
          }};
}

void Input::spool() {
  const char* variable = std::getenv("TMPDIR");
  const std::string folder = variable != nullptr && *variable != '\0' ? variable : "/tmp";
  std::string path = folder + "/huff-XXXXXX";
  File copy;
  {
    const SignalsHeld held;
    const int descriptor = mkostemp(path.data(), O_CLOEXEC);
    if (descriptor < 0) fail_with_errno(folder, "create a temporary file");
    unlink(path.c_str());
    copy = File(descriptor, "temporary copy of " + name_ + " in " + folder);
  }
  std::vector<std::byte> buffer(std::size_t{256} * 1024);
  while (const std::size_t count = file_.read_some(buffer)) {
    copy.write(std::span(buffer).first(count));
  }
  copy.seek(0, SEEK_SET);
  file_ = std::move(copy);
  is_spooled_ = true;
}

bool Input::has_changed() const {
  return is_regular() && !is_spooled_ && !has_same_content(file_.status(), status_);
}

void Input::remove(bool even_with_other_links) const {
  const auto keep = [&](const std::string& reason) {
    throw FileError(name_, "not removed: " + reason);
  };
  FileStatus now{};
  if (lstat(name_.c_str(), &now) != 0) fail_with_errno(name_, "remove");
  if (!S_ISREG(now.st_mode)) keep("it is not a regular file");
  // The change time catches a writer that put the modification time back.
  if (!is_same_file(now, status_) || !has_same_content(now, status_) ||
      !(now.st_ctim == status_.st_ctim)) {
    keep("it changed while it was being read");
  }
  if (now.st_nlink > 1 && !even_with_other_links) {
    keep("it has " + std::to_string(now.st_nlink) + " hard links (use -f to remove this one)");
  }
  if (unlink(name_.c_str()) != 0) fail_with_errno(name_, "remove");
}

}  // namespace huff::cli
