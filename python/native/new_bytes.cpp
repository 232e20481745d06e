#include "new_bytes.hpp"

#include <sys/mman.h>
#include <unistd.h>

namespace huff::python {
namespace {

// Page faults on new memory can take as long as the coding. The next two spare most of them.
// Past 32 MiB glibc reuses nothing, and the kernel has to clear each page.

/// glibc reuses blocks only up to the largest size that it has seen freed. An archive is shrunk
/// before it is freed, so without this each one would get new pages.
void allow_reuse(std::size_t size) {
  constexpr std::size_t kRoomForHeader = 40;  // of a bytes object
  PyMem_Free(PyMem_Malloc(size + kRoomForHeader));
}

/// NumPy does the same for its arrays. The advice covers whole pages, since a mapping that it split
/// could no longer grow without a copy.
void prefer_huge_pages([[maybe_unused]] std::span<std::byte> bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = 2 << 20;
  if (bytes.size() < 2 * kHugePage) return;
  const auto page_size = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  const std::size_t before = reinterpret_cast<std::uintptr_t>(bytes.data()) % page_size;
  madvise(bytes.data() - before, before + bytes.size(), MADV_HUGEPAGE);
#endif
}

nb::object checked(PyObject* result) {
  if (result == nullptr) throw nb::python_error();
  return nb::steal(result);
}

#ifdef Py_LIMITED_API

// The stable ABI cannot resize a bytes object, and a copy would cost as much as decoding does. But
// an io.BytesIO adopts the object that it is given, and resizes it in place if nobody else has it.
// Were that to change, the result would still be right.

nb::handle bytes_io;  // never freed, since a file may be read while Python shuts down

constexpr std::size_t kGrowthDivisor = 4;  // small steps, since BytesIO clears what it adds

nb::object resized(nb::object bytes, std::size_t size) {
  constexpr std::size_t kMaxCopy = 8 << 10;  // a copy of this much is faster than three calls
  const std::size_t old_size = nb::len(bytes);
  if (size < old_size && size <= kMaxCopy) return nb::bytes(PyBytes_AsString(bytes.ptr()), size);

  const nb::object stream = bytes_io(bytes);
  bytes.reset();
  if (size < old_size) {
    stream.attr("truncate")(size);
  } else {
    stream.attr("seek")(size - 1);
    stream.attr("write")(nb::bytes("", 1));
  }
  return stream.attr("getvalue")();
}

#else

constexpr std::size_t kGrowthDivisor = 1;

nb::object resized(nb::object bytes, std::size_t size) {
  PyObject* object = bytes.release().ptr();
  _PyBytes_Resize(&object, static_cast<Py_ssize_t>(size));  // makes it null on failure
  return checked(object);
}

#endif

}  // namespace

void NewBytes::set_up() {
#ifdef Py_LIMITED_API
  bytes_io = nb::object(nb::module_::import_("io").attr("BytesIO")).release();
#endif
}

NewBytes::NewBytes(std::uint64_t capacity) { grow(capacity); }

std::uint64_t NewBytes::next_capacity() const {
  return bytes_.size() + bytes_.size() / kGrowthDivisor;
}

void NewBytes::grow(std::uint64_t capacity) {
  if (capacity > PY_SSIZE_T_MAX / 2) throw std::bad_alloc();
  allow_reuse(capacity);
  resize(capacity);
  prefer_huge_pages(bytes_);
}

nb::bytes NewBytes::finish(std::size_t size) {
  resize(size);
  return nb::steal<nb::bytes>(object_.release());
}

void NewBytes::resize(std::size_t size) {
  if (!object_.is_valid() || bytes_.empty()) {
    object_ = checked(PyBytes_FromStringAndSize(nullptr, static_cast<Py_ssize_t>(size)));
  } else if (size != bytes_.size()) {
    object_ = resized(std::move(object_), size);
  }
  bytes_ = {reinterpret_cast<std::byte*>(PyBytes_AsString(object_.ptr())), size};
}

}  // namespace huff::python
