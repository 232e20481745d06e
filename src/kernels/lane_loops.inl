// The loops over lanes, for every vector width. Include this inside a target region and an unnamed
// namespace, after defining:
//
//   Vector               a vector of bytes
//   LaneVector           struct { Vector window, reserve; }
//   load_vector, store_vector
//
// A round gives each lane one symbol. The vectors of a round do not depend on each other, apart
// from the cursors, so the CPU overlaps them and hides each step's latency.

/// The lanes as local values, which stay in registers where there are enough.
template <unsigned LaneCount>
struct LaneVectors {
  static constexpr std::size_t kCount = LaneCount / sizeof(Vector);

  HUFF_INLINE explicit LaneVectors(const Lanes& lanes) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < kCount; ++v) {
      vectors[v] = {load_vector(&lanes.window[v * sizeof(Vector)]),
                    load_vector(&lanes.reserve[v * sizeof(Vector)])};
    }
  }

  HUFF_INLINE void store(Lanes& lanes) const {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < kCount; ++v) {
      store_vector(&lanes.window[v * sizeof(Vector)], vectors[v].window);
      store_vector(&lanes.reserve[v * sizeof(Vector)], vectors[v].reserve);
    }
  }

  std::array<LaneVector, kCount> vectors;
};

/// Step is built from the tables, and has `void encode(LaneVector&, Vector symbols,
/// EncodeCursor&)`.
template <class Step, unsigned LaneCount>
void encode_rounds(const EncodeTables& tables, Lanes& lanes, ConstBytes symbols,
                   EncodeCursor& result) {
  const Step step(tables);
  LaneVectors<LaneCount> state(lanes);
  EncodeCursor cursor = result;  // a copy, since byte stores could alias the original
  const std::uint8_t* next = symbols.data() + symbols.size();
  const std::size_t last_round = symbols.size() % LaneCount / sizeof(Vector);
#pragma GCC unroll 4
  for (std::size_t i = 1; i <= state.kCount; ++i) {
    if (state.kCount - i >= last_round) continue;
    next -= sizeof(Vector);
    step.encode(state.vectors[state.kCount - i], load_vector(next), cursor);
  }
  for (std::size_t rounds = symbols.size() / LaneCount; rounds > 0; --rounds) {
#pragma GCC unroll 4
    for (std::size_t i = 1; i <= state.kCount; ++i) {
      next -= sizeof(Vector);
      step.encode(state.vectors[state.kCount - i], load_vector(next), cursor);
    }
  }
  state.store(lanes);
  result = cursor;
}

/// Step is built from the tables, and has `Vector decode(LaneVector&, DecodeCursor&)`.
template <class Step, unsigned LaneCount>
void decode_rounds(const DecodeTables& tables, Lanes& lanes, Bytes symbols, DecodeCursor& result) {
  const Step step(tables);
  LaneVectors<LaneCount> state(lanes);
  DecodeCursor cursor = result;
  std::uint8_t* next = symbols.data();
  for (std::size_t rounds = symbols.size() / LaneCount; rounds > 0; --rounds) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < state.kCount; ++v, next += sizeof(Vector)) {
      store_vector(next, step.decode(state.vectors[v], cursor));
    }
  }
  const std::size_t last_round = symbols.size() % LaneCount / sizeof(Vector);
#pragma GCC unroll 4
  for (std::size_t v = 0; v < state.kCount; ++v) {
    if (v >= last_round) continue;
    store_vector(next + v * sizeof(Vector), step.decode(state.vectors[v], cursor));
  }
  state.store(lanes);
  result = cursor;
}

/// Picks the loop for the lane count, and a step that skips escapes if the tier has none.
template <class WithEscape, class Without>
void encode_with(const EncodeTables& tables, Lanes& lanes, ConstBytes symbols,
                 EncodeCursor& cursor) {
  constexpr std::array kLoops{encode_rounds<Without, kLaneGroup>, encode_rounds<Without, kMaxLanes>,
                              encode_rounds<WithEscape, kLaneGroup>,
                              encode_rounds<WithEscape, kMaxLanes>};
  kLoops[(tables.tier.has_escape() ? 2 : 0) + lanes.count / kMaxLanes](tables, lanes, symbols,
                                                                       cursor);
}

template <class WithEscape, class Without>
void decode_with(const DecodeTables& tables, Lanes& lanes, Bytes symbols, DecodeCursor& cursor) {
  constexpr std::array kLoops{decode_rounds<Without, kLaneGroup>, decode_rounds<Without, kMaxLanes>,
                              decode_rounds<WithEscape, kLaneGroup>,
                              decode_rounds<WithEscape, kMaxLanes>};
  kLoops[(tables.tier.has_escape() ? 2 : 0) + lanes.count / kMaxLanes](tables, lanes, symbols,
                                                                       cursor);
}
