#include "cli/files/backlog.hpp"

#include <algorithm>

#include "cli/system/temporary_file.hpp"

namespace huff::cli {

void Backlog::append(std::string_view text) {
  constexpr std::size_t kMaxInMemory = std::size_t{4} << 20;
  if (recent_.size() + text.size() > kMaxInMemory) {
    if (spilled_ == 0) file_ = scratch_file("the listing's temporary file");
    file_.seek(spilled_);  // an earlier write may have failed halfway
    file_.write(std::as_bytes(std::span(recent_)));
    spilled_ += recent_.size();
    recent_.clear();
  }
  recent_ += text;
}

void Backlog::print(std::ostream& out, std::uint64_t begin, std::uint64_t end) const {
  std::string piece;
  for (const std::uint64_t stop = std::min(end, spilled_); begin < stop; begin += piece.size()) {
    piece.resize(std::min<std::uint64_t>(kCopySize, stop - begin));
    file_.read_at(begin, std::as_writable_bytes(std::span(piece)));
    out << piece;
  }
  if (begin < end) out << std::string_view(recent_).substr(begin - spilled_, end - begin);
}

}  // namespace huff::cli
