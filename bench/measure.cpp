#include "measure.hpp"

#include <algorithm>
#include <fstream>

namespace huff::bench {
namespace {

/// Enough different pieces that the branch predictor cannot learn them.
constexpr std::size_t kPieceBytes = std::size_t{1024} * 1024;

std::vector<std::byte> read_file(const std::filesystem::path& path, std::size_t most) {
  std::vector<std::byte> bytes(std::min<std::size_t>(std::filesystem::file_size(path), most));
  std::ifstream file(path, std::ios::binary);
  file.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
  if (!file) throw std::runtime_error("cannot read the file");
  return bytes;
}

/// A file as one or more pieces, with room for their archives and their restored copies.
class Workload {
 public:
  explicit Workload(const Case& timed)
      : codec_(timed.contender.make()),
        original_(read_file(timed.file, timed.piece_size == 0 ? SIZE_MAX : kPieceBytes)),
        size_(timed.piece_size == 0 ? original_.size() : timed.piece_size),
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
