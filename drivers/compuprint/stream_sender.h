#pragma once

#include "core/driver.h"
#include "drivers/compuprint/form.h"
#include "drivers/compuprint/progress_note.h"
#include "drivers/compuprint/stream.h"

namespace ribbon::compuprint {

/// Carries one stream at a time to the printer, and knows how far it has got. The printer never
/// answers: all that can be known is how many bytes it has taken and, on some ports, three status
/// lines.
class StreamSender {
 public:
  /// The longest that step() takes.
  static constexpr Duration step_time = std::chrono::milliseconds(100);

  explicit StreamSender(CommandSet set) : set_(set) {}

  /// A form, of which the printer already has `sent` bytes.
  void begin_form(Stream stream, const Form& form, std::size_t sent);
  /// Control bytes: settings or a recovery, which print nothing and go before anything else.
  void begin_control(Stream stream);
  /// The form is done with. The rest of its stream counts as control bytes.
  void end_form() { is_control_ = true; }
  /// Rewrites the rest of the stream, so that the printer gives up the form and feeds it out.
  void abandon(bool connection_lost);

  /// Reads the status and moves the stream on. Without `write` it only waits for what has been
  /// written to leave this machine.
  Status step(const Link& link, bool write = true);

  [[nodiscard]] bool is_control() const { return is_control_; }
  [[nodiscard]] bool is_raw() const { return stream_.is_raw(); }
  [[nodiscard]] bool complete() const { return arrived_ >= goal(); }
  [[nodiscard]] bool all_written() const { return sent_ >= goal(); }
  [[nodiscard]] std::size_t sent() const { return sent_; }
  /// The printer has exactly sent() bytes, and none is on its way.
  [[nodiscard]] bool is_settled() const { return arrived_ == offered_; }
  [[nodiscard]] Unfinished unfinished() const;

 private:
  [[nodiscard]] std::size_t goal() const {
    return is_control_ ? stream_.bytes().size() : stream_.done_at();
  }
  void write_next(const Link& link);
  Status wait_while_stuck(const Link& link, Status lines, TimePoint start);

  CommandSet set_;
  Stream stream_;
  Form form_;
  bool is_control_ = true;
  std::size_t offered_ = 0;  ///< More than `sent_` only during a write.
  std::size_t sent_ = 0;
  std::size_t arrived_ = 0;  ///< Sent, and no longer waiting on this machine.
  std::optional<TimePoint> stuck_since_;
};

}  // namespace ribbon::compuprint
