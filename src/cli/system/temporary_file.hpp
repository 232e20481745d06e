#pragma once

#include <functional>
#include <memory>

#include "cli/system/file.hpp"

namespace huff::cli {

enum class Existing { keep, replace };
enum class Sync { no, yes };

/// A file that no other user can read, in its destination's folder, and that vanishes unless it is
/// published. Where the system allows, that holds even if the program is killed.
class TemporaryFile {
 public:
  /// Messages name `shown_name`, which is the name that the user knows. If there is a `source` that
  /// decides who may read the file, it inherits no access from its folder.
  static std::unique_ptr<TemporaryFile> create(const std::string& destination,
                                               const std::string& shown_name, Existing existing,
                                               const File* source);

  TemporaryFile() = default;
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  virtual ~TemporaryFile() = default;

  [[nodiscard]] virtual const File& file() const = 0;

  /// Gives a finished file its metadata.
  using Label = std::function<void(const File&)>;
  /// Labels and closes the file, and gives it its name in one step.
  virtual void publish(const Label& label, Sync sync) = 0;
};

/// A private file in the system's folder for temporary files, which vanishes when it is closed.
/// `content` describes it in messages.
File scratch_file(const std::string& content);

/// A name for a temporary file, which may be taken.
std::string random_name();
/// Whether a file could be the unfinished output of this or another run.
bool is_temporary_name(std::string_view name);

[[noreturn]] void fail_exists(const std::string& name);
/// Gives the reason and the last error, and advises on what to do instead.
[[noreturn]] void fail_to_replace(const std::string& name, const std::string& reason);

}  // namespace huff::cli
