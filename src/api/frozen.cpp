// Programs built against release 1.0.0 have these layouts compiled in. If an assertion here fails,
// the change would break them: add an Option or a Detail instead.
#include <huff/huff.hpp>

namespace huff {
namespace {

// Where the standard library decides a size, 1.0.0's members stand in for a number.
struct FrozenSource {
  std::uint64_t size;
  std::function<void()> read_at;
};
struct FrozenRecovery {
  std::vector<int> losses;
  std::string fault;
};
struct FrozenError : std::ios_base::failure {
  int status;
  std::runtime_error message;
};
static_assert(sizeof(Source) == sizeof(FrozenSource));
static_assert(sizeof(Recovery) == sizeof(FrozenRecovery));
static_assert(sizeof(Error) == sizeof(FrozenError));

static_assert(sizeof(Encoder) == sizeof(void*) && sizeof(Decoder) == sizeof(void*) &&
              sizeof(Reader) == sizeof(void*) && sizeof(Options) == sizeof(void*));

constexpr bool kAlignsTo8 = alignof(std::uint64_t) == 8;  // all but 32-bit x86
static_assert(!kAlignsTo8 || (sizeof(EncodeOptions) == 2080 && sizeof(DecodeOptions) == 16 &&
                              sizeof(BlockInfo) == 64 && sizeof(Recovery::Loss) == 24));

// A new member could hide in padding, where old programs leave any bytes. These count the members.
[[maybe_unused]] void name_every_member(const EncodeOptions& encode, const DecodeOptions& decode) {
  [[maybe_unused]] const auto& [level, threads, width, transform, whole_input] = encode;
  [[maybe_unused]] const auto& [decode_threads, max_output] = decode;
}

}  // namespace
}  // namespace huff
