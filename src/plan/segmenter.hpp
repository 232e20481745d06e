// Where a new code starts: the ways to cut a plane into segments. Each adds them to a plan.
#pragma once

#include "plan/plan.hpp"

namespace huff::core {

void segment_evenly(const Kernel& kernel, ConstBytes plane, std::size_t segment_size, Plan& plan);

/// One pass: each chunk joins the segment before it, unless a code of its own pays for its table.
void segment_greedily(const Kernel& kernel, ConstBytes plane, std::size_t chunk_size, Effort effort,
                      Plan& plan);

/// Starts from small chunks, and keeps joining the two neighbours that gain the most by it.
class SegmentSearch {
 public:
  void segment(const Kernel& kernel, ConstBytes plane, Plan& plan);

 private:
  struct Piece {
    std::size_t size;
    std::size_t histogram;  // an index into histograms_
    std::int64_t bits = 0;
    std::int64_t joining_gain = 0;  // with the next piece
  };
  using Cost = std::int64_t (*)(const Histogram& counts, std::size_t size);

  void join_pieces(Cost cost);
  void update_gain(std::size_t index, Cost cost);

  std::vector<Piece> pieces_;
  std::vector<Histogram> histograms_;
};

}  // namespace huff::core
