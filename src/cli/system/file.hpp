#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>

#include "cli/system/status.hpp"

namespace huff::cli {

/// A failure whose message starts with the name of the file at fault.
class FileError : public std::runtime_error {
 public:
  FileError(const std::string& name, const std::string& cause)
      : std::runtime_error(name + ": " + cause) {}
};

/// Throws "NAME: cannot ACTION: " and the text of errno, or on Windows of GetLastError.
[[noreturn]] void fail_with_last_error(const std::string& name, const char* action);

/// A buffer for plain copying: few calls, and still within the cache.
inline constexpr std::size_t kCopySize = std::size_t{256} * 1024;

inline constexpr const char* kStandardInputName = "(standard input)";
inline constexpr const char* kStandardOutputName = "(standard output)";

/// An open descriptor, or a Windows handle, which fits in an int too. Every call is checked, and
/// retried if it is interrupted or short.
class File {
 public:
  File() = default;
  /// Takes ownership. `name` is for messages.
  File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  static File open_to_read(const std::string& path);
  /// For what should be a regular file. It does not wait if that turns out to be a pipe.
  static File open_regular(const std::string& path, Links links);
  /// For its metadata.
  static File open_folder(const std::string& path, Links links);
  /// For an existing pipe or device.
  static File open_to_write(const std::string& path, Links links);
  static File open_to_append(const std::string& path);
  /// A copy of a descriptor such as standard output, which can be closed, and so checked, like any
  /// file.
  static File duplicate(int descriptor, const std::string& name);
  static File standard_input();
  static File standard_output();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] FileStatus status() const;
  [[nodiscard]] bool is_terminal() const;
  /// Sockets count too, since some shells build pipelines from them.
  [[nodiscard]] bool is_pipe() const;
  /// Whether seek, read_up_to and read_at work.
  [[nodiscard]] bool can_seek() const;
  /// Whether what a writer seeks over, or adds by resizing, reads as zeros.
  [[nodiscard]] bool can_have_holes() const;

  /// Returns 0 only at the end.
  [[nodiscard]] std::size_t read_some(std::span<std::byte> buffer) const;
  /// Fills less than `buffer` only at the end. Several threads can call this and read_at at once.
  [[nodiscard]] std::size_t read_up_to(std::uint64_t position, std::span<std::byte> buffer) const;
  void read_at(std::uint64_t position, std::span<std::byte> buffer) const;
  /// Whether input, or its end, is there or arrives in time. A postponed stop ends the wait.
  [[nodiscard]] bool is_readable_by(std::chrono::steady_clock::time_point deadline) const;
  [[nodiscard]] std::uint64_t position() const;
  void seek(std::uint64_t position) const;
  /// The present size of a regular file or a disk.
  [[nodiscard]] std::uint64_t size() const;

  void write(std::span<const std::byte> bytes) const;
  void resize(std::uint64_t size) const;
  void sync() const;
  /// Some file systems report a failed write only here.
  void close();

 private:
  int descriptor_ = -1;
  std::string name_;
};

/// Whether a path stands for an open descriptor of any process, as /dev/fd/3 does, however it is
/// spelled or linked.
bool leads_to_descriptor(const std::string& path);
/// A copy of the descriptor behind such a path, if it is one of ours. Throws unless it was given to
/// us for writing.
std::optional<File> own_descriptor_behind(const std::string& path);

}  // namespace huff::cli
