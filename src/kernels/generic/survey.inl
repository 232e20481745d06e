// The kernels of kernels/survey.hpp.

/// Takes counts a vector at a time, and keeps a summary for each place of the vector.
class Summarizer {
 public:
  using Counts = VectorOf<std::int32_t>::Type;
  static constexpr std::size_t kPlaces = kVectorSize / sizeof(std::int32_t);

  HUFF_INLINE void add(Counts counts, Counts symbols) {
    const auto weights = reinterpret_cast<Words>(counts);
    const Words logs = fixed_log2s(counts);
    high_ += weights * (logs >> kLowBits);
    low_ += weights * (logs % (1U << kLowBits));
    total_ += counts;
    // A comparison gives -1.
    symbols_ -= counts > 0;
    singles_ -= counts == 1;
    doubles_ -= counts == 2;
    const Counts keys = counts << 8 | symbols;
    const Counts lesser = keys < first_ ? keys : first_;
    second_ = lesser > second_ ? lesser : second_;
    first_ = keys > first_ ? keys : first_;
  }

  [[nodiscard]] HUFF_INLINE CountSummary finish() const {
    const std::int32_t first = greatest_of(first_);
    const std::int32_t second = greatest_of(first_ == first ? second_ : first_);
    return {.total = sum_of(total_),
            .symbols = sum_of(symbols_),
            .singles = sum_of(singles_),
            .doubles = sum_of(doubles_),
            .largest = static_cast<std::uint32_t>(first >> 8),
            .second = static_cast<std::uint32_t>(second >> 8),
            .commonest = low_byte(first > 255 ? first : 0),
            .weighted_logs = (std::uint64_t{sum_of(high_)} << kLowBits) + sum_of(low_)};
  }

 private:
  using Words = VectorOf<std::uint32_t>::Type;
  /// A count times a logarithm needs 41 bits, so the logarithm is taken in two parts.
  static constexpr unsigned kLowBits = 10;

  /// As fixed_log2.
  HUFF_INLINE static Words fixed_log2s(Counts counts) {
    constexpr std::uint32_t kOne = 1U << kLogFractionBits;
    const auto bits =
        reinterpret_cast<Words>(__builtin_convertvector(counts, VectorOf<float>::Type));
    const Words linear = (bits >> (23 - kLogFractionBits)) - 127 * kOne;
    const Words t = linear % kOne;
    return linear + t * (kOne - t) / kOne * (kBulgeHeight - t * kBulgeSlope / kOne) / kOne;
  }

  HUFF_INLINE static std::int32_t greatest_of(Counts keys) {
    std::array<std::int32_t, kPlaces> each;
    __builtin_memcpy(each.data(), &keys, sizeof keys);
    std::int32_t greatest = 0;
#pragma GCC unroll 1
    for (const std::int32_t key : each) greatest = std::max(greatest, key);
    return greatest;
  }

  template <class V>
  HUFF_INLINE static std::uint32_t sum_of(V vector) {
    std::uint32_t sum = 0;
    for (std::size_t i = 0; i < kPlaces; ++i) sum += static_cast<std::uint32_t>(vector[i]);
    return sum;
  }

  Words high_{}, low_{};
  Counts total_{}, symbols_{}, singles_{}, doubles_{};
  Counts first_{}, second_{};  // as count << 8 | symbol
};

inline CountSummary summarize(const Histogram& counts) {
  using Counts = Summarizer::Counts;
  constexpr std::size_t kStretch = 32;  // symbols, which are passed over if none of them occurs
  Counts places{};
  for (std::size_t i = 0; i < Summarizer::kPlaces; ++i) places[i] = static_cast<std::int32_t>(i);
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(counts.data());
  Summarizer summarizer;
  for (std::size_t first = 0; first < kAlphabetSize; first += kStretch) {
    Octets any{};
    for (std::size_t s = first; s < first + kStretch; s += Summarizer::kPlaces) {
      any |= load_as(bytes + 4 * s);
    }
    if (differences(as_vector(any), as_vector(Octets{})) == 0) continue;
    Counts symbols = places + static_cast<std::int32_t>(first);
#pragma GCC unroll 1
    for (std::size_t s = first; s < first + kStretch; s += Summarizer::kPlaces) {
      summarizer.add(load_as<Counts>(bytes + 4 * s), symbols);
      symbols += std::int32_t{Summarizer::kPlaces};
    }
  }
  return summarizer.finish();
}

HUFF_INLINE Octets distances_from(Octets centres, const std::uint8_t* bytes) {
  return as_octets(magnitudes(as_vector(centres - load_as(bytes))));
}

/// A vector holds one probe's distances at neighbouring lags, so no sum goes across a vector.
inline void add_distances(std::span<const std::uint8_t* const> probes, std::size_t longest_lag,
                          std::span<std::uint16_t> sums) {
  constexpr std::size_t kAtOnce = kProbeBatch / 2;  // as many as stay in registers
  while (!probes.empty()) {
    Batch<kAtOnce> bytes;
    std::array<const std::uint8_t*, kAtOnce> earlier;
    for (std::size_t p = 0; p < kAtOnce; ++p) {
      bytes.vectors[p] = filled(*probes[p]);
      earlier[p] = probes[p] - longest_lag;
    }
    probes = probes.subspan(kAtOnce);
    for (std::size_t i = 0; i < sums.size(); i += kVectorSize) {
      Octets sum{};
#pragma GCC unroll 8
      for (std::size_t p = 0; p < kAtOnce; ++p) {
        sum += at_most(distances_from(bytes.vectors[p], earlier[p] + i), kMaxDistance);
      }
      std::array<std::uint8_t, kVectorSize> each;
      store_all(each.data(), sum);
      std::uint16_t* const to = &sums[i];
#pragma GCC unroll 1
      for (std::size_t j = 0; j < kVectorSize; ++j) {
        to[j] = static_cast<std::uint16_t>(to[j] + each[j]);
      }
    }
  }
}

template <std::size_t... I>
HUFF_INLINE Octets run_middles(std::index_sequence<I...> /*each*/) {
  return Octets{(I % kRunSize >= kRunBegin && I % kRunSize < kRunEnd ? 0xff : 0)...};
}

/// Straight pieces stand in for a logarithm:
///
///   distance   0   1   2   4   8   16   32   64   128
///   cost       0   3   4   7   8   11   12   14   18
inline std::uint32_t spread(ConstBytes runs, std::uint8_t centre) {
  using Pairs = VectorOf<std::uint16_t>::Type;
  Pairs sums{};  // each gains at most 36 from each of at most 1024 vectors
  const Octets centres = filled(centre);
  while (!runs.empty()) {
    const ConstBytes part = take_up_to(runs, 12 * kVectorSize);  // 12 costs of 18 fit in a byte
    Octets ones{};
    Octets others{};
#pragma GCC unroll 2
    for (std::size_t i = 0; i < part.size(); i += kVectorSize) {
      const Octets distance = distances_from(centres, &part[i]);
      ones += at_most(distance, 1);
      others += at_most(distance, 4) + at_most(distance >> 2, 4) + (distance >> 4);
    }
    const auto cost = reinterpret_cast<Pairs>((ones + ones + others) & run_middles(kEachByte));
    sums += (cost & 0xff) + (cost >> 8);
  }
  std::uint32_t total = 0;
  for (std::size_t i = 0; i < kVectorSize / 2; ++i) total += sums[i];
  return total;
}

inline constexpr SurveyKernel kSurveyKernel{summarize, add_distances, spread};
