// Does for the tests what only a Windows program can:
//
//   probe hold FILE ACCESS SHARING COMMAND
//       runs COMMAND while FILE is open; r, w and d are the rights
//   probe attributes FILE [NUMBER]
//       prints a file's attributes, or sets them
//   probe feed COMMAND
//       gives COMMAND our input through a Windows pipe, in small pieces with empty writes between
//   probe redirect DEVICE COMMAND
//       runs COMMAND as cmd.exe does with >DEVICE, which opens the device only for writing
//   probe serve NAME COMMAND
//       prints what COMMAND writes to a named pipe
//   probe offer NAME COMMAND
//       gives COMMAND our input through a named pipe, and then disconnects it
//   probe native PATH...
//       prints the form in which each is given to Windows
#include <array>
#include <iostream>

#include "text/system.hpp"
#include "text/system/windows/names.hpp"
#include "text/system/windows/streams.hpp"

namespace {

using namespace huff::windows;

Handle checked(HANDLE handle) {
  Handle result = owned(handle);
  if (!result) throw std::runtime_error(huff::text::last_error_text());
  return result;
}

Handle start(const std::string& command, HANDLE input = GetStdHandle(STD_INPUT_HANDLE)) {
  STARTUPINFOW streams{};
  streams.cb = sizeof streams;
  streams.dwFlags = STARTF_USESTDHANDLES;
  streams.hStdInput = input;
  streams.hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE);
  streams.hStdError = GetStdHandle(STD_ERROR_HANDLE);
  PROCESS_INFORMATION child{};
  CreateProcessW(nullptr, wide(command).data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr,
                 &streams, &child);
  return checked(child.hProcess);
}

int status_of(const Handle& process) {
  DWORD status = 0;
  WaitForSingleObject(process.get(), INFINITE);
  GetExitCodeProcess(process.get(), &status);
  return static_cast<int>(status);
}

DWORD rights(std::string_view letters, DWORD read, DWORD write, DWORD remove) {
  const auto given = [&](char letter, DWORD right) {
    return letters.find(letter) == std::string_view::npos ? 0 : right;
  };
  return given('r', read) | given('w', write) | given('d', remove);
}

void copy_in_pieces(HANDLE from, HANDLE to) {
  std::array<char, 5000> buffer{};
  while (const std::size_t count = read_some(from, buffer).value_or(0)) {
    DWORD none = 0;
    WriteFile(to, "", 0, &none, nullptr);
    write_all(to, {buffer.data(), count});
  }
}

int feed(const std::string& command) {
  HANDLE reading = nullptr;
  HANDLE writing = nullptr;
  CreatePipe(&reading, &writing, nullptr, 0);
  SetHandleInformation(reading, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  const Handle child = start(command, checked(reading).get());
  copy_in_pieces(GetStdHandle(STD_INPUT_HANDLE), checked(writing).get());
  return status_of(child);
}

int redirect(const std::string& device, const std::string& command) {
  const Handle output = checked(open_existing(device, GENERIC_WRITE).release());
  SetHandleInformation(output.get(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  SetStdHandle(STD_OUTPUT_HANDLE, output.get());
  return status_of(start(command));
}

int serve(const std::string& name, const std::string& command) {
  const Handle pipe =
      checked(CreateNamedPipeW(wide(name).c_str(), PIPE_ACCESS_INBOUND, 0, 1, 0, 0, 0, nullptr));
  const Handle child = start(command);
  ConnectNamedPipe(pipe.get(), nullptr);
  copy_in_pieces(pipe.get(), GetStdHandle(STD_OUTPUT_HANDLE));
  return status_of(child);
}

int offer(const std::string& name, const std::string& command) {
  const Handle pipe =
      checked(CreateNamedPipeW(wide(name).c_str(), PIPE_ACCESS_OUTBOUND, 0, 1, 0, 0, 0, nullptr));
  const Handle child = start(command);
  ConnectNamedPipe(pipe.get(), nullptr);
  copy_in_pieces(GetStdHandle(STD_INPUT_HANDLE), pipe.get());
  FlushFileBuffers(pipe.get());
  DisconnectNamedPipe(pipe.get());
  return status_of(child);
}

}  // namespace

int main(int argc, char** argv) try {
  const std::span<char*> given = huff::text::start_program(argc, argv).subspan(1);
  const std::vector<std::string> words(given.begin(), given.end());
  const std::string& command = words.at(0);
  if (command == "feed") return feed(words.at(1));
  if (command == "redirect") return redirect(words.at(1), words.at(2));
  if (command == "serve") return serve(words.at(1), words.at(2));
  if (command == "offer") return offer(words.at(1), words.at(2));
  if (command == "hold") {
    const Handle file = checked(
        open_existing(words.at(1), rights(words.at(2), GENERIC_READ, GENERIC_WRITE, DELETE), 0,
                      rights(words.at(3), FILE_SHARE_READ, FILE_SHARE_WRITE, FILE_SHARE_DELETE))
            .release());
    return status_of(start(words.at(4)));
  }
  if (command == "native") {
    for (const char* path : given.subspan(1)) std::cout << narrow(native_path(path)) << '\n';
  } else if (words.size() == 2) {
    std::cout << GetFileAttributesW(native_path(words[1]).c_str()) << '\n';
  } else if (SetFileAttributesW(native_path(words.at(1)).c_str(),
                                static_cast<DWORD>(std::stoul(words.at(2)))) == 0) {
    throw std::runtime_error(huff::text::last_error_text());
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "probe: " << error.what() << '\n';
  return 98;
}
