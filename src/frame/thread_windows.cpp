// Threads, and how many to use, on Windows.
#ifdef _WIN32

#include <process.h>
#include <windows.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <system_error>

#include "frame/thread.hpp"
#include "frame/thread_count.hpp"

namespace huff::core {
namespace {

unsigned __stdcall run_body(void* body) {
  (*static_cast<std::function<void()>*>(body))();
  return 0;
}

/// The mask covers one group of up to 64 processors. It is 0 for a process that spans several.
unsigned allowed_cpus() {
  DWORD_PTR of_process = 0;
  DWORD_PTR of_system = 0;
  if (GetProcessAffinityMask(GetCurrentProcess(), &of_process, &of_system) != 0 &&
      of_process != 0) {
    return static_cast<unsigned>(std::popcount(of_process));
  }
  return GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

}  // namespace

// Windows has no signals to hold back: the handler of Ctrl-C gets a thread of its own.
Thread::Thread(std::function<void()> body)
    : body_(std::move(body)),
      // NOLINTNEXTLINE(performance-no-int-to-ptr): the call returns its handle as a number
      handle_(reinterpret_cast<HANDLE>(_beginthreadex(
          nullptr, kStackSize, run_body, &body_, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr))) {
  if (handle_ == nullptr) throw std::system_error(errno, std::generic_category());
}

Thread::~Thread() {
  WaitForSingleObject(handle_, INFINITE);
  CloseHandle(handle_);
}

unsigned resolve_threads(unsigned requested) {
  if (requested != 0) return std::min(requested, kMaxThreads);
  return std::clamp(allowed_cpus(), 1U, kMaxDefaultThreads);
}

}  // namespace huff::core

#endif
