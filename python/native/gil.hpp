// Running without the GIL, and calling Python from there.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>

namespace huff::python {

namespace nb = nanobind;

/// Lets other Python threads run for as long as it lives.
class WithoutGil {
 public:
  WithoutGil();
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil();

  /// Runs Python's signal handlers now and then, and throws what they raise. For use inside a
  /// WithoutGil, on its thread.
  static void check_signals();

 private:
  friend class WithGil;
  WithoutGil* outer_;  // a signal handler may call the module again
  PyThreadState* state_;
  std::chrono::steady_clock::time_point last_check_;
};

/// Takes the GIL back inside a WithoutGil, on its thread.
class WithGil {
 public:
  WithGil();
  WithGil(const WithGil&) = delete;
  WithGil& operator=(const WithGil&) = delete;
  ~WithGil();
};

/// Whether the interpreter has another thread, which could run while this one is without the GIL.
bool has_other_threads();

/// Calls Python code, which may let go of the GIL. `arguments` is a tuple.
nb::object call(nb::handle function, const nb::tuple& arguments);

}  // namespace huff::python
