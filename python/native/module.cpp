// libhuff._core. The package checks the arguments, and _core.pyi has the types.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cerrno>
#include <system_error>

#include "interpreter.hpp"
#include "new_bytes.hpp"
#include "one_call.hpp"
#include "ranges.hpp"
#include "scanner.hpp"
#include "writer.hpp"

namespace huff::python {
namespace {

constexpr const char* kErrorsModule = "libhuff._errors";

const char* class_name(Status status) {
  switch (status) {
    case Status::damaged: return "DamagedError";
    case Status::truncated: return "TruncatedError";
    case Status::foreign: return "ForeignError";
    case Status::too_new: return "TooNewError";
    case Status::too_large: return "TooLargeError";
    case Status::misuse:
    case Status::kernel: return "UsageError";
    default: return "Error";
  }
}

void translate(const std::exception_ptr& exception, void* errors_module) {
  try {
    std::rethrow_exception(exception);
  } catch (const Error& error) {
    // The package may have been imported afresh. While Python shuts down, it is in no list.
    nb::object errors = nb::steal(PyImport_GetModule(nb::str(kErrorsModule).ptr()));
    if (!errors.is_valid() || errors.is_none()) {
      PyErr_Clear();
      errors = nb::borrow(static_cast<PyObject*>(errors_module));
    }
    PyErr_SetString(nb::getattr(errors, class_name(error.status())).ptr(), error.what());
  } catch (const std::system_error& error) {
    errno = error.code().value();
    PyErr_SetFromErrno(PyExc_OSError);
  }
}

std::pair<std::uint64_t, std::uint64_t> array_hints(std::uint64_t element_size,
                                                    const std::vector<std::uint64_t>& shape,
                                                    std::uint64_t level) {
  const hints::Hints hints = hints::for_array(element_size, shape, level);
  return {hints.record_size, hints.row_size};
}

/// A buffer's bytes as they are now.
nb::bytes to_bytes(nb::handle data) {
  if (PyBytes_CheckExact(data.ptr()) != 0) return nb::borrow<nb::bytes>(data);
  const Buffer input(data, Buffer::Access::read);
  NewBytes copy(input.size());
  return copy.finish(input.gather(0, copy.bytes()));
}

void define(nb::module_& module) {
  using Count = std::uint64_t;
  // None must get as far as Buffer, which explains what is wrong with it.
  constexpr auto any = nb::arg().none();
  constexpr auto count = nb::arg();

  nb::set_leak_warnings(false);  // a daemon thread may hold a file at exit
  nb::register_exception_translator(translate, nb::module_::import_(kErrorsModule).release().ptr());
  NewBytes::set_up();

  module.attr("VERSION") = HUFF_VERSION;
  module.def("kernel_name", [] { return std::string(kernel_name()); });
  module.def("array_hints", array_hints);
  module.def("compress", compress, any, count, count, any, any);
  module.def("decompress", decompress, any, count, count);
  module.def("decompress_into", decompress_into, any, any, count, count);
  module.def("to_bytes", to_bytes, any);

  // A class can be defined only once, but a reloader may import the module again.
  if (nb::type<Writer>().is_valid()) {
    module.attr("Writer") = nb::type<Writer>();
    module.attr("Scanner") = nb::type<Scanner>();
    module.attr("Ranges") = nb::type<Ranges>();
    return;
  }
  nb::class_<Writer>(module, "Writer")
      .def(nb::init<nb::object, Count, Count, Count, Count>(), any, count, count, count, count)
      .def("write", &Writer::write, any, any)
      .def("flush", &Writer::flush)
      .def("finish", &Writer::finish)
      .def_prop_ro("position", &Writer::position);
  nb::class_<Scanner>(module, "Scanner")
      .def(nb::init<Count, bool>())
      .def("has_output", &Scanner::has_output)
      .def("read_into", &Scanner::read_into)
      .def("read", &Scanner::read)
      .def("skip_to", &Scanner::skip_to)
      .def_prop_ro("position", &Scanner::position)
      .def_prop_ro("input_position", &Scanner::input_position)
      .def_prop_ro("has_ended", &Scanner::has_ended);
  nb::class_<Ranges>(module, "Ranges")
      .def(nb::init<nb::handle, Count, Count>())
      .def("read", &Ranges::read)
      .def("read_into", &Ranges::read_into)
      .def_prop_ro("size", &Ranges::size);
}

}  // namespace
}  // namespace huff::python

NB_MODULE(unguarded_core, module) { huff::python::define(module); }

// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming): Python's name
PyMODINIT_FUNC PyInit__core() { return huff::python::for_one_interpreter(PyInit_unguarded_core()); }
