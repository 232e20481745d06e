#ifdef _WIN32

#include "cli/system/windows/read_ahead.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <stdexcept>

#include "cli/system/windows/signals.hpp"
#include "text/system.hpp"
#include "text/system/windows/streams.hpp"

namespace huff::cli::read_ahead {
namespace {

/// The thread that reads shares it, and has a handle of its own, since it can outlast the file.
struct Read {
  windows::Handle input;
  windows::Handle is_done;
  std::array<char, 65536> bytes;
  std::string_view unread;
  DWORD error = ERROR_SUCCESS;
};
using SharedRead = std::shared_ptr<Read>;

std::mutex reads_mutex;
std::map<HANDLE, SharedRead> reads;

SharedRead read_of(HANDLE input) {
  const std::lock_guard lock(reads_mutex);
  const auto found = reads.find(input);
  return found == reads.end() ? nullptr : found->second;
}

void forget(HANDLE input) {
  const std::lock_guard lock(reads_mutex);
  reads.erase(input);
}

void CALLBACK perform(PTP_CALLBACK_INSTANCE /*instance*/, void* context) {
  const std::unique_ptr<SharedRead> share(static_cast<SharedRead*>(context));
  Read& read = **share;
  if (const std::optional<std::size_t> count = windows::read_some(read.input.get(), read.bytes)) {
    read.unread = {read.bytes.data(), *count};
  } else {
    read.error = GetLastError();
  }
  SetEvent(read.is_done.get());
}

SharedRead start(HANDLE input) {
  auto read = std::make_shared<Read>();
  auto share = std::make_unique<SharedRead>(read);
  read->input = windows::duplicate(input);
  if (read->input) read->is_done = windows::owned(CreateEventW(nullptr, TRUE, FALSE, nullptr));
  if (!read->is_done || TrySubmitThreadpoolCallback(perform, share.get(), nullptr) == 0) {
    throw std::runtime_error("cannot wait for input: " + text::last_error_text());
  }
  std::ignore = share.release();
  const std::lock_guard lock(reads_mutex);
  return reads[input] = read;
}

}  // namespace

bool wait(HANDLE input, std::chrono::steady_clock::time_point deadline) {
  SharedRead read = read_of(input);
  if (!read) {
    DWORD available = 0;
    if (PeekNamedPipe(input, nullptr, 0, nullptr, &available, nullptr) != 0 && available > 0)
      return true;
    read = start(input);
  }
  const auto left =
      std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
  const std::array events{read->is_done.get(), stop_event()};
  return WaitForMultipleObjects(DWORD{events.size()}, events.data(), FALSE,
                                static_cast<DWORD>(std::clamp<std::int64_t>(
                                    left.count(), 0, INFINITE))) == WAIT_OBJECT_0;
}

std::optional<std::size_t> read_some(HANDLE input, std::span<char> buffer) {
  const SharedRead read = read_of(input);
  if (!read) return windows::read_some(input, buffer);
  WaitForSingleObject(read->is_done.get(), INFINITE);
  const std::size_t count = read->unread.copy(buffer.data(), buffer.size());
  read->unread.remove_prefix(count);
  if (read->unread.empty()) forget(input);
  if (read->error == ERROR_SUCCESS) return count;
  SetLastError(read->error);
  return std::nullopt;
}

void abandon(HANDLE input) {
  if (const SharedRead read = read_of(input)) {
    CancelIoEx(read->input.get(), nullptr);
    forget(input);
  }
}

}  // namespace huff::cli::read_ahead

#endif
