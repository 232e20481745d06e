// Any input, under any options, gives the same archive on every kernel and comes back.
#include "fuzz/fuzz.hpp"

namespace huff::test {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  EncodeOptions options{.level = input.PickValueInArray({0, 1, 9}),
                        .width = input.PickValueInArray({0U, 0U, 1U, 2U, 4U, 8U})};
  if (input.ConsumeBool()) {
    options.transform = static_cast<Transform>(input.ConsumeIntegralInRange(0, 3));
  }
  const bool is_whole = input.ConsumeIntegralInRange(0, 7) == 7;

  // Repeating pieces lets a short input reach the sizes at which lanes and detection start.
  Data original;
  while (input.remaining_bytes() > 0 && original.size() < 70 * kKiB) {
    const int repeats = 1 << input.ConsumeIntegralInRange(0, 8);
    const Data piece =
        input.ConsumeBytes<std::uint8_t>(input.ConsumeIntegralInRange<std::size_t>(1, 256));
    for (int i = 0; i < repeats; ++i) append(original, view(piece));
  }
  if (is_whole) options = whole_input_of(original);

  const Data archive = pack(original, options);
  const core::Kernel& kernel = *usable_kernels()[size % usable_kernels().size()];
  check(encode_with(kernel, original, options) == archive, "kernels write the same bytes");
  check(decode_with(kernel, archive, original.size()) == Decoded(original), "the data comes back");
  return 0;
}

}  // namespace huff::test
