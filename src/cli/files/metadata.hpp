// What a new file takes over from its source. It starts private, so a failure here can only leave
// it narrower. Failures are normal on file systems without owners or modes, and lose no data.
#pragma once

#include <system_error>

#include "cli/system/file.hpp"

namespace huff::cli {

/// Copies owner, group, mode and access control list. Where that fails, nobody gains by it.
void copy_access(const File& source, const File& target);

/// Gives `target` the access of any new file in `folder`, but no bits outside `limit`.
void give_usual_access(const File& target, const std::string& folder, mode_t limit);

/// A mode that gives the owner all rights, and the rest only those that everyone has to `source`.
mode_t common_mode(const File& source);

void copy_times(const FileStatus& source, const File& target);

/// Copies the user's extended attributes, and returns the cause if that fails for any.
std::error_code copy_user_attributes(const File& source, const File& target);

}  // namespace huff::cli
