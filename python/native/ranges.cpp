#include "ranges.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "one_call.hpp"

namespace huff::python {
namespace {

[[noreturn]] void fail_with_errno() { throw std::system_error(errno, std::generic_category()); }

class File {
 public:
  explicit File(int descriptor) : descriptor_(fcntl(descriptor, F_DUPFD_CLOEXEC, 0)) {
    if (descriptor_ < 0) fail_with_errno();
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { close(descriptor_); }

  [[nodiscard]] std::uint64_t size() const {
    struct stat status {};
    if (fstat(descriptor_, &status) != 0) fail_with_errno();
    return static_cast<std::uint64_t>(status.st_size);
  }

  [[nodiscard]] std::size_t read_some(std::uint64_t position, std::span<std::byte> to) const {
    while (true) {
      const ssize_t count = pread(descriptor_, to.data(), to.size(), static_cast<off_t>(position));
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR) fail_with_errno();
    }
  }

 private:
  int descriptor_;
};

template <class ReadSome>
Source source_of(std::uint64_t size, ReadSome read_some) {
  return {size, [read_some](std::uint64_t position, std::span<std::byte> to) {
            while (!to.empty()) {
              const std::size_t count = read_some(position, to);
              if (count == 0) throw Error(Status::truncated, "the file shrank while it was open");
              position += count;
              to = to.subspan(count);
            }
          }};
}

}  // namespace

Ranges::Ranges(int descriptor, std::uint64_t threads) : options_(interruptible_options(threads)) {
  const auto file = std::make_shared<const File>(descriptor);
  source_ = source_of(file->size(), [file](std::uint64_t position, std::span<std::byte> to) {
    return file->read_some(position, to);
  });
  read_index();
}

// One thread, because only the caller's can go back into Python.
Ranges::Ranges(nb::callable read_at, std::uint64_t archive_size)
    : read_at_(std::move(read_at)), options_(interruptible_options(1)) {
  source_ = source_of(archive_size, [this](std::uint64_t position, std::span<std::byte> to) {
    const WithGil gil;
    const Buffer piece(call(read_at_, nb::make_tuple(position, to.size())), Buffer::Access::read);
    return piece.gather(0, to);
  });
  read_index();
}

void Ranges::read_index() {
  std::unique_ptr<Reader> reader = borrow();
  size_ = reader->original_size();
  idle_.push_back(std::move(reader));
}

std::unique_ptr<Reader> Ranges::borrow() {
  if (idle_.empty()) {
    const WithoutGil released;
    return std::make_unique<Reader>(source_, options_);
  }
  std::unique_ptr<Reader> reader = std::move(idle_.back());
  idle_.pop_back();
  return reader;
}

std::size_t Ranges::fill(std::uint64_t offset, std::span<std::byte> output) {
  std::unique_ptr<Reader> reader = borrow();
  const std::size_t count = [&] {
    const WithoutGil released;
    return reader->read(offset, output);
  }();
  idle_.push_back(std::move(reader));
  // A new Reader reads the index again. If that has changed, part of `output` was left unwritten.
  if (count != std::min<std::uint64_t>(output.size(), size_ - std::min(offset, size_))) {
    throw Error(Status::damaged, "the file changed while it was open");
  }
  return count;
}

std::size_t Ranges::read_into(std::uint64_t offset, nb::handle out) {
  const Buffer output(out, Buffer::Access::write);
  return fill(offset, output.bytes());
}

nb::bytes Ranges::read(std::uint64_t offset, std::uint64_t size) {
  NewBytes data(std::min(size, size_ - std::min(offset, size_)));
  return data.finish(fill(offset, data.bytes()));
}

}  // namespace huff::python
