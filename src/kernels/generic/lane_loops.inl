// The loops over lanes.
//
// A round gives each lane one symbol. The vectors of a round do not depend on each other, apart
// from the cursors, so the CPU overlaps them and hides each step's latency. A last round that is
// not whole works on the lanes where they are.

HUFF_INLINE LaneVector load_lanes(const Lanes& lanes, std::size_t first) {
  return {load_vector(&lanes.window[first]), load_vector(&lanes.reserve[first])};
}

HUFF_INLINE void store_lanes(Lanes& lanes, std::size_t first, LaneVector vector) {
  store_vector(&lanes.window[first], vector.window);
  store_vector(&lanes.reserve[first], vector.reserve);
}

/// The lanes as local values, which stay in registers where there are enough.
template <unsigned LaneCount>
struct LaneVectors {
  static constexpr std::size_t kCount = LaneCount / kVectorSize;

  HUFF_INLINE explicit LaneVectors(const Lanes& lanes) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < kCount; ++v) vectors[v] = load_lanes(lanes, v * kVectorSize);
  }

  HUFF_INLINE void store(Lanes& lanes) const {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < kCount; ++v) store_lanes(lanes, v * kVectorSize, vectors[v]);
  }

  std::array<LaneVector, kCount> vectors;
};

/// The symbols of a last round that is not whole. Kernels get whole groups.
template <unsigned LaneCount>
constexpr std::size_t last_round(std::size_t symbols) {
  return LaneCount > kLaneGroup ? symbols % LaneCount : 0;
}

template <std::size_t Size>
HUFF_INLINE void prefetch(ConstBytes& bytes) {
  constexpr std::size_t kCacheLine = 64;
  if (bytes.size() < Size) return;
  const std::uint8_t* first = take_front(bytes, Size).data();
#pragma GCC unroll 16
  for (std::size_t at = 0; at < Size; at += kCacheLine) __builtin_prefetch(first + at, 0, 1);
}

/// Step has `void encode(LaneVector&, Vector symbols, EncodeCursor&)`.
template <unsigned LaneCount, class Step>
void encode_rounds(const Step& given, Lanes& lanes, ConstBytes symbols, EncodeCursor& result) {
  // Copies, since byte stores could alias the originals.
  Step step = given;
  EncodeCursor cursor = result;
  const std::uint8_t* next = symbols.data() + symbols.size();
  for (std::size_t lane = last_round<LaneCount>(symbols.size()); lane > 0;) {
    lane -= kVectorSize;
    next -= kVectorSize;
    LaneVector vector = load_lanes(lanes, lane);
    step.encode(vector, load_vector(next), cursor);
    store_lanes(lanes, lane, vector);
  }
  LaneVectors<LaneCount> state(lanes);
  for (std::size_t rounds = symbols.size() / LaneCount; rounds > 0; --rounds) {
    prefetch<3 * LaneCount>(cursor.upcoming);
#pragma GCC unroll 4
    for (std::size_t i = 1; i <= state.kCount; ++i) {
      next -= kVectorSize;
      step.encode(state.vectors[state.kCount - i], load_vector(next), cursor);
    }
  }
  state.store(lanes);
  result = cursor;
}

/// Step has `Vector decode(LaneVector&, DecodeCursor&)`.
template <unsigned LaneCount, class Step>
void decode_rounds(const Step& given, Lanes& lanes, Bytes symbols, DecodeCursor& result) {
  Step step = given;
  LaneVectors<LaneCount> state(lanes);
  DecodeCursor cursor = result;
  std::uint8_t* next = symbols.data();
  for (std::size_t rounds = symbols.size() / LaneCount; rounds > 0; --rounds) {
    prefetch<2 * LaneCount>(cursor.upcoming);
#pragma GCC unroll 4
    for (std::size_t v = 0; v < state.kCount; ++v, next += kVectorSize) {
      store_vector(next, step.decode(state.vectors[v], cursor));
    }
  }
  state.store(lanes);
  for (std::size_t lane = 0; lane < last_round<LaneCount>(symbols.size()); lane += kVectorSize) {
    LaneVector vector = load_lanes(lanes, lane);
    store_vector(next + lane, step.decode(vector, cursor));
    store_lanes(lanes, lane, vector);
  }
  result = cursor;
}

// These pick the loop for the lane count.
template <class Step>
void encode_with_step(const Step& step, Lanes& lanes, ConstBytes symbols, EncodeCursor& cursor) {
  if (lanes.count == kMaxLanes) return encode_rounds<kMaxLanes>(step, lanes, symbols, cursor);
  encode_rounds<kLaneGroup>(step, lanes, symbols, cursor);
}

template <class Step>
void decode_with_step(const Step& step, Lanes& lanes, Bytes symbols, DecodeCursor& cursor) {
  if (lanes.count == kMaxLanes) return decode_rounds<kMaxLanes>(step, lanes, symbols, cursor);
  decode_rounds<kLaneGroup>(step, lanes, symbols, cursor);
}

// These build a step from the tables, and one that skips escapes if the tier has none.
template <class WithEscape, class Without>
void encode_with(const EncodeTables& tables, Lanes& lanes, ConstBytes symbols,
                 EncodeCursor& cursor) {
  if (!tables.tier.has_escape()) return encode_with_step(Without(tables), lanes, symbols, cursor);
  encode_with_step(WithEscape(tables), lanes, symbols, cursor);
}

template <class WithEscape, class Without>
void decode_with(const DecodeTables& tables, Lanes& lanes, Bytes symbols, DecodeCursor& cursor) {
  if (!tables.tier.has_escape()) return decode_with_step(Without(tables), lanes, symbols, cursor);
  decode_with_step(WithEscape(tables), lanes, symbols, cursor);
}
