// Reading a command line, for both programs.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace huff::text {

inline constexpr int kExitFailure = 1;
inline constexpr int kExitUsage = 2;

class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void refuse_if(bool wrong, const char* message) {
  if (wrong) throw UsageError(message);
}

struct Flag {
  /// As Boost.Program_options takes them: "long,s", "long" or ",s".
  std::string names;
  bool takes_value;
  std::function<void(const std::string& value)> apply;
};

/// A flag without a value, which sets `target`.
template <class T>
Flag sets(std::string names, T& target, T value) {
  return {std::move(names), false,
          [&target, value](const std::string& /*none*/) { target = value; }};
}

/// Applies the flags in the order given, so that the last of two wins, and returns the operands.
/// A flag's value is the next word, whatever that looks like. Only operands can be wildcards.
std::vector<std::string> parse_command_line(std::span<char*> arguments,
                                            const std::vector<Flag>& flags);

template <class T>
struct Named {
  std::string_view name;
  T value;
};

/// The value called `name`, or a UsageError that lists the names of this `kind`.
template <class T, std::size_t Count>
T choose(std::string_view kind, std::string_view name, const std::array<Named<T>, Count>& choices) {
  std::string message =
      "unknown " + std::string(kind) + " '" + std::string(name) + "'; choose from";
  for (const Named<T>& choice : choices) {
    if (choice.name == name) return choice.value;
    message.append(&choice == choices.data() ? " " : ", ").append(choice.name);
  }
  throw UsageError(message);
}

}  // namespace huff::text
