// Linked into a copy of huff.exe, this makes the calls of Windows misbehave, or behave as on NTFS
// where Wine does not. HUFF_FAULT is one of:
//
//   CALL:N:error=E   from its Nth use on a file, CALL fails with error number E
//   CALL:N:pause     that use first makes ../paused, and waits for ../resume
//   trace            the calls that make a file durable are named on standard error
//   streams=A,B      every file has these alternate data streams
//   lists=A,B        the input has the access control list A, and its folder passes on B. Each list
//                    that the output gets is written to standard error. They are in SDDL.
//   encrypted        the input is encrypted, and no other file can be
//
// Any of them can follow "remote,", which puts every file on a server, or "unc,", where only a
// file's path shows that, and the server refuses to normalise the path.
//
// A fault that never strikes would leave its test without meaning, so the program then exits
// with 99.
#include "text/system/windows/win32.hpp"
// These need the header above.
#include <aclapi.h>
#include <sddl.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <vector>

namespace {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

const std::string kGiven = std::getenv("HUFF_FAULT");
const bool kIsRemote = kGiven.starts_with("remote,");
const bool kIsUnc = kGiven.starts_with("unc,");
const std::string kFault = kGiven.substr(kIsRemote || kIsUnc ? kGiven.find(',') + 1 : 0);
const std::string kArgument = kFault.substr(kFault.find('=') + 1);
std::atomic<int> uses;
std::atomic<bool> has_struck;

[[gnu::destructor]] void check_that_it_struck() {
  if (!has_struck) TerminateProcess(GetCurrentProcess(), 99);
}

bool is_chosen(std::string_view fault) {
  if (!kFault.starts_with(fault)) return false;
  has_struck = true;
  return true;
}

void say(const std::string& text) { std::fputs(text.c_str(), stderr); }

/// Returns whether the call is to fail.
bool on_call(const std::string& call, HANDLE handle) {
  if (handle == GetStdHandle(STD_ERROR_HANDLE)) return false;
  if (call != "write" && call != "read" && is_chosen("trace")) say(call + ';');
  if (!kFault.starts_with(call + ':')) return false;
  const int left = std::stoi(kFault.substr(call.size() + 1)) - ++uses;
  if (left > 0) return false;
  has_struck = true;
  if (!kFault.ends_with("pause")) {
    SetLastError(static_cast<DWORD>(std::stoul(kArgument)));
    return true;
  }
  if (left < 0) return false;
  CreateDirectoryW(L"..\\paused", nullptr);
  while (GetFileAttributesW(L"..\\resume") == INVALID_FILE_ATTRIBUTES) Sleep(10);
  return false;
}

template <class Function>
Function* real(Function* /*ours*/, const char* name, const char* library = "kernel32") {
  return reinterpret_cast<Function*>(
      reinterpret_cast<void*>(GetProcAddress(LoadLibraryA(library), name)));
}

BOOL read_file(HANDLE handle, void* data, DWORD size, DWORD* count, OVERLAPPED* place) {
  return on_call("read", handle) ? FALSE
                                 : real(read_file, "ReadFile")(handle, data, size, count, place);
}

BOOL write_file(HANDLE handle, const void* data, DWORD size, DWORD* count, OVERLAPPED* place) {
  return on_call("write", handle) ? FALSE
                                  : real(write_file, "WriteFile")(handle, data, size, count, place);
}

BOOL flush(HANDLE handle) {
  BY_HANDLE_FILE_INFORMATION file{};
  GetFileInformationByHandle(handle, &file);
  const bool is_folder = (file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
  return on_call(is_folder ? "flush-folder" : "flush", handle)
             ? FALSE
             : real(flush, "FlushFileBuffers")(handle);
}

BOOL set_information(HANDLE handle, FILE_INFO_BY_HANDLE_CLASS kind, void* data, DWORD size) {
  // The newer calls are refused, as by an older Windows, so that each step is one call.
  if (kind == FileRenameInfoEx || kind == FileDispositionInfoEx) {
    SetLastError(ERROR_INVALID_PARAMETER);
    return FALSE;
  }
  if (kind == FileRenameInfo && on_call("rename", handle)) return FALSE;
  if (kind == FileDispositionInfo &&
      on_call(*static_cast<BOOLEAN*>(data) != 0 ? "delete" : "undelete", handle))
    return FALSE;
  return real(set_information, "SetFileInformationByHandle")(handle, kind, data, size);
}

/// In the layout of FILE_STREAM_INFO.
BOOL list_streams(char* data, DWORD size) {
  std::vector<std::string> names = split(kArgument, ',');
  names.insert(names.begin(), "");
  for (std::size_t i = 0, at = 0; i < names.size(); ++i) {
    const std::wstring name = L':' + huff::windows::wide(names[i]) + L":$DATA";
    FILE_STREAM_INFO entry{};
    entry.StreamNameLength = static_cast<DWORD>(name.size() * sizeof(wchar_t));
    const DWORD entry_size = (DWORD{sizeof entry} + entry.StreamNameLength + 7) / 8 * 8;
    if (at + entry_size > size) {
      SetLastError(ERROR_MORE_DATA);
      return FALSE;
    }
    entry.NextEntryOffset = i + 1 < names.size() ? entry_size : 0;
    std::memcpy(data + at, &entry, sizeof entry);
    std::memcpy(data + at + offsetof(FILE_STREAM_INFO, StreamName), name.data(),
                entry.StreamNameLength);
    at += entry_size;
  }
  return TRUE;
}

DWORD final_path(HANDLE handle, wchar_t* buffer, DWORD size, DWORD flags) {
  if (kIsUnc && (flags & FILE_NAME_OPENED) == 0) {
    SetLastError(ERROR_ACCESS_DENIED);
    return 0;
  }
  const DWORD length = real(final_path, "GetFinalPathNameByHandleW")(handle, buffer, size, flags);
  constexpr std::wstring_view kServer = LR"(\\?\UNC\)";
  if (kIsUnc && length > kServer.size() && length < size) kServer.copy(buffer, kServer.size());
  return length;
}

/// A temporary file, or the folder out/d.
bool is_the_output(HANDLE handle) {
  const std::wstring path = huff::windows::fetch_text([&](wchar_t* buffer, DWORD size) {
    return final_path(handle, buffer, size, FILE_NAME_OPENED);
  });
  return path.find(L"\\.huff-") != std::wstring::npos || path.ends_with(LR"(\out\d)");
}

BOOL get_information(HANDLE handle, FILE_INFO_BY_HANDLE_CLASS kind, void* data, DWORD size) {
  if (kind == FileRemoteProtocolInfo) return kIsRemote ? TRUE : FALSE;
  if (kind == FileStreamInfo) {
    if (is_chosen("streams=")) return list_streams(static_cast<char*>(data), size);
    if (kFault.starts_with("streams:") && on_call("streams", handle)) return FALSE;
  }
  const BOOL result =
      real(get_information, "GetFileInformationByHandleEx")(handle, kind, data, size);
  if (kind == FileBasicInfo && is_chosen("encrypted") && !is_the_output(handle)) {
    static_cast<FILE_BASIC_INFO*>(data)->FileAttributes |= FILE_ATTRIBUTE_ENCRYPTED;
  }
  return result;
}

std::string output_list;

DWORD get_security(HANDLE handle, SE_OBJECT_TYPE type, SECURITY_INFORMATION parts, PSID* owner,
                   PSID* group, PACL* list, PACL* audit, PSECURITY_DESCRIPTOR* descriptor) {
  if (!is_chosen("lists=")) {
    return real(get_security, "GetSecurityInfo", "advapi32")(handle, type, parts, owner, group,
                                                             list, audit, descriptor);
  }
  const std::string text = is_the_output(handle) ? output_list : split(kArgument, ',').at(0);
  if (ConvertStringSecurityDescriptorToSecurityDescriptorA(text.c_str(), SDDL_REVISION_1,
                                                           descriptor, nullptr) == 0)
    return GetLastError();
  BOOL unused = FALSE;
  GetSecurityDescriptorDacl(*descriptor, &unused, list, &unused);
  return ERROR_SUCCESS;
}

DWORD set_security(HANDLE handle, SE_OBJECT_TYPE type, SECURITY_INFORMATION parts, PSID owner,
                   PSID group, PACL list, PACL audit) {
  if (!is_chosen("lists=")) {
    return real(set_security, "SetSecurityInfo", "advapi32")(handle, type, parts, owner, group,
                                                             list, audit);
  }
  SECURITY_DESCRIPTOR descriptor{};
  InitializeSecurityDescriptor(&descriptor, SECURITY_DESCRIPTOR_REVISION);
  SetSecurityDescriptorDacl(&descriptor, TRUE, list, FALSE);
  char* text = nullptr;
  ConvertSecurityDescriptorToStringSecurityDescriptorA(&descriptor, SDDL_REVISION_1,
                                                       DACL_SECURITY_INFORMATION, &text, nullptr);
  output_list = text;
  if ((parts & PROTECTED_DACL_SECURITY_INFORMATION) != 0) {
    output_list.insert(2, "P");
  } else {
    output_list += split(kArgument, ',').at(1);
  }
  say(output_list + ' ');
  return ERROR_SUCCESS;
}

}  // namespace

// A program calls a DLL through pointers of these names, and the linker prefers ours.
// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {
auto* __imp_ReadFile = read_file;
auto* __imp_WriteFile = write_file;
auto* __imp_FlushFileBuffers = flush;
auto* __imp_SetFileInformationByHandle = set_information;
auto* __imp_GetFileInformationByHandleEx = get_information;
auto* __imp_GetFinalPathNameByHandleW = final_path;
auto* __imp_GetSecurityInfo = get_security;
auto* __imp_SetSecurityInfo = set_security;
}
// NOLINTEND(bugprone-reserved-identifier)
