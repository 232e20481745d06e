#ifdef _WIN32

#include "cli/system/temporary_file.hpp"

#include <algorithm>
#include <vector>

#include "cli/system/windows/handles.hpp"
#include "cli/system/windows/paths.hpp"
#include "cli/system/windows/security.hpp"
#include "cli/system/windows/signals.hpp"
#include "text/system/windows/names.hpp"

namespace huff::cli {
namespace {

/// Makes a hidden file that nobody else can open while we have it. If it is empty, the last error
/// says why.
windows::Handle create_in(const std::string& folder, SECURITY_ATTRIBUTES* security, DWORD flags) {
  constexpr int kAttempts = 100;
  constexpr DWORD kNeeded = GENERIC_READ | GENERIC_WRITE | DELETE;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const std::wstring path = windows::native_path(joined(folder, random_name()));
    const auto create = [&](DWORD access) {
      return windows::owned(CreateFileW(path.c_str(), access, 0, security, CREATE_NEW,
                                        flags | FILE_ATTRIBUTE_HIDDEN, nullptr));
    };
    windows::Handle handle = create(kNeeded | WRITE_DAC | WRITE_OWNER);
    // A server can let us write files and not set their access.
    if (!handle && GetLastError() == ERROR_ACCESS_DENIED) handle = create(kNeeded);
    if (handle || GetLastError() != ERROR_FILE_EXISTS) return handle;
  }
  return nullptr;
}

/// By its handle, which has the right to do so whatever access the file has been given since.
bool rename_open_file(HANDLE handle, const std::string& destination, Existing existing) {
  const std::wstring path = windows::native_path(destination);
  std::vector<FILE_RENAME_INFO> space(2 + path.size() * sizeof(wchar_t) / sizeof(FILE_RENAME_INFO));
  FILE_RENAME_INFO& request = space.front();
  request.FileNameLength = static_cast<DWORD>(path.size() * sizeof(wchar_t));
  std::ranges::copy(path, &request.FileName[0]);
  const auto rename = [&](FILE_INFO_BY_HANDLE_CLASS kind, DWORD flags) {
    request.Flags = flags;
    return SetFileInformationByHandle(handle, kind, &request,
                                      static_cast<DWORD>(std::span(space).size_bytes())) != 0;
  };
  if (existing == Existing::keep) return rename(FileRenameInfo, 0);
  // The flags of FILE_RENAME_INFORMATION. Since Windows 10, NTFS can replace a file that is open or
  // read-only. The older call can do neither.
  constexpr DWORD kReplace = 0x1;
  constexpr DWORD kEvenIfOpen = 0x2;
  constexpr DWORD kEvenIfReadOnly = 0x40;
  return rename(FileRenameInfoEx, kReplace | kEvenIfOpen | kEvenIfReadOnly) ||
         despite_read_only(destination, [&] { return rename(FileRenameInfo, kReplace); });
}

bool is_encrypted(const File& file) {
  return file.status().is_regular() &&
         (attributes_of(handle_of(file)) & FILE_ATTRIBUTE_ENCRYPTED) != 0;
}

/// The driver of a network drive need not name its protocol, so the path is looked at too. Ask
/// before the file is marked for deletion, which can keep its path from being found.
bool is_on_a_server(const File& file) {
  FILE_REMOTE_PROTOCOL_INFO protocol{};
  protocol.StructureVersion = 2;
  protocol.StructureSize = sizeof protocol;
  return get_information(handle_of(file), FileRemoteProtocolInfo, protocol) ||
         final_path(handle_of(file)).starts_with(LR"(\\?\UNC\)");
}

/// On a local disk, the file is marked for deletion while it is written, so that it goes even if we
/// are killed. [MS-FSA] 2.1.5.15.3 lets that mark be taken back, unlike FILE_FLAG_DELETE_ON_CLOSE.
/// Some servers refuse writes to such a file, so there it is marked only when we give up.
class WindowsTemporary final : public TemporaryFile {
 public:
  WindowsTemporary(std::string destination, const std::string& shown_name, Existing existing,
                   SECURITY_ATTRIBUTES* security, DWORD attributes)
      : destination_(std::move(destination)), existing_(existing) {
    const SignalsHeld held;
    windows::Handle handle = create_in(folder_of(destination_), security, attributes);
    if (!handle) fail_with_last_error(shown_name, "create");
    file_ = file_of(std::move(handle), shown_name);
    is_remote_ = is_on_a_server(file_);
    remove_on_signal(handle_of(file_), held);
    is_marked_ = !is_remote_ && set_doomed(handle_of(file_), true);
  }

  ~WindowsTemporary() override {
    if (is_published_) return;
    const SignalsHeld held;
    set_doomed(handle_of(file_), true);
    keep_on_signal(handle_of(file_), held);
  }

  [[nodiscard]] const File& file() const override { return file_; }

  void publish(const Label& label, Sync sync) override {
    // Closing reports no error here, so only a flush shows that a server has taken all writes.
    if (sync == Sync::yes || is_remote_) file_.sync();
    label_and_rename(label);
    if (sync == Sync::yes) {
      file_.sync();
      flush_folder(folder_of(destination_));
    }
    file_.close();
  }

 private:
  void label_and_rename(const Label& label) {
    HANDLE handle = handle_of(file_);
    const SignalsHeld held;
    if (is_marked_ && !set_doomed(handle, false)) fail_with_last_error(file_.name(), "create");
    try {
      set_attributes(handle, FILE_ATTRIBUTE_ARCHIVE);
      label(file_);
      rename();
    } catch (...) {
      set_attributes(handle, FILE_ATTRIBUTE_HIDDEN);  // a read-only file cannot be deleted
      throw;
    }
    is_published_ = true;
    keep_on_signal(handle, held);
  }

  void rename() {
    HANDLE handle = handle_of(file_);
    // A name that was in use a moment ago passes its time of creation on to the next file.
    FILETIME created{};
    GetFileTime(handle, &created, nullptr, nullptr);
    if (rename_open_file(handle, destination_, existing_)) {
      SetFileTime(handle, &created, nullptr, nullptr);
      return;
    }
    const DWORD error = GetLastError();
    if (error == ERROR_ALREADY_EXISTS || error == ERROR_FILE_EXISTS) fail_exists(file_.name());
    if (existing_ == Existing::replace &&
        (error == ERROR_ACCESS_DENIED || error == ERROR_SHARING_VIOLATION)) {
      fail_to_replace(file_.name(), "it is in use or protected");
    }
    fail_with_last_error(file_.name(), "rename the finished file to this name");
  }

  File file_;
  std::string destination_;
  Existing existing_;
  bool is_remote_ = false;
  bool is_marked_ = false;
  bool is_published_ = false;
};

}  // namespace

std::unique_ptr<TemporaryFile> TemporaryFile::create(const std::string& destination,
                                                     const std::string& shown_name,
                                                     Existing existing, const File* source) {
  refuse_reserved_name(destination, shown_name);
  SECURITY_ATTRIBUTES security = owner_only();
  const bool encrypts = source != nullptr && is_encrypted(*source);
  auto temporary = std::make_unique<WindowsTemporary>(destination, shown_name, existing,
                                                      source != nullptr ? &security : nullptr,
                                                      encrypts ? FILE_ATTRIBUTE_ENCRYPTED : 0);
  if (encrypts && !is_encrypted(temporary->file())) {
    throw FileError(shown_name,
                    "cannot be encrypted as its input is; for a plain copy, use -c >FILE");
  }
  return temporary;
}

File scratch_file(const std::string& content) {
  const std::string folder = windows::narrow(
      windows::fetch_text([](wchar_t* buffer, DWORD size) { return GetTempPathW(size, buffer); }));
  SECURITY_ATTRIBUTES security = owner_only();
  windows::Handle handle =
      create_in(folder, &security, FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE);
  if (!handle) fail_with_last_error(folder, "create a temporary file");
  return file_of(std::move(handle), content + " in " + folder);
}

}  // namespace huff::cli

#endif
