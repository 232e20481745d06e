#include "streams.hpp"

#include "one_call.hpp"

namespace huff::python {
namespace {

/// Marks an object as in use. The GIL guards the flag.
class InUse {
 public:
  explicit InUse(bool& busy) : busy_(busy) {
    if (busy_) throw Error(Status::misuse, "the file is in use by another call");
    busy_ = true;
  }
  InUse(const InUse&) = delete;
  InUse& operator=(const InUse&) = delete;
  ~InUse() { busy_ = false; }

 private:
  bool& busy_;
};

}  // namespace

Writer::Writer(nb::object sink, std::uint64_t level, std::uint64_t threads,
               std::uint64_t record_size, std::uint64_t row_size)
    : sink_(std::move(sink)), encoder_(encoder_options(level, threads, {record_size, row_size})) {}

void Writer::check_usable() const {
  if (lost_output_) throw Error(Status::io, "an earlier write failed, so the archive is cut short");
}

void Writer::deliver(std::span<const std::byte> piece) {
  const WithGil gil;
  while (!piece.empty()) {
    const nb::object result = call(sink_, nb::make_tuple(nb::bytes(piece.data(), piece.size())));
    std::size_t count = piece.size();
    if (!result.is_none() && (!nb::try_cast(result, count) || count == 0 || count > piece.size())) {
      throw Error(Status::io, "the file takes no more bytes");
    }
    piece = piece.subspan(count);
  }
}

void Writer::drain() {
  lost_output_ = true;
  for (auto piece = encoder_.take(); !piece.empty(); piece = encoder_.take()) deliver(piece);
  lost_output_ = false;
}

std::size_t Writer::write(nb::handle data) {
  const Buffer input(data, Buffer::Access::read);
  const InUse in_use(busy_);
  check_usable();
  const WithoutGil released;
  for (std::size_t done = 0; done < input.size();) {
    WithoutGil::check_signals();
    const std::size_t count = input.gather(done, encoder_.prepare());
    encoder_.commit(count);
    done += count;
    position_ += count;
    drain();
  }
  return input.size();
}

void Writer::flush() {
  const InUse in_use(busy_);
  check_usable();
  const WithoutGil released;
  encoder_.flush();
  drain();
}

void Writer::finish() {
  const InUse in_use(busy_);
  if (lost_output_) return;
  const WithoutGil released;
  encoder_.finish();
  drain();
}

void Scanner::fill() {
  const std::span<std::byte> space = decoder_.prepare();
  const std::size_t count = [&] {
    const WithGil gil;
    const Buffer piece(call(source_, nb::make_tuple(space.size())), Buffer::Access::read);
    if (piece.size() > space.size()) throw Error(Status::io, "the file gave more than was asked");
    return piece.gather(0, space);
  }();
  input_ended_ = count == 0;
  if (input_ended_) {
    decoder_.finish();
  } else {
    decoder_.commit(count);
  }
}

std::size_t Scanner::read_into(nb::handle out) {
  const Buffer output(out, Buffer::Access::write);
  const InUse in_use(busy_);
  const WithoutGil released;
  while (true) {
    const std::size_t count = decoder_.read(output.bytes());
    if (count > 0 || input_ended_ || output.size() == 0) return count;
    WithoutGil::check_signals();
    fill();
  }
}

}  // namespace huff::python
