#ifdef _WIN32

#include "cli/system/windows/security.hpp"

#include <aclapi.h>
#include <sddl.h>

#include <algorithm>
#include <array>
#include <vector>

#include "cli/system/metadata.hpp"
#include "cli/system/windows/handles.hpp"

namespace huff::cli {
namespace {

using LocalMemory = std::unique_ptr<void, decltype(&LocalFree)>;

/// Null if it cannot be made.
PSECURITY_DESCRIPTOR make_private_descriptor() {
  HANDLE opened_token = nullptr;
  if (OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &opened_token) == 0) return nullptr;
  const windows::Handle token(opened_token);
  struct {
    TOKEN_USER token;
    std::array<std::byte, SECURITY_MAX_SID_SIZE> space;
  } user{};
  DWORD size = 0;
  wchar_t* name = nullptr;
  if (GetTokenInformation(token.get(), TokenUser, &user, sizeof user, &size) == 0 ||
      ConvertSidToStringSidW(user.token.User.Sid, &name) == 0) {
    return nullptr;
  }
  const LocalMemory name_memory(name, LocalFree);
  // Protected from inheritance; allows all file access, and a folder passes that on.
  const std::wstring text = std::wstring(L"D:P(A;OICI;FA;;;") + name + L')';
  PSECURITY_DESCRIPTOR descriptor = nullptr;
  ConvertStringSecurityDescriptorToSecurityDescriptorW(text.c_str(), SDDL_REVISION_1, &descriptor,
                                                       nullptr);
  return descriptor;
}

/// An entry of a list, as bytes that start with an ACE_HEADER.
using Entry = std::string;
constexpr std::size_t kFlagsAt = offsetof(ACE_HEADER, AceFlags);

bool is_inherited(const Entry& entry) { return (entry[kFlagsAt] & INHERITED_ACE) != 0; }

Entry as_own(Entry entry) {
  entry[kFlagsAt] = static_cast<char>(entry[kFlagsAt] & ~INHERITED_ACE);
  return entry;
}

struct Security {
  LocalMemory memory{nullptr, LocalFree};
  PSID owner = nullptr;
  PSID group = nullptr;
  bool has_list = false;  ///< without one, as on FAT, the file is open to all
  bool inherits = false;
  std::vector<Entry> entries;
};

std::optional<Security> security_of(const File& file) {
  Security security;
  PACL list = nullptr;
  PSECURITY_DESCRIPTOR descriptor = nullptr;
  constexpr SECURITY_INFORMATION kParts =
      OWNER_SECURITY_INFORMATION | GROUP_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION;
  if (GetSecurityInfo(handle_of(file), SE_FILE_OBJECT, kParts, &security.owner, &security.group,
                      &list, nullptr, &descriptor) != ERROR_SUCCESS) {
    return std::nullopt;
  }
  security.memory.reset(descriptor);
  SECURITY_DESCRIPTOR_CONTROL control = 0;
  DWORD revision = 0;
  if (GetSecurityDescriptorControl(descriptor, &control, &revision) == 0) return std::nullopt;
  security.inherits = (control & SE_DACL_PROTECTED) == 0;
  security.has_list = list != nullptr;
  for (DWORD i = 0; security.has_list && i < list->AceCount; ++i) {
    void* entry = nullptr;
    if (GetAce(list, i, &entry) == 0) return std::nullopt;
    security.entries.emplace_back(static_cast<const char*>(entry),
                                  static_cast<const ACE_HEADER*>(entry)->AceSize);
  }
  return security;
}

/// Allows us everything in a folder, and is not passed on to what the folder holds.
Entry entry_for_us() {
  PACL list = nullptr;
  BOOL unused = FALSE;
  void* first = nullptr;
  if (GetSecurityDescriptorDacl(owner_only().lpSecurityDescriptor, &unused, &list, &unused) == 0 ||
      GetAce(list, 0, &first) == 0) {
    throw std::runtime_error("cannot tell which user to open a folder to");
  }
  Entry entry(static_cast<const char*>(first), static_cast<const ACE_HEADER*>(first)->AceSize);
  entry[kFlagsAt] = 0;
  return entry;
}

/// Entries as a list of the file's own.
class List {
 public:
  explicit List(const std::vector<Entry>& entries) {
    std::string bytes;
    for (const Entry& entry : entries) bytes += as_own(entry);
    const auto size = static_cast<DWORD>(sizeof(ACL) + bytes.size());
    space_.resize(size / sizeof(DWORD) + 1);
    if (InitializeAcl(get(), size, ACL_REVISION) == 0 ||
        (!bytes.empty() && AddAce(get(), ACL_REVISION, MAXDWORD, bytes.data(),
                                  static_cast<DWORD>(bytes.size())) == 0)) {
      space_.clear();
    }
  }

  /// `inheritance` is the flag that says whether the folder's entries are added.
  bool give_to(const File& file, SECURITY_INFORMATION inheritance) {
    return !space_.empty() &&
           SetSecurityInfo(handle_of(file), SE_FILE_OBJECT, DACL_SECURITY_INFORMATION | inheritance,
                           nullptr, nullptr, get(), nullptr) == ERROR_SUCCESS;
  }

  /// By a call that knows nothing of folders. Microsoft advises against it for files, so it is only
  /// a last resort, and only for a list that inherits nothing.
  bool force_on(const File& file) {
    SECURITY_DESCRIPTOR descriptor{};
    return !space_.empty() &&
           InitializeSecurityDescriptor(&descriptor, SECURITY_DESCRIPTOR_REVISION) != 0 &&
           SetSecurityDescriptorDacl(&descriptor, TRUE, get(), FALSE) != 0 &&
           SetSecurityDescriptorControl(&descriptor, SE_DACL_PROTECTED, SE_DACL_PROTECTED) != 0 &&
           SetKernelObjectSecurity(handle_of(file), DACL_SECURITY_INFORMATION, &descriptor) != 0;
  }

 private:
  PACL get() { return reinterpret_cast<PACL>(space_.data()); }

  std::vector<DWORD> space_;  // empty if the list could not be made
};

/// Takes back a change to a file's list.
void make_private(const File& file) {
  SetKernelObjectSecurity(handle_of(file), DACL_SECURITY_INFORMATION,
                          owner_only().lpSecurityDescriptor);
}

/// The result is checked, since Wine adds the folder's entries whatever it is told.
bool set_without_inheriting(const Security& wanted, const File& target) {
  List list(wanted.entries);
  if (!list.give_to(target, PROTECTED_DACL_SECURITY_INFORMATION)) return false;
  const std::optional<Security> got = security_of(target);
  return (got && std::ranges::equal(got->entries, wanted.entries, {}, {}, as_own)) ||
         list.force_on(target);
}

/// Lets the target inherit from its folder, and returns whether that gives it the list wanted.
bool inherit_same_list(const Security& wanted, const File& target) {
  std::vector<Entry> own = wanted.entries;
  std::erase_if(own, is_inherited);
  if (!List(own).give_to(target, UNPROTECTED_DACL_SECURITY_INFORMATION)) return false;
  const std::optional<Security> got = security_of(target);
  return got && got->entries == wanted.entries;
}

}  // namespace

SECURITY_ATTRIBUTES owner_only() {
  static auto* const kDescriptor = make_private_descriptor();
  if (kDescriptor == nullptr)
    throw std::runtime_error("cannot tell which user to keep a file private for");
  return {sizeof(SECURITY_ATTRIBUTES), kDescriptor, FALSE};
}

// Inheriting is tried first, so that later changes to the folder reach the output as they would
// the input. The trial shows nothing to anybody: a file is not shared yet, and a folder is empty.
void copy_access(const File& source, const File& target) {
  std::optional<Security> wanted = security_of(source);
  if (!wanted) return;
  if (!wanted->has_list) {
    List(wanted->entries).give_to(target, UNPROTECTED_DACL_SECURITY_INFORMATION);
    const std::optional<Security> got = security_of(target);
    if (got && got->has_list && got->entries.empty()) make_private(target);  // nothing to inherit
    return;
  }
  // We have yet to fill a folder, and its source may be one that we can only read.
  if (target.status().is_folder()) wanted->entries.insert(wanted->entries.begin(), entry_for_us());
  const auto set_part = [&](SECURITY_INFORMATION part) {
    SetSecurityInfo(handle_of(target), SE_FILE_OBJECT, part, wanted->owner, wanted->group, nullptr,
                    nullptr);
  };
  if (wanted->owner != nullptr) set_part(OWNER_SECURITY_INFORMATION);
  if (wanted->group != nullptr) set_part(GROUP_SECURITY_INFORMATION);
  if (wanted->inherits && inherit_same_list(*wanted, target)) return;
  if (!set_without_inheriting(*wanted, target)) make_private(target);
}

}  // namespace huff::cli

#endif
