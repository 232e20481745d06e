#include "scanner.hpp"

#include <cstring>
#include <system_error>

#include "buffer.hpp"
#include "in_use.hpp"
#include "new_bytes.hpp"

namespace huff::python {

Scanner::Scanner(std::uint64_t threads, bool single_archive)
    : decoder_(Options()
                   .set(Option::threads, threads)
                   .set(single_archive ? Option::single_archive : Option::zero_padding, 1)) {}

/// Decodes until there is pending output. False at the end, and if the input has nothing for now.
bool Scanner::find_output(const Input& input, WithoutGil& released) {
  while (pending_.empty()) {
    released.check_signals();
    pending_ = decoder_.take();
    if (!pending_.empty()) break;
    has_ended_ = input_ended_ || decoder_.archive_size() > 0;
    if (has_ended_) return false;

    const auto count = input.read_some(input_position_, decoder_.prepare(), released);
    if (!count) return false;
    input_position_ += *count;
    decoder_.commit(*count);
    input_ended_ = *count == 0;
    if (input_ended_) decoder_.finish();
  }
  return true;
}

std::span<const std::byte> Scanner::give(std::uint64_t limit) {
  const auto piece = pending_.first(std::min<std::uint64_t>(limit, pending_.size()));
  pending_ = pending_.subspan(piece.size());
  position_ += piece.size();
  return piece;
}

std::size_t Scanner::copy_to(std::span<std::byte> output) {
  const auto piece = give(output.size());
  std::memcpy(output.data(), piece.data(), piece.size());
  return piece.size();
}

/// Makes the output that was given last pending again. None may be pending.
void Scanner::take_back(nb::bytes output) {
  taken_back_ = std::move(output);
  pending_ = {static_cast<const std::byte*>(taken_back_.data()), taken_back_.size()};
  position_ -= pending_.size();
}

bool Scanner::has_output(nb::handle source) {
  const Input input(source);
  const InUse in_use(busy_);
  WithoutGil released;
  return find_output(input, released);
}

std::size_t Scanner::read_into(nb::handle source, nb::handle out) {
  const Input input(source);
  const Buffer buffer(out, Buffer::Access::write);
  const std::span<std::byte> output = buffer.bytes();
  const InUse in_use(busy_);
  std::size_t size = 0;
  try {
    WithoutGil released;
    while (size < output.size() && (size == 0 || input.is_file()) && find_output(input, released)) {
      size += copy_to(output.subspan(size));
    }
  } catch (const std::system_error&) {
    if (size == 0) throw;  // otherwise the next call meets the same fault
  } catch (const nb::python_error&) {
    if (size > 0) take_back(nb::bytes(output.data(), size));
    throw;
  }
  return size;
}

nb::bytes Scanner::read(nb::handle source, std::uint64_t limit, std::uint64_t expected) {
  const Input input(source);
  const InUse in_use(busy_);
  NewBytes output(0);
  std::size_t size = 0;
  // Returns true if there is more than `output` has room for.
  const auto fill = [&] {
    WithoutGil released;
    while (size < limit && find_output(input, released)) {
      if (size == output.bytes().size()) return true;
      size += copy_to(output.bytes().subspan(size));
    }
    return false;
  };
  try {
    while (fill()) {
      output.grow(std::min(limit, std::max(expected, output.next_capacity() + pending_.size())));
    }
  } catch (...) {
    // With pending output it was memory that ran out, and the caller finds position() too far on.
    if (pending_.empty()) take_back(output.finish(size));
    throw;
  }
  return output.finish(size);
}

void Scanner::skip_to(nb::handle source, std::uint64_t position) {
  const Input input(source);
  const InUse in_use(busy_);
  WithoutGil released;
  while (position_ < position && find_output(input, released)) give(position - position_);
}

}  // namespace huff::python
