#pragma once

#include "core/link.h"
#include "drivers/mitsubishi/messages.h"

namespace ribbon::mitsubishi {

/// A printer that was left in the middle of a job's data takes every request for pixels, and gives
/// the job up only once nothing has come for a while. So a request that gets no reply is followed
/// by a spell of silence, a longer one each time.
struct Silence {
  Duration length{};
  TimePoint until;
};

/// Commands and replies over one link. Every call throws TransportError once its deadline passes.
class Exchange {
 public:
  /// While `impatient` returns true, the deadlines are short.
  Exchange(const Link& link, Silence& silence, std::function<bool()> impatient)
      : link_(link), silence_(silence), impatient_(std::move(impatient)) {}

  /// True while nothing may be sent. A late reply or a pulled cable ends the silence early.
  bool keeping_silent();

  void send(ByteView bytes);
  PrinterStatus printer_status();
  JobStatus job_status(JobId id);
  Memory check_memory(const Panel& panel);

 private:
  template <typename Reply>
  Reply ask(ByteView request, std::optional<Reply> (*decode)(ByteView));
  Bytes receive();
  std::size_t transfer(const std::function<std::size_t()>& attempt);
  std::size_t transfer_within(Duration patience, const std::function<std::size_t()>& attempt);

  const Link& link_;
  Silence& silence_;
  std::function<bool()> impatient_;
};

}  // namespace ribbon::mitsubishi
