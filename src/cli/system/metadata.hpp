// What a new file takes over from its source. It starts private, so a failure here can only leave
// it narrower. Failures are normal on file systems without owners or modes, and lose no data.
#pragma once

#include "cli/system/file.hpp"

namespace huff::cli {

/// Copies owner, group, mode and access control list. Where that fails, nobody gains by it.
void copy_access(const File& source, const File& target);

/// Gives `target` the access of any new file in `folder`. If it was read from a `device`, other
/// users get only the rights that all of them have to that.
void give_usual_access(const File& target, const std::string& folder, const File* device);

/// What a copy lacks, in words.
struct Omissions {
  std::optional<std::string> warning;
  /// Given if the source holds data that would be lost with it.
  std::optional<std::string> reason_to_keep;
};

/// Copies the attributes, the access, and the times that the source had when it was opened.
Omissions copy_metadata(const File& source, const FileStatus& when_opened, const File& target);

}  // namespace huff::cli
