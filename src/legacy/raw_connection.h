#pragma once

#include "queue/queues.h"

namespace ribbon::legacy {

/// One connection to a raw port, which is one job. The protocol has no reply, so the way that the
/// connection ends is the answer: it is closed once the job is stored, and otherwise reset.
class RawConnection {
 public:
  RawConnection(Descriptor socket, std::string address);

  /// Reads the job, stores it and closes the connection. A failure is logged.
  void take_job(queue::Queue& queue, queue::Queues& queues, const std::stop_token& stop) noexcept;

 private:
  enum class Arrival { data, end, silence };

  void store_job(queue::Queue& queue, queue::Queues& queues, const std::stop_token& stop);
  /// Leaves what came in `piece`. Throws Error if the connection breaks.
  Arrival receive(Bytes& piece, Duration patience, const std::stop_token& stop) const;
  void reset_on_close(bool reset) const;

  Descriptor socket_;
  std::string address_;
};

}  // namespace ribbon::legacy
