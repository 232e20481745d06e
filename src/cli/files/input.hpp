#pragma once

#include <huff/types.hpp>

#include "cli/system/file.hpp"

namespace huff::cli {

/// A file to read. It is never mapped, so one that shrinks cannot raise SIGBUS.
class Input {
 public:
  enum class Kinds {
    regular,          ///< where the user did not ask for this very file to be read as a stream
    regular_or_link,  ///< and links to regular files
    any,              ///< pipes and devices too
  };

  /// `path` can be "-".
  Input(const std::string& path, Kinds kinds);

  /// For its metadata. Read through the functions below.
  [[nodiscard]] const File& file() const { return file_; }
  [[nodiscard]] const std::string& name() const { return file_.name(); }
  /// As it was when opened.
  [[nodiscard]] const FileStatus& status() const { return status_; }
  [[nodiscard]] bool is_regular() const { return status_.is_regular(); }
  /// Whether it is a regular file that can seek. On some FUSE mounts, they cannot.
  [[nodiscard]] bool can_read_in_parts() const { return is_regular() && file_.can_seek(); }
  [[nodiscard]] bool is_standard_input() const { return is_standard_input_; }
  /// 0 if it is unknown.
  [[nodiscard]] std::uint64_t size() const;

  /// Returns 0 only at the end.
  [[nodiscard]] std::size_t read_some(std::span<std::byte> buffer);
  /// Whether read_some would still have to wait at that time, or once a stop is requested.
  [[nodiscard]] bool pauses_until(std::chrono::steady_clock::time_point time) const;

  /// Whether the input is not empty, and agrees with an archive's first bytes as far as it goes.
  /// Waits for no more than it takes to tell, and takes nothing away from read_some and
  /// read_in_parts.
  [[nodiscard]] bool starts_like_archive();

  /// Lets `consume` read the rest of a file that can_read_in_parts, and then moves past as many
  /// bytes as that returns.
  std::uint64_t read_in_parts(const std::function<std::uint64_t(const ReadAt&)>& consume);

  /// The rest of the input, for reading at any position. Input that cannot seek is first copied to
  /// a private temporary file. read_some then goes on from where the source starts.
  Source seekable();

  /// Whether a regular file was written to since it was opened.
  [[nodiscard]] bool has_changed() const;

  /// Removes the name, or throws the reason why that is not safe. Only `force` removes one of
  /// several hard links, or a symbolic link; its target always stays.
  void remove(bool force) const;

 private:
  [[nodiscard]] const File& data() const { return copy_ ? *copy_ : file_; }
  void make_copy();

  File file_;
  FileStatus status_;
  bool is_standard_input_;
  std::optional<File> copy_;
  std::vector<std::byte> looked_at_;  // read from the file, but not given out yet
};

/// What messages call the input at `path`.
std::string input_name(const std::string& path);

}  // namespace huff::cli
