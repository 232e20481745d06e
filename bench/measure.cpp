#include "measure.hpp"

#include <huff/huff.hpp>

#include <algorithm>
#include <fstream>

#include "code/lengths.hpp"

namespace huff::bench {
namespace {

/// Enough different messages that the branch predictor cannot learn them.
constexpr std::size_t kMessageBytes = std::size_t{512} * 1024;

std::vector<std::byte> read_file(const std::filesystem::path& path, std::size_t most) {
  std::vector<std::byte> bytes(std::min<std::size_t>(std::filesystem::file_size(path), most));
  std::ifstream file(path, std::ios::binary);
  file.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
  if (!file) throw std::runtime_error("cannot read the file");
  return bytes;
}

/// The textbook ratio: one code for the whole file, and its bits alone. A lone symbol takes one.
double code_ratio(Input original) {
  ByteCounts counts{};
  count_bytes(original, counts);
  const core::CodeLengths lengths = core::whole_input_code_lengths(counts);
  std::uint64_t bits = 0;
  for (std::size_t s = 0; s < counts.size(); ++s) {
    bits += counts[s] * std::max<unsigned>(lengths[s], 1);
  }
  return 8.0 * static_cast<double>(original.size()) / static_cast<double>(bits);
}

/// A file as one or more messages, with room for their archives and their restored copies.
class Workload {
 public:
  explicit Workload(const Case& timed)
      : codec_(timed.contender.make()),
        original_(read_file(timed.file, timed.message_size == 0 ? SIZE_MAX : kMessageBytes)),
        size_(timed.message_size == 0 ? original_.size() : timed.message_size),
        room_(size_ + size_ / 8 + 1024),
        archive_sizes_(original_.size() / size_) {
    original_.resize(archive_sizes_.size() * size_);
    archives_.resize(archive_sizes_.size() * room_);
    restored_.resize(original_.size());
  }

  void encode() {
    for (std::size_t i = 0; i < archive_sizes_.size(); ++i) {
      archive_sizes_[i] = codec_->encode(Input(original_).subspan(i * size_, size_),
                                         Output(archives_).subspan(i * room_, room_));
    }
  }

  void decode() {
    for (std::size_t i = 0; i < archive_sizes_.size(); ++i) {
      const Input archive = Input(archives_).subspan(i * room_, archive_sizes_[i]);
      if (codec_->decode(archive, Output(restored_).subspan(i * size_, size_)) != size_) {
        throw std::runtime_error("the round trip changed the size");
      }
    }
  }

  void check_round_trip() {
    std::ranges::transform(original_, restored_.begin(), [](std::byte byte) { return ~byte; });
    decode();
    if (restored_ != original_) throw std::runtime_error("the round trip changed the data");
  }

  void report(benchmark::State& state) const {
    std::size_t compressed = 0;
    for (const std::size_t size : archive_sizes_) compressed += size;
    state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(original_.size()));
    state.counters["bytes"] = static_cast<double>(original_.size());
    state.counters["ratio"] =
        static_cast<double>(original_.size()) / static_cast<double>(compressed);
    state.counters["code_ratio"] = code_ratio(original_);
  }

 private:
  std::unique_ptr<Codec> codec_;
  std::vector<std::byte> original_;
  std::size_t size_;
  std::size_t room_;
  std::vector<std::size_t> archive_sizes_;
  std::vector<std::byte> archives_;
  std::vector<std::byte> restored_;
};

}  // namespace

bool measure(benchmark::State& state, const Case& timed) {
  try {
    Workload workload(timed);
    workload.encode();
    if (timed.direction == Direction::encode) {
      while (state.KeepRunning()) workload.encode();
    } else {
      workload.decode();
      while (state.KeepRunning()) workload.decode();
    }
    workload.check_round_trip();
    workload.report(state);
    return true;
  } catch (const std::exception& error) {
    state.SkipWithError(error.what());
    return false;
  }
}

}  // namespace huff::bench
