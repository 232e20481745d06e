#include "ranges.hpp"

#include "buffer.hpp"
#include "new_bytes.hpp"

namespace huff::python {

void Ranges::Loan::read_at(std::uint64_t position, std::span<std::byte> to) const {
  while (!to.empty()) {
    const std::size_t count = input.read_some(position, to, *released).value_or(0);
    if (count == 0) throw Error(Status::truncated, "the file shrank while it was open");
    position += count;
    to = to.subspan(count);
  }
}

/// Calls use(reader) without the GIL. A reader that has failed is not used again.
template <class Use>
auto Ranges::with_reader(nb::handle source, const Use& use) {
  if (idle_.empty()) idle_.push_back(std::make_unique<Loan>());
  std::unique_ptr<Loan> loan = std::move(idle_.back());
  idle_.pop_back();
  loan->input = Input(source);
  const auto result = [&] {
    WithoutGil released;
    loan->released = &released;
    if (!loan->reader) open_reader(*loan);
    return use(*loan->reader);
  }();
  idle_.push_back(std::move(loan));
  return result;
}

void Ranges::open_reader(Loan& loan) const {
  const auto read_at = [&loan](std::uint64_t position, std::span<std::byte> to) {
    loan.read_at(position, to);
  };
  loan.reader.emplace(Source{archive_size_, read_at},
                      Options()
                          .set(Option::threads, loan.input.is_file() ? threads_ : 1)
                          .set(Option::zero_padding, 1)
                          .set_interrupt_check([&loan] { loan.released->check_signals(); }));
}

Ranges::Ranges(nb::handle source, std::uint64_t archive_size, std::uint64_t threads)
    : archive_size_(archive_size), threads_(threads) {
  size_ = with_reader(source, [](const Reader& reader) { return reader.original_size(); });
}

std::size_t Ranges::fill(nb::handle source, std::uint64_t offset, std::span<std::byte> output) {
  const std::size_t count =
      with_reader(source, [&](Reader& reader) { return reader.read(offset, output); });
  // A new Reader reads the index again. If that has changed, part of `output` was left unwritten.
  if (count != std::min<std::uint64_t>(output.size(), size_ - std::min(offset, size_))) {
    throw Error(Status::damaged, "the file changed while it was open");
  }
  return count;
}

std::size_t Ranges::read_into(nb::handle source, std::uint64_t offset, nb::handle out) {
  const Buffer output(out, Buffer::Access::write);
  return fill(source, offset, output.bytes());
}

nb::bytes Ranges::read(nb::handle source, std::uint64_t offset, std::uint64_t size) {
  NewBytes data(std::min(size, size_ - std::min(offset, size_)));
  return data.finish(fill(source, offset, data.bytes()));
}

}  // namespace huff::python
