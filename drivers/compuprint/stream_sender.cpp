#include "drivers/compuprint/stream_sender.h"

#include <algorithm>

#include "core/error.h"
#include "drivers/compuprint/encoder.h"

namespace ribbon::compuprint {
namespace {

using namespace std::chrono_literals;

/// A printer takes nothing while it works its buffer down, which in letter quality can take longer
/// than a minute. Until then, all that is known is that it is busy.
constexpr Duration worth_a_word = 5s;
constexpr Duration worth_a_look = 2min;
/// Small, because a write that fails does not say how much of it arrived.
constexpr std::size_t largest_write = 1024;

Status blocked_by(Reason reason, const char* message) {
  return {.reasons = {reason}, .blocked = true, .message = message};
}

Status status_of(const std::optional<PortStatus>& lines) {
  if (!lines) return {};
  if (lines->paper_out) {
    return blocked_by(Reason::media_empty, "Out of paper: load more, at the top of a form.");
  }
  if (!lines->selected) {
    return blocked_by(Reason::offline,
                      "The printer is off line: close its cover and put it on line.");
  }
  if (lines->fault) {
    return blocked_by(Reason::other,
                      "The printer reports a fault: check for a paper jam, and check the ribbon.");
  }
  return {};
}

}  // namespace

void StreamSender::begin_form(Stream stream, const Form& form, std::size_t sent) {
  begin_control(std::move(stream));
  form_ = form;
  is_control_ = false;
  offered_ = sent_ = arrived_ = std::min(sent, stream_.done_at());
}

void StreamSender::begin_control(Stream stream) {
  stream_ = std::move(stream);
  is_control_ = true;
  offered_ = sent_ = arrived_ = 0;
  stuck_since_.reset();
}

void StreamSender::abandon(bool connection_lost) {
  if (offered_ == 0 && !is_control_) return begin_control({});
  const std::size_t from = connection_lost ? arrived_ : sent_;
  abandon_form(stream_, set_, form_, from, offered_);
  is_control_ = true;
  offered_ = sent_ = from;
  stuck_since_.reset();
}

// Bytes that wait on this machine may or may not outlast the server. In doubt a form is fed: a
// blank one costs less than losing the perforation.
Unfinished StreamSender::unfinished() const {
  if (arrived_ >= stream_.done_at() || (sent_ == 0 && !is_control_)) return Unfinished::nothing;
  return sent_ >= stream_.touched_at() ? Unfinished::form : Unfinished::command;
}

Status StreamSender::step(const Link& link, bool write) {
  if (link.abort.stop_requested()) throw Interrupted();
  Status status = status_of(link.transport.port_status());
  if (complete()) return status;

  // A form is held back from a printer with a fault, since switching it off is a common cure and
  // empties its buffer. Control bytes are safest inside the printer.
  const TimePoint start = link.clock.now();
  const std::size_t before = sent_ + arrived_;
  if (write && (!status.blocked || is_control_)) write_next(link);
  arrived_ = std::max(arrived_, sent_ - std::min(link.transport.unsent(), sent_));
  if (sent_ + arrived_ == before) return wait_while_stuck(link, std::move(status), start);
  stuck_since_.reset();
  return status;
}

Status StreamSender::wait_while_stuck(const Link& link, Status lines, TimePoint start) {
  if (!stuck_since_) stuck_since_ = start;
  const Duration stuck = link.clock.now() - *stuck_since_;
  // The last bytes usually drain at once, so the pauses start short.
  link.sleep(std::clamp<Duration>(stuck / 4, 1ms, step_time / 2));
  if (lines.blocked) {
    // Time spent on a fault that the lines explain does not count towards a stall.
    stuck_since_ = link.clock.now() - step_time * 2;
  } else if (stuck >= worth_a_look) {
    return blocked_by(Reason::other,
                      "The printer is not taking data: if it stands still, check that it has paper "
                      "and is on line.");
  } else if (stuck >= worth_a_word) {
    return {.message = "The printer is busy: waiting for it to take more data."};
  }
  return lines;
}

void StreamSender::write_next(const Link& link) {
  // A write ends where the paper is first touched, so that a failure before it costs no form.
  const std::size_t limit =
      sent_ < stream_.touched_at() ? stream_.touched_at() : stream_.bytes().size();
  const std::size_t size = std::min(limit - sent_, largest_write);
  if (size == 0) return;
  offered_ = sent_ + size;
  sent_ += link.transport.write_some(ByteView(stream_.bytes()).subspan(sent_, size), step_time,
                                     link.abort);
  offered_ = sent_;
}

}  // namespace ribbon::compuprint
