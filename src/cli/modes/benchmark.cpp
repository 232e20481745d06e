#include "cli/modes/benchmark.hpp"

#include <chrono>
#include <huff/huff.hpp>
#include <ostream>

#include "cli/report/messages.hpp"
#include "text/escape.hpp"

namespace huff::cli {
namespace {

/// Three copies are held in memory, so only this much of a larger input is used.
constexpr std::size_t kMaxSize = std::size_t{1} << 30;

std::vector<std::byte> read_start(Input& input) {
  std::vector<std::byte> bytes;
  std::vector<std::byte> buffer(kCopySize);
  while (bytes.size() < kMaxSize) {
    const std::span<std::byte> space =
        std::span(buffer).first(std::min(buffer.size(), kMaxSize - bytes.size()));
    const std::size_t count = input.read_some(space);
    if (count == 0) break;
    bytes.insert(bytes.end(), buffer.data(), buffer.data() + count);
  }
  return bytes;
}

/// The fastest of the runs that fit in half a second, which is the one that was disturbed least.
template <class Run>
std::string best_speed(std::size_t size, const Run& run) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point deadline = Clock::now() + std::chrono::milliseconds(500);
  std::chrono::duration<double> best = std::chrono::hours(1);
  for (int runs = 0; runs < 2 || Clock::now() < deadline; ++runs) {
    const Clock::time_point start = Clock::now();
    run();
    best = std::min<std::chrono::duration<double>>(best, Clock::now() - start);
  }
  return text::decimal(static_cast<double>(size) / best.count() / 1e6, 0) + " MB/s";
}

}  // namespace

void run_benchmark(Input& input, const Settings& settings, std::ostream& out) {
  const std::vector<std::byte> original = read_start(input);
  if (original.empty()) throw FileError(input.name(), "is empty, so there is nothing to measure");
  std::vector<std::byte> archive(compress_bound(original.size()));
  std::vector<std::byte> restored(original.size());

  std::size_t size = 0;
  Encoder encoder(settings.coding);
  const std::string encode_speed = best_speed(original.size(), [&] {
    if (settings.whole_file) encoder = Encoder(Options(settings.coding).count_input(original));
    size = encoder.compress(original, archive);
  });
  archive.resize(size);
  Decoder decoder(settings.coding);
  const std::string decode_speed =
      best_speed(original.size(), [&] { size = decoder.decompress(archive, restored); });
  if (size != original.size() || restored != original) {
    throw FileError(input.name(), "the round trip changed the data");
  }

  out << text::escaped(input.name()) << (size == kMaxSize ? " (first GiB): " : ": ") << size
      << " -> " << archive.size() << " bytes, ratio " << ratio_text(size, archive.size())
      << ", encode " << encode_speed << ", decode " << decode_speed << " (" << kernel_name() << ")"
      << std::endl;
}

}  // namespace huff::cli
