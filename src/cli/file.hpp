#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>

namespace huff::cli {

/// A failure whose message starts with the name of the file at fault.
class FileError : public std::runtime_error {
 public:
  FileError(const std::string& name, const std::string& cause)
      : std::runtime_error(name + ": " + cause) {}
};

/// Throws "NAME: cannot ACTION: " and the text of errno.
[[noreturn]] void fail_with_errno(const std::string& name, const char* action);

using FileStatus = struct stat;

inline bool is_same_file(const FileStatus& a, const FileStatus& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/// An open descriptor. Every call is checked, and retried if it is interrupted or short.
class File {
 public:
  File() = default;
  /// Takes ownership. `name` is for messages.
  File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  static File open(const std::string& path, int flags);
  /// A copy of standard input or output, which can be closed, and so checked, like any file.
  static File duplicate(int descriptor, const std::string& name);

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] FileStatus status() const;
  [[nodiscard]] bool is_terminal() const;

  /// Returns 0 only at the end.
  [[nodiscard]] std::size_t read_some(std::span<std::byte> buffer) const;
  void read_at(std::uint64_t position, std::span<std::byte> buffer) const;
  /// Whether input, or its end, arrives within the time.
  [[nodiscard]] bool is_readable_within(int milliseconds) const;
  /// Returns the new position.
  std::uint64_t seek(std::uint64_t offset, int whence) const;  // NOLINT(modernize-use-nodiscard)

  void write(std::span<const std::byte> bytes) const;
  void sync() const;
  /// Some file systems report a failed write only here.
  void close();

 private:
  template <class Call>
  std::size_t retry(short event, const char* action, const Call& call) const;

  int descriptor_ = -1;
  std::string name_;
};

/// Opens /dev/null on any of descriptors 0 to 2 that is closed, so that no file lands there and
/// receives messages.
void occupy_standard_descriptors();

}  // namespace huff::cli
