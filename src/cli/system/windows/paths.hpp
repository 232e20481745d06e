// What only Windows needs in order to make and remove names.
#pragma once

#include <functional>

#include "cli/system/paths.hpp"

namespace huff::cli {

/// Puts the folder's entries on disk, where the file system has a call for that.
void flush_folder(const std::string& folder);

/// Throws if the path has a wildcard, or if most programs could not open such a file. The prefix
/// \\?\ says that the latter is meant.
void refuse_reserved_name(const std::string& path, const std::string& shown_name);

/// Makes a call that removes or replaces `path`. If the file's read-only attribute is in the way,
/// it is cleared for a second try, and set again if that fails too.
bool despite_read_only(const std::string& path, const std::function<bool()>& call);

}  // namespace huff::cli
