#include "gil.hpp"

#include <unistd.h>

#include <utility>

namespace huff::python {
namespace {

// Taking the GIL from a busy thread costs 5 ms.
constexpr std::chrono::milliseconds kSignalInterval{100};

thread_local WithoutGil* innermost = nullptr;

/// Runs a C function that takes the GIL. While Python shuts down, it ends a daemon thread there by
/// unwinding its stack, which would abort the process at the first C++ destructor. Such a thread
/// sleeps instead, as it does by itself from Python 3.14 on.
template <class Function>
auto or_sleep_forever(const Function& function) {
  try {
    return function();
  } catch (...) {
    while (true) pause();
  }
}

void take_gil(PyThreadState* state) {
  or_sleep_forever([&] { PyEval_RestoreThread(state); });
}

}  // namespace

WithoutGil::WithoutGil()
    : outer_(std::exchange(innermost, this)),
      state_(PyEval_SaveThread()),
      last_check_(std::chrono::steady_clock::now()) {}

WithoutGil::~WithoutGil() {
  take_gil(state_);
  innermost = outer_;
}

void WithoutGil::check_signals() {
  const auto now = std::chrono::steady_clock::now();
  if (now - innermost->last_check_ < kSignalInterval) return;
  innermost->last_check_ = now;
  const WithGil gil;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

WithGil::WithGil() { take_gil(innermost->state_); }
WithGil::~WithGil() { PyEval_SaveThread(); }

bool has_other_threads() {
  PyThreadState* own = PyThreadState_Get();
  return PyInterpreterState_ThreadHead(PyInterpreterState_Get()) != own ||
         PyThreadState_Next(own) != nullptr;
}

nb::object call(nb::handle function, const nb::tuple& arguments) {
  PyObject* result =
      or_sleep_forever([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw nb::python_error();
  return nb::steal(result);
}

}  // namespace huff::python
