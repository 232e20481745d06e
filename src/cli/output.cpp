#include "cli/output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

namespace huff::cli {
namespace {

/// Such a name stands for a file that is open already. Renaming over it would miss that file.
bool names_descriptor(const std::string& path) {
  return path == "/dev/stderr" || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/self/fd/");
}

}  // namespace

Output::Output(const std::string& path, const Input& input, const Options& options)
    : input_(input),
      existing_(options.force ? TemporaryFile::Existing::replace : TemporaryFile::Existing::keep) {
  if (path == kStandardStream || path == "/dev/stdout") {
    in_place_ = File::duplicate(STDOUT_FILENO, "(standard output)");
    refuse_input(in_place_.name(), in_place_.status());
  } else {
    open_path(path, options);
  }
  if (options.mode == Mode::compress && !options.force && !temporary_ && in_place_.is_terminal()) {
    throw FileError(
        in_place_.name(),
        "will not write compressed data to a terminal (use -f to force, or -h for help)");
  }
}

void Output::open_path(const std::string& path, const Options& options) {
  FileStatus status{};
  if (stat(path.c_str(), &status) != 0) {
    if (errno != ENOENT) fail_with_errno(path, "create");
    if (!options.force && lstat(path.c_str(), &status) == 0) fail_exists(path);  // a dangling link
    temporary_.emplace(path, path);
    return;
  }
  refuse_input(path, status);
  if (S_ISDIR(status.st_mode)) throw FileError(path, "is a directory");

  const bool is_chosen = options.output.has_value();  // and not made from the input's name
  const bool is_stream =
      S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode) || names_descriptor(path);
  if (!options.force && !(is_chosen && is_stream)) fail_exists(path);
  if (is_stream || !S_ISREG(status.st_mode)) {
    in_place_ = File::open(path, O_WRONLY | (S_ISREG(status.st_mode) ? O_APPEND : 0));
  } else {
    // A link that the user named is followed. One that merely has the output's name is replaced.
    temporary_.emplace(is_chosen ? std::filesystem::canonical(path).string() : path, path);
  }
}

void Output::refuse_input(const std::string& name, const FileStatus& status) const {
  // A terminal, a socket or /dev/null can be both without harm.
  const bool is_two_way = S_ISCHR(status.st_mode) || S_ISSOCK(status.st_mode);
  if (!is_two_way && is_same_file(status, input_.status())) {
    throw FileError(name, "is the same file as the input, " + input_.name());
  }
}

void Output::finish(TemporaryFile::Sync sync) {
  if (!temporary_) return in_place_.close();
  if (input_.is_regular() && !input_.is_standard_input()) {
    temporary_->copy_metadata(input_.status());
  } else {
    temporary_->use_default_mode();
  }
  temporary_->publish(existing_, sync);
}

}  // namespace huff::cli
