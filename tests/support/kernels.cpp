#include "support/kernels.hpp"

#include "frame/decoder.hpp"
#include "frame/encoder.hpp"

namespace huff::core {
extern const Kernel kEmulatedAvx512Kernel;
}

namespace huff::test {

std::vector<std::string> kernel_names() {
#if defined(HUFF_EMULATES_AVX512)
  return {"portable", "avx2", "avx512", "avx512_emulated"};
#elif defined(__x86_64__)
  return {"portable", "avx2", "avx512"};
#elif defined(__aarch64__)
  return {"portable", "neon"};
#else
  return {"portable"};
#endif
}

const core::Kernel* find_kernel(const std::string& name) {
#ifdef HUFF_EMULATES_AVX512
  if (name == "avx512_emulated") return &core::kEmulatedAvx512Kernel;
#endif
  try {
    return &core::kernel_named(name);
  } catch (const Error&) {
    return nullptr;
  }
}

Data encode_with(const core::Kernel& kernel, const Data& original, const EncodeOptions& options,
                 Guarded::Side side) {
  const Guarded input(original, side);
  const Guarded output(core::frame_bound(original.size()), side);
  const auto archive = output.bytes().first(
      core::FrameEncoder(kernel, options).code_all(input.bytes(), output.bytes()));
  return {archive.begin(), archive.end()};
}

Decoded decode_with(const core::Kernel& kernel, const Data& archive, std::size_t capacity,
                    Guarded::Side side) {
  const Guarded input(archive, side);
  const Guarded output(capacity, side);
  try {
    const auto original = output.bytes().first(
        core::FrameDecoder(kernel, {}).code_all(input.bytes(), output.bytes()));
    return Data(original.begin(), original.end());
  } catch (const Error& error) {
    return error.status();
  }
}

}  // namespace huff::test
