#pragma once

#include <exception>

#include "base/bytes.hpp"

namespace huff::core {

/// What the streaming encoder and decoder share: the order of calls, partly taken output, and a
/// failure that waits its turn behind the good output. huff::Stream documents the calls.
class Stream {
 public:
  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  virtual ~Stream() = default;

  Bytes prepare();
  void commit(std::size_t size);
  ConstBytes take(std::size_t max_size);
  std::size_t write(ConstBytes input);
  std::size_t read(Bytes output);
  void flush();
  void finish();
  void reset();

  /// The one-call form: codes all of `input` and returns the output's size.
  std::size_t code_all(ConstBytes input, Bytes output);

 protected:
  /// Where the next input goes. Empty while output must be taken first.
  virtual Bytes input_space() = 0;
  virtual void on_input(std::size_t size) = 0;
  virtual void on_flush() = 0;
  virtual void on_finish() = 0;
  virtual void on_reset() = 0;
  /// The next output, once the last has been taken. Waits for blocks in flight if `wait`.
  virtual ConstBytes next_output(bool wait) = 0;
  /// code_all between the caller's buffers, with no copies, if the stream can do that.
  [[nodiscard]] virtual bool can_code_directly(ConstBytes input) const = 0;
  virtual std::size_t code_directly(ConstBytes input, Bytes output) = 0;

  [[noreturn]] static void fail_no_room(std::size_t capacity);

 private:
  template <class Step>
  void defer_failure(const Step& step);
  std::size_t code_through_stream(ConstBytes input, Bytes output);

  ConstBytes output_;
  std::size_t prepared_ = 0;
  bool draining_ = false;  // output is waited for, until there is no more
  bool finished_ = false;
  std::exception_ptr input_failure_;  // thrown after the output of the input before it
  std::exception_ptr failure_;
};

}  // namespace huff::core
