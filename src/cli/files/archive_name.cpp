#include "cli/files/archive_name.hpp"

#include "cli/files/input.hpp"
#include "cli/files/names.hpp"

namespace huff::cli {

bool is_named_as_archive(const std::string& path, std::string_view suffix) {
  if (!restored_path(path, suffix)) return false;
  if (path.ends_with(suffix)) return true;
  const std::optional<FileStatus> status = status_of(path, Links::follow);
  return status && status->is_regular() &&
         Input(path, Input::Kinds::regular_or_link).starts_like_archive();
}

}  // namespace huff::cli
