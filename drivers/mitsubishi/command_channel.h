#pragma once

#include "core/link.h"
#include "drivers/mitsubishi/messages.h"

namespace ribbon::mitsubishi {

/// A printer that was left in the middle of a job's data takes every request for pixels, and gives
/// the job up only once nothing has come for a while. So a request that gets no reply is followed
/// by a spell in which nothing is sent, a longer one each time.
struct QuietPeriod {
  Duration length{};
  TimePoint until;
};

/// Commands and replies over one link. Every call throws TransportError once its deadline passes.
class CommandChannel {
 public:
  CommandChannel(const Link& link, QuietPeriod& quiet) : link_(link), quiet_(quiet) {}

  /// True while nothing may be sent. A late reply or a pulled cable ends the spell early.
  bool keeping_quiet();

  void send(ByteView bytes, const std::function<void()>& on_progress = [] {});
  PrinterStatus printer_status();
  JobStatus job_status(JobId id);
  Memory check_memory(const Panel& panel);

 private:
  template <typename Reply>
  Reply ask(ByteView request, std::optional<Reply> (*decode)(ByteView));
  /// Empty if no reply comes in time.
  Bytes receive(Duration patience);

  const Link& link_;
  QuietPeriod& quiet_;
};

}  // namespace ribbon::mitsubishi
