#pragma once

#include "cli/files/input.hpp"
#include "cli/files/sparse_writer.hpp"
#include "cli/report/messages.hpp"
#include "cli/settings.hpp"
#include "cli/system/temporary_file.hpp"

namespace huff::cli {

/// The one way to write. A regular file appears whole or not at all. Open descriptors, pipes and
/// devices are written in place, and nothing else about them is changed.
class Output {
 public:
  /// `path` can be "-". Refuses the input itself, and an existing file unless forced. `await_turn`
  /// is called before each write in place, where the data of earlier inputs must come first.
  Output(const std::string& path, const Input& input, const Settings& settings,
         std::function<void()> await_turn);

  [[nodiscard]] const File& file() const { return temporary_ ? temporary_->file() : in_place_; }
  /// Whether this makes a file of its own, which can outlive the input.
  [[nodiscard]] bool is_new_file() const { return temporary_ != nullptr; }
  [[nodiscard]] bool is_terminal() const { return !temporary_ && in_place_.is_terminal(); }
  /// Whether the data can show on a screen, directly or through the program that reads it.
  [[nodiscard]] bool can_reach_screen() const { return is_terminal() || file().is_pipe(); }
  [[nodiscard]] bool can_be_read_back() const { return is_new_file() && file().can_seek(); }

  void write(std::span<const std::byte> bytes);

  /// Without this call, a new file is discarded. Returns a reason to keep the input, if that holds
  /// something which the new file lacks.
  std::optional<std::string> finish(Sync sync, Messages& messages);

 private:
  void open_chosen_path(const std::string& path);
  void open_derived_path(const std::string& path);
  void open_special(const std::string& path, const FileStatus& status, Links links);
  void create(const std::string& destination, const std::string& name);
  void refuse_input(const std::string& name, const FileStatus& status) const;
  [[nodiscard]] bool takes_metadata() const;
  [[nodiscard]] bool is_from_device() const;

  const Input& input_;
  const Settings& settings_;
  std::function<void()> await_turn_;
  File in_place_;
  std::string folder_;  // of a new file
  std::unique_ptr<TemporaryFile> temporary_;
  std::optional<SparseWriter> sparse_;
};

}  // namespace huff::cli
