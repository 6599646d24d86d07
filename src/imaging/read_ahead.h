#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

#include "core/picture.h"

namespace ribbon::imaging {

/// Decodes a picture on a second thread, a little ahead of its reader, if there is a second
/// core.
class ReadAhead {
 public:
  ReadAhead(Picture& picture, const RowRequest& request, const std::stop_token& stop);
  ReadAhead(const ReadAhead&) = delete;
  ReadAhead& operator=(const ReadAhead&) = delete;

  [[nodiscard]] const RowLayout& layout() const { return layout_; }
  /// The next rows, at least one and at most `most`, valid until the next call. There must be some
  /// left. Throws what the decoder threw, or Interrupted.
  [[nodiscard]] ByteView take(int most);

 private:
  [[nodiscard]] int strip_rows() const;
  void supply_strips();
  void read_strip(Bytes& strip);
  void decode();

  std::stop_source stop_;
  std::stop_callback<std::function<void()>> relay_;
  std::unique_ptr<Rows> rows_;
  RowLayout layout_;
  int rows_decoded_ = 0;
  Bytes current_;
  ByteView unread_;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<Bytes> ready_;
  std::vector<Bytes> spare_;
  std::exception_ptr failure_;

  std::jthread thread_;
};

}  // namespace ribbon::imaging
