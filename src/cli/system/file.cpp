// The part of File that is the same on every system.
#include "cli/system/file.hpp"

#include "text/system.hpp"

namespace huff::cli {

void fail_with_last_error(const std::string& name, const char* action) {
  const std::string cause = text::last_error_text();
  throw FileError(name, std::string("cannot ") + action + ": " + cause);
}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  return *this;
}

bool File::is_pipe() const {
  const FileKind kind = status().kind;
  return kind == FileKind::pipe || kind == FileKind::socket;
}

void File::read_at(std::uint64_t position, std::span<std::byte> buffer) const {
  if (read_up_to(position, buffer) < buffer.size()) {
    throw FileError(name_, "the file shrank while it was being read");
  }
}

}  // namespace huff::cli
