// libhuff._core. The package checks the arguments, and _core.pyi has the types.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cerrno>
#include <system_error>

#include "one_call.hpp"
#include "ranges.hpp"
#include "streams.hpp"

namespace huff::python {
namespace {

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
    const nb::handle errors(static_cast<PyObject*>(errors_module));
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

void define(nb::module_& module) {
  using Count = std::uint64_t;
  // None must get as far as Buffer, which explains what is wrong with it.
  constexpr auto any = nb::arg().none();
  constexpr auto count = nb::arg();

  nb::set_leak_warnings(false);  // a daemon thread may hold a file at exit
  nb::register_exception_translator(translate,
                                    nb::module_::import_("libhuff._errors").release().ptr());

  module.attr("VERSION") = HUFF_VERSION;
  module.def("kernel_name", [] { return std::string(kernel_name()); });
  module.def("array_hints", array_hints);
  module.def("compress", compress, any, count, count, any, any);
  module.def("decompress", decompress, any, count, count);
  module.def("decompress_into", decompress_into, any, any, count, count);

  nb::class_<Writer>(module, "Writer")
      .def(nb::init<nb::object, Count, Count, Count, Count>())
      .def("write", &Writer::write, any)
      .def("flush", &Writer::flush)
      .def("finish", &Writer::finish)
      .def_prop_ro("position", &Writer::position);
  nb::class_<Scanner>(module, "Scanner")
      .def(nb::init<nb::object>())
      .def("read_into", &Scanner::read_into);
  nb::class_<Ranges>(module, "Ranges")
      .def(nb::init<int, Count>())
      .def(nb::init<nb::callable, Count>())
      .def("read", &Ranges::read)
      .def("read_into", &Ranges::read_into)
      .def_prop_ro("size", &Ranges::size);
}

}  // namespace
}  // namespace huff::python

NB_MODULE(_core, module) { huff::python::define(module); }
