#include "cli/files/input.hpp"

#include <algorithm>
#include <array>

#include "cli/files/names.hpp"
#include "cli/system/temporary_file.hpp"

namespace huff::cli {
namespace {

bool has_same_content(const FileStatus& a, const FileStatus& b) {
  return a.size == b.size && a.modified == b.modified;
}

void refuse_folder(const std::string& path, const FileStatus& status) {
  if (!status.is_folder()) return;
  if (is_symbolic_link(path)) {
    throw FileError(path, "is a symbolic link to a directory; skipped (use -r, and end it with /)");
  }
  throw FileError(path, "is a directory; skipped (use -r)");
}

void require_regular(const std::string& path, const FileStatus& status) {
  refuse_folder(path, status);
  if (status.is_link()) {
    throw FileError(path, "is a symbolic link; skipped (use -f, or name it with -c or -o)");
  }
  if (!status.is_regular()) {
    throw FileError(path, "is not a regular file; skipped (name it with -c or -o to read it)");
  }
}

// The kind is checked before opening, which can itself block or act on a device, and again after,
// since the name may have been replaced in between.
File open_regular(const std::string& path, Links links) {
  std::optional<FileStatus> status = status_of(path, Links::keep);
  if (status && status->is_link()) {
    const std::optional<FileStatus> target = status_of(path, Links::follow);
    if (target) refuse_folder(path, *target);
    if (links == Links::follow) status = target;
  }
  if (!status) fail_with_last_error(path, "open");
  require_regular(path, *status);
  File file = File::open_regular(path, links);
  require_regular(path, file.status());
  return file;
}

File open_input(const std::string& path, Input::Kinds kinds) {
  if (path == kStandardStream) return File::standard_input();
  if (kinds == Input::Kinds::any) return File::open_to_read(path);
  return open_regular(path, kinds == Input::Kinds::regular ? Links::keep : Links::follow);
}

}  // namespace

std::string input_name(const std::string& path) {
  return path == kStandardStream ? kStandardInputName : path;
}

Input::Input(const std::string& path, Kinds kinds)
    : file_(open_input(path, kinds)),
      status_(file_.status()),
      is_standard_input_(path == kStandardStream) {
  refuse_folder(name(), status_);
}

std::uint64_t Input::size() const {
  if (copy_) return copy_->status().size;
  return is_regular() ? status_.size : 0;
}

std::size_t Input::read_some(std::span<std::byte> buffer) {
  if (looked_at_.empty()) return data().read_some(buffer);
  const auto count = std::min(std::ssize(buffer), std::ssize(looked_at_));
  std::copy_n(looked_at_.begin(), count, buffer.begin());
  looked_at_.erase(looked_at_.begin(), looked_at_.begin() + count);
  return static_cast<std::size_t>(count);
}

bool Input::pauses_until(std::chrono::steady_clock::time_point time) const {
  return !is_regular() && looked_at_.empty() && !data().is_readable_by(time);
}

bool Input::starts_like_archive() {
  constexpr std::array kMagic{std::byte{0x8f}, std::byte{'H'}, std::byte{'U'}, std::byte{'F'}};
  for (const std::byte wanted : kMagic) {
    std::byte next{};
    if (file_.read_some(std::span(&next, 1)) == 0) break;
    looked_at_.push_back(next);
    if (next != wanted) return false;
  }
  return !looked_at_.empty();
}

std::uint64_t Input::read_in_parts(const std::function<std::uint64_t(const ReadAt&)>& consume) {
  const std::uint64_t start = file_.position() - std::exchange(looked_at_, {}).size();
  const std::uint64_t count = consume([&](std::uint64_t position, std::span<std::byte> buffer) {
    return file_.read_up_to(start + position, buffer);
  });
  file_.seek(start + count);  // the next reader of standard input goes on from there
  return count;
}

Source Input::seekable() {
  // Files under /proc and /sys are regular, but take no space and give a false size.
  const bool has_true_size = is_regular() && (status_.size_on_disk > 0 || status_.size > 4096);
  const bool serves_as_it_is =
      (has_true_size || status_.kind == FileKind::block_device) && file_.can_seek();
  if (!copy_ && !serves_as_it_is) make_copy();
  const std::uint64_t start = data().position();
  const std::uint64_t end = data().size();
  return {end - std::min(start, end),
          [this, start](std::uint64_t position, std::span<std::byte> buffer) {
            data().read_at(start + position, buffer);
          }};
}

void Input::make_copy() {
  File copy = scratch_file("temporary copy of " + name());
  std::vector<std::byte> buffer(kCopySize);
  while (const std::size_t count = read_some(buffer)) copy.write(std::span(buffer).first(count));
  copy.seek(0);
  copy_ = std::move(copy);
}

bool Input::has_changed() const {
  return is_regular() && !copy_ && !has_same_content(file_.status(), status_);
}

void Input::remove(bool force) const {
  const auto keep = [&](const std::string& reason) {
    throw FileError(name(), "not removed: " + reason);
  };
  std::optional<FileStatus> now = status_of(name(), Links::keep);
  // /dev/stdin is a link too, but not the user's.
  if (now && now->is_link() && force && !leads_to_descriptor(name())) {
    now = status_of(name(), Links::follow);
  }
  if (!now) fail_with_last_error(name(), "remove");
  if (!now->is_regular()) keep("it is not a regular file");
  // The change time catches a writer that put the modification time back.
  if (now->id != status_.id || !has_same_content(*now, status_) ||
      now->changed != status_.changed) {
    keep("it changed while it was being read");
  }
  if (now->hard_links > 1 && !force) {
    keep("it has " + std::to_string(now->hard_links) + " hard links (use -f to remove this one)");
  }
  remove_file(name());
}

}  // namespace huff::cli
