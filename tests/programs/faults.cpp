// Preloaded into huff, this makes one system call misbehave. HUFF_FAULT is CALL:N:ACTION, and from
// the Nth use of CALL on a descriptor above 2:
//
//   errno=E      every use fails with error number E
//   signal=S     that use first raises signal S
//   run=COMMAND  that use first runs a shell command
//   corrupt      that write stores a wrong last byte
//   short        every read or write moves 1000 bytes at most, and every other one is interrupted
//
// With HUFF_FAULT=trace, the calls that make a file durable are named on standard error.
#undef _FORTIFY_SOURCE  // its inline versions of read and write would clash with ours
#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace {

enum class Effect { none, fail, corrupt, shorten };

struct Fault {
  Fault() {
    const char* variable = std::getenv("HUFF_FAULT");
    const std::string text = variable != nullptr ? variable : "";
    unsetenv("LD_PRELOAD");  // for run=
    const std::size_t first = text.find(':');
    call = text.substr(0, first);
    if (first == std::string::npos) return;
    countdown = std::stol(text.substr(first + 1));
    action = text.substr(text.find(':', first + 1) + 1);
  }

  std::string call;
  long countdown = 0;
  std::string action;
};

Effect on_call(const char* call) {
  static Fault& fault = *new Fault;  // never destroyed, since files are closed during exit too
  const std::string_view name = call;
  if (fault.call == "trace" && name != "read" && name != "write") std::fprintf(stderr, "%s;", call);
  if (fault.call != name || --fault.countdown > 0) return Effect::none;
  const std::string argument = fault.action.substr(fault.action.find('=') + 1);
  if (fault.action.starts_with("errno=")) {
    errno = std::stoi(argument);
    return Effect::fail;
  }
  if (fault.action == "short") {
    errno = EINTR;
    return fault.countdown % 2 == 0 ? Effect::shorten : Effect::fail;
  }
  if (fault.countdown < 0) return Effect::none;
  if (fault.action.starts_with("signal=")) kill(getpid(), std::stoi(argument));
  if (fault.action.starts_with("run=") && std::system(argument.c_str()) != 0) std::abort();
  return fault.action == "corrupt" ? Effect::corrupt : Effect::none;
}

template <class Function>
Function* real(Function* /*ours*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

std::size_t limited(Effect effect, std::size_t size) {
  return effect == Effect::shorten ? std::min<std::size_t>(size, 1000) : size;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved
extern "C" {

ssize_t read(int descriptor, void* data, std::size_t size) {
  const Effect effect = descriptor > 2 ? on_call("read") : Effect::none;
  return effect == Effect::fail ? -1 : real(read, "read")(descriptor, data, limited(effect, size));
}

ssize_t write(int descriptor, const void* data, std::size_t size) {
  const Effect effect = descriptor > 2 ? on_call("write") : Effect::none;
  if (effect == Effect::fail) return -1;
  std::string bytes(static_cast<const char*>(data), limited(effect, size));
  if (effect == Effect::corrupt) bytes.back() ^= 1;
  return real(write, "write")(descriptor, bytes.data(), bytes.size());
}

int close(int descriptor) {
  const bool was_written = (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
  const int result = real(close, "close")(descriptor);
  return was_written && on_call("close") == Effect::fail ? -1 : result;
}

int fsync(int descriptor) {
  struct stat status {};
  fstat(descriptor, &status);
  const Effect effect = on_call(S_ISDIR(status.st_mode) ? "fsync-folder" : "fsync");
  return effect == Effect::fail ? -1 : real(fsync, "fsync")(descriptor);
}

int rename(const char* from, const char* to) noexcept {
  return on_call("rename") == Effect::fail ? -1 : real(rename, "rename")(from, to);
}

int renameat2(int from_folder, const char* from, int to_folder, const char* to,
              unsigned flags) noexcept {
  if (on_call("rename") == Effect::fail) return -1;
  return real(renameat2, "renameat2")(from_folder, from, to_folder, to, flags);
}

int unlink(const char* path) noexcept {
  return on_call("unlink") == Effect::fail ? -1 : real(unlink, "unlink")(path);
}

int fchown(int descriptor, uid_t owner, gid_t group) noexcept {
  return on_call("fchown") == Effect::fail ? -1 : real(fchown, "fchown")(descriptor, owner, group);
}

int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*start)(void*),
                   void* argument) noexcept {
  if (on_call("pthread_create") == Effect::fail) return errno;
  return real(pthread_create, "pthread_create")(thread, attributes, start, argument);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
