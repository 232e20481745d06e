#include "buffer.hpp"

#include <huff/huff.hpp>

#include <cstring>
#include <string_view>

namespace huff::python {
namespace {

/// As Python's own messages give it: with the module only for a type that is written in C.
std::string name_of_type(nb::handle object) {
  PyTypeObject* type = Py_TYPE(object.ptr());
  const nb::object name = nb::steal(PyType_GetName(type));
  if (!name.is_valid()) throw nb::python_error();
  std::string text = nb::str(name).c_str();
  if (PyType_HasFeature(type, Py_TPFLAGS_IMMUTABLETYPE) == 0) return text;
  const nb::object module = nb::getattr(object.type(), "__module__", nb::str("builtins"));
  const std::string prefix = nb::str(module).c_str();
  return prefix == "builtins" ? text : prefix + "." + text;
}

[[noreturn]] void refuse(nb::handle object, const std::string& reason) {
  PyErr_Clear();
  throw Error(Status::misuse, "this " + name_of_type(object) + " " + reason);
}

/// `format` is in the syntax of the struct module, with the names of fields between colons.
bool names_objects(std::string_view format) {
  bool in_name = false;
  for (const char letter : format) {
    if (letter == ':') in_name = !in_name;
    if (letter == 'O' && !in_name) return true;
  }
  return false;
}

bool dtype_has_objects(nb::handle array) {
  const nb::object dtype = nb::getattr(array, "dtype", nb::none());
  return nb::getattr(dtype, "hasobject", nb::none()).is(Py_True);
}

bool is_pickle_buffer(nb::handle object) { return name_of_type(object) == "pickle.PickleBuffer"; }

/// Whether `object` is one of NumPy's masked arrays, and has a mask. Imports nothing.
bool has_mask(nb::handle object) {
  // Masked arrays are written in Python, which spares most buffers the search.
  if (PyType_HasFeature(Py_TYPE(object.ptr()), Py_TPFLAGS_HEAPTYPE) == 0) return false;
  const nb::object module = nb::steal(PyImport_GetModule(nb::str("numpy.ma").ptr()));
  PyErr_Clear();
  if (!module.is_valid() || !nb::hasattr(module, "MaskedArray")) return false;
  return nb::isinstance(object, module.attr("MaskedArray")) &&
         !object.attr("mask").is(module.attr("nomask"));
}

/// The array to use in place of one that has a mask.
nb::object without_mask(nb::handle array, Buffer::Access access) {
  if (access == Buffer::Access::read) return array.attr("filled")();
  const nb::object mask = array.attr("mask").attr("tobytes")();
  if (mask.attr("count")(1).not_equal(nb::int_(0))) refuse(array, "would hide data under its mask");
  return array.attr("data");
}

/// A call of memcpy would cost more than copying one number does.
void copy_run(std::byte* to, const std::byte* from, std::size_t size) {
  switch (size) {
    case 1: *to = *from; break;
    case 2: std::memcpy(to, from, 2); break;
    case 4: std::memcpy(to, from, 4); break;
    case 8: std::memcpy(to, from, 8); break;
    default: std::memcpy(to, from, size);
  }
}

}  // namespace

Buffer::Buffer(nb::handle object, Access access) {
  const nb::object owner = has_mask(object) ? without_mask(object, access) : nb::borrow(object);
  // An object may give a read-only view unless it is asked for another. If it has no other, the
  // second try tells that from its being no buffer at all.
  const bool is_writable = access == Access::write && acquire(owner, PyBUF_WRITABLE);
  if (!is_writable && !acquire(owner, 0)) refuse(object, "is not a bytes-like object or an array");

  const char* fault = nullptr;
  if (access == Access::write && view_.readonly != 0) fault = "is read-only";
  if (view_.format != nullptr ? names_objects(view_.format) : dtype_has_objects(owner)) {
    fault = "holds pointers to objects, and not their data";
  }
  if (fault != nullptr) {
    PyBuffer_Release(&view_);
    refuse(object, fault);
  }
  is_contiguous_ = view_.len == 0 || PyBuffer_IsContiguous(&view_, 'C') != 0;
  is_transposed_ =
      !is_contiguous_ && PyBuffer_IsContiguous(&view_, 'F') != 0 && is_pickle_buffer(object);
  is_contiguous_ = is_contiguous_ || is_transposed_;
}

bool Buffer::acquire(nb::handle object, int flags) {
  // NumPy has no format for dates, bfloat16 or its strings, but gives their bytes if not asked.
  for (const int format : {PyBUF_FORMAT, 0}) {
    if (PyObject_GetBuffer(object.ptr(), &view_, PyBUF_STRIDES | flags | format) == 0) return true;
    PyErr_Clear();
  }
  return false;
}

hints::Hints Buffer::hints(std::uint64_t level) const {
  std::vector<std::uint64_t> shape(view_.shape, view_.shape + view_.ndim);
  if (is_transposed_) std::ranges::reverse(shape);
  return hints::for_array(static_cast<std::uint64_t>(view_.itemsize), shape, level);
}

std::span<std::byte> Buffer::bytes() const {
  if (!is_contiguous_) throw Error(Status::misuse, "the buffer must be contiguous");
  return {static_cast<std::byte*>(view_.buf), size()};
}

std::span<const std::byte> Buffer::extent() const {
  if (is_contiguous_) return bytes();
  const auto* first = static_cast<const std::byte*>(view_.buf);
  const std::byte* end = first + view_.itemsize;
  for (int axis = 0; axis < view_.ndim; ++axis) {
    const Py_ssize_t reach = (view_.shape[axis] - 1) * view_.strides[axis];
    (reach < 0 ? first : end) += reach;
  }
  return {first, end};
}

bool Buffer::overlaps(const Buffer& other) const {
  const auto own = extent();
  const auto others = other.extent();
  const std::less<> before;
  return !own.empty() && !others.empty() && before(own.data(), others.data() + others.size()) &&
         before(others.data(), own.data() + own.size());
}

/// Calls copy(address, bytes so far, size) for each run of adjacent bytes.
template <class Copy>
std::size_t Buffer::for_each_run(std::uint64_t position, std::size_t limit,
                                 const Copy& copy) const {
  if (position >= size()) return 0;
  const std::size_t total = std::min<std::uint64_t>(limit, size() - position);
  auto* const base = static_cast<std::byte*>(view_.buf);
  if (is_contiguous_) {
    copy(base + position, 0, total);
    return total;
  }

  // The axes after `last` are contiguous, and make one run.
  int last = view_.ndim - 1;
  Py_ssize_t run = view_.itemsize;
  while (last > 0 && (view_.strides[last] == run || view_.shape[last] == 1)) {
    run *= view_.shape[last--];
  }
  const Py_ssize_t length = view_.shape[last];
  const Py_ssize_t stride = view_.strides[last];

  for (std::size_t done = 0; done < total;) {
    const auto at = static_cast<Py_ssize_t>(position + done);
    std::byte* line = base;
    Py_ssize_t outer = at / run / length;
    for (int axis = last - 1; axis >= 0; --axis) {
      line += outer % view_.shape[axis] * view_.strides[axis];
      outer /= view_.shape[axis];
    }
    Py_ssize_t skip = at % run;
    for (Py_ssize_t index = at / run % length; index < length && done < total; ++index) {
      const std::size_t count = std::min(static_cast<std::size_t>(run - skip), total - done);
      copy(line + index * stride + skip, done, count);
      done += count;
      skip = 0;
    }
  }
  return total;
}

std::size_t Buffer::gather(std::uint64_t position, std::span<std::byte> to) const {
  return for_each_run(position, to.size(), [&](std::byte* run, std::size_t done, std::size_t size) {
    copy_run(to.data() + done, run, size);
  });
}

std::size_t Buffer::scatter(std::uint64_t position, std::span<const std::byte> from) const {
  return for_each_run(position, from.size(),
                      [&](std::byte* run, std::size_t done, std::size_t size) {
                        copy_run(run, from.data() + done, size);
                      });
}

}  // namespace huff::python
