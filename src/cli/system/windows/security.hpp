// Who may open a file, which on Windows is all in its access control list.
#pragma once

#include "text/system/windows/win32.hpp"

namespace huff::cli {

/// For a new file or folder that only this user can open, whatever its own folder passes on.
SECURITY_ATTRIBUTES owner_only();

}  // namespace huff::cli
