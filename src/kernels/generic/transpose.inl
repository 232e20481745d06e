// Splitting records of any size into planes, and joining them again.
//
// Each group of a vector works on its own 16 records, so that no shuffle crosses groups. `Columns`
// vectors hold that many bytes of each record. Number those bytes through the vectors:
//
//   as records   rrrr cc      r is the record, and c the column
//   as planes    cc rrrr
//
// Interleaving the first half of the vectors with the second rotates that number left by a bit. So
// four rounds make planes, and log2(Columns) more make records again. If a shuffle first sorts each
// group by column, the records' low bits are in their place already, and fewer rounds make planes.

/// One round, on pieces of so many bytes. The bits that number a piece's bytes stay where they are.
template <std::size_t Piece, std::size_t Columns, std::size_t... I>
HUFF_INLINE Batch<Columns> interleave(const Batch<Columns>& in,
                                      std::index_sequence<I...> /*each*/) {
  constexpr auto kSource = [](std::size_t i) {
    const std::size_t piece = i % kGroupSize / Piece;
    return i - i % kGroupSize + piece / 2 * Piece + i % Piece + piece % 2 * kVectorSize;
  };
  Batch<Columns> out = in;
#pragma GCC unroll 8
  for (std::size_t v = 0; v < Columns / 2; ++v) {
    const Octets a = in.vectors[v];
    const Octets b = in.vectors[Columns / 2 + v];
    out.vectors[2 * v] = __builtin_shufflevector(a, b, kSource(I)...);
    out.vectors[2 * v + 1] = __builtin_shufflevector(a, b, (kSource(I) + kGroupSize / 2)...);
  }
  return out;
}

/// Each group holds kGroupSize / Columns records, which start `Stride` bytes apart.
template <std::size_t Stride, std::size_t Columns, std::size_t... I>
HUFF_INLINE Batch<Columns> to_planes(Batch<Columns> batch, std::index_sequence<I...> each) {
  // Sorting each group by column first saves rounds, but SSE2 has no shuffle for that.
  constexpr std::size_t kPiece = kGroups > 1 ? kGroupSize / Columns : 1;
  constexpr auto kSource = [](std::size_t i) {
    const std::size_t place = i % kGroupSize;
    const std::size_t record = kPiece > 1 ? place % kPiece : place / Columns;
    const std::size_t column = kPiece > 1 ? place / kPiece : place % Columns;
    return i - place + (record * Stride + column) % kGroupSize;
  };
#pragma GCC unroll 16
  for (Octets& bytes : batch.vectors) bytes = __builtin_shufflevector(bytes, bytes, kSource(I)...);
#pragma GCC unroll 4
  for (std::size_t sorted = kPiece; sorted < kGroupSize; sorted *= 2) {
    batch = interleave<kPiece>(batch, each);
  }
  return batch;
}

template <std::size_t Columns>
HUFF_INLINE Batch<Columns> to_records(Batch<Columns> batch) {
#pragma GCC unroll 4
  for (std::size_t round = 1; round < Columns; round *= 2) batch = interleave<1>(batch, kEachByte);
  return batch;
}

/// Writes each group's 16 records, in order of address, since a store can run over into the next
/// one's place. The records of one vector's group take `stride` bytes.
template <std::size_t Group = 0, std::size_t Columns>
HUFF_INLINE void store_records(const Batch<Columns>& batch, std::uint8_t* records,
                               std::size_t stride) {
#pragma GCC unroll 16
  for (std::size_t v = 0; v < Columns; ++v, records += stride) {
    store_group<Group>(records, as_vector(batch.vectors[v]));
  }
  if constexpr (Group + 1 < kGroups) store_records<Group + 1>(batch, records, stride);
}

/// Records have `Size` bytes, padded to the next power of two on the way. A Size of 16 stands for
/// any other: 16 columns are taken at a time, of which a short record fills only the first.
template <std::size_t Size>
class Transposer {
  static constexpr std::size_t kColumns = std::bit_ceil(Size);
  static constexpr std::size_t kPerGroup = kGroupSize / kColumns;  // records
  using Vectors = Batch<kColumns>;

  template <std::size_t... I>
  HUFF_INLINE static Octets without_padding(Octets bytes, std::index_sequence<I...> /*each*/) {
    return __builtin_shufflevector(
        bytes, bytes, (I - I % 16 + (I % 16 / Size * kColumns + I % 16 % Size) % 16)...);
  }

  HUFF_INLINE static void split_batch(const std::uint8_t* records, std::size_t size,
                                      std::span<std::uint8_t* const> planes, std::size_t at) {
    Vectors batch;
#pragma GCC unroll 16
    for (std::size_t v = 0; v < kColumns; ++v) {
      batch.vectors[v] = as_octets(load_groups(records + v * kPerGroup * size, kGroupSize * size));
    }
    batch = to_planes<Size>(batch, kEachByte);
#pragma GCC unroll 16
    for (std::size_t c = 0; c < Size; ++c) {
      if (c < planes.size()) store_all(planes[c] + at, batch.vectors[c]);
    }
  }

  HUFF_INLINE static void join_batch(std::span<const std::uint8_t* const> planes,
                                     const Vectors& addends, std::size_t at, std::uint8_t* records,
                                     std::size_t size) {
    Vectors batch;
#pragma GCC unroll 16
    for (std::size_t c = 0; c < kColumns; ++c) {
      batch.vectors[c] =
          c < planes.size() ? load_as(planes[c] + at) + addends.vectors[c] : Octets{};
    }
    batch = to_records(batch);
#pragma GCC unroll 16
    for (Octets& vector : batch.vectors) vector = without_padding(vector, kEachByte);
    store_records(batch, records, kPerGroup * size);
  }

  /// How many of the first records vectors can do. Padded ones leave room for their overrun.
  static std::size_t vector_count(std::size_t count, std::size_t size) {
    const std::size_t spare = size < kColumns ? (kColumns - size) * kPerGroup / size + 1 : 0;
    return count >= spare + kVectorSize ? count - spare : 0;
  }

  // In both directions, a last batch that would be short overlaps the one before instead, and so do
  // a long record's last columns.
 public:
  /// Each returns how many records it did.
  static std::size_t split(ConstBytes records, std::span<std::uint8_t* const> planes) {
    const std::size_t size = Size < kGroupSize ? Size : planes.size();
    const std::size_t count = vector_count(records.size() / size, size);
    const std::size_t columns = std::min(size, Size);
    for (std::size_t next_column = 0; next_column < size; next_column += columns) {
      const std::size_t column = std::min(next_column, size - columns);
      std::array<std::uint8_t*, Size> local{};  // a copy, since byte stores could alias `planes`
      std::copy_n(&planes[column], columns, local.begin());
      for (std::size_t next = 0; next < count; next += kVectorSize) {
        const std::size_t at = std::min(next, count - kVectorSize);
        split_batch(&records[at * size + column], size, {local.data(), columns}, at);
      }
    }
    return count;
  }

  static std::size_t join(std::span<const PlaneSource> planes, Bytes records) {
    const std::size_t size = Size < kGroupSize ? Size : planes.size();
    const std::size_t count = vector_count(records.size() / size, size);
    const std::size_t columns = std::min(size, Size);
    for (std::size_t next_column = 0; next_column < size; next_column += columns) {
      const std::size_t column = std::min(next_column, size - columns);
      std::array<const std::uint8_t*, Size> local{};
      Vectors addends{};
      for (std::size_t c = 0; c < columns; ++c) {
        local[c] = planes[column + c].bytes;
        addends.vectors[c] = filled(planes[column + c].addend);
      }
      for (std::size_t next = 0; next < count; next += kVectorSize) {
        const std::size_t at = std::min(next, count - kVectorSize);
        join_batch({local.data(), columns}, addends, at, &records[at * size + column], size);
      }
    }
    return count;
  }
};

/// Records of one byte are their own plane.
template <>
class Transposer<1> {
 public:
  static std::size_t split(ConstBytes records, std::span<std::uint8_t* const> planes) {
    std::ranges::copy(records, planes[0]);
    return records.size();
  }
  static std::size_t join(std::span<const PlaneSource> planes, Bytes records) {
    const std::size_t count = records.size() - records.size() % kVectorSize;
    const PlaneSource plane = planes[0];
    for (std::size_t i = 0; i < count; i += kVectorSize) {
      store_all(&records[i], load_as(plane.bytes + i) + plane.addend);
    }
    return count;
  }
};

struct TransposeLoops {
  std::size_t (*split)(ConstBytes records, std::span<std::uint8_t* const> planes);
  std::size_t (*join)(std::span<const PlaneSource> planes, Bytes records);
};

template <std::size_t Size>
inline constexpr TransposeLoops kTransposeLoops{Transposer<Size>::split, Transposer<Size>::join};

inline const TransposeLoops& transposer_for(std::size_t size) {
  switch (size) {
    case 1: return kTransposeLoops<1>;
    case 2: return kTransposeLoops<2>;
    case 3: return kTransposeLoops<3>;
    case 4: return kTransposeLoops<4>;
    case 6: return kTransposeLoops<6>;
    case 8: return kTransposeLoops<8>;
    default: return kTransposeLoops<kGroupSize>;
  }
}

inline void split_records(ConstBytes records, std::span<std::uint8_t* const> planes) {
  const std::size_t size = planes.size();
  const std::size_t count = records.size() / size;
  for (std::size_t i = transposer_for(size).split(records, planes); i < count; ++i) {
    for (std::size_t p = 0; p < size; ++p) planes[p][i] = records[i * size + p];
  }
}

inline void join_records(std::span<const PlaneSource> planes, Bytes records) {
  const std::size_t size = planes.size();
  const std::size_t count = records.size() / size;
  for (std::size_t i = transposer_for(size).join(planes, records); i < count; ++i) {
    for (std::size_t p = 0; p < size; ++p) {
      records[i * size + p] = low_byte(planes[p].bytes[i] + planes[p].addend);
    }
  }
}
