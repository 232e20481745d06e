// What the system knows about a file.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

namespace huff::cli {

enum class FileKind { regular, folder, link, pipe, socket, character_device, block_device };

/// The same under all of a file's names: its volume, and its number there, of up to 128 bits.
using FileId = std::array<std::uint64_t, 3>;

/// Counted from the system's own epoch.
struct FileTime {
  std::int64_t seconds = 0;
  std::int64_t nanoseconds = 0;
  bool operator==(const FileTime&) const = default;
};

struct FileStatus {
  FileKind kind = FileKind::regular;
  FileId id{};
  std::uint64_t size = 0;
  std::uint64_t size_on_disk = 0;
  std::uint64_t hard_links = 1;
  std::uint32_t owner = 0;  ///< for is_foreign
  FileTime accessed = {};
  FileTime modified = {};
  FileTime changed = {};  ///< the content or the metadata

  [[nodiscard]] bool is_regular() const { return kind == FileKind::regular; }
  [[nodiscard]] bool is_folder() const { return kind == FileKind::folder; }
  [[nodiscard]] bool is_link() const { return kind == FileKind::link; }
  [[nodiscard]] bool is_device() const {
    return kind == FileKind::character_device || kind == FileKind::block_device;
  }
};

enum class Links { follow, keep };
/// Empty if the path cannot be examined; the last error then says why.
std::optional<FileStatus> status_of(const std::string& path, Links links);

/// Whether the last error says that there is no such file.
bool was_missing();

/// Whether a pipe or device may belong to someone other than this user and the system.
bool is_foreign(const FileStatus& status);

inline bool is_symbolic_link(const std::string& path) {
  const std::optional<FileStatus> status = status_of(path, Links::keep);
  return status && status->is_link();
}

}  // namespace huff::cli
