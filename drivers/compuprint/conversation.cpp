// The printer never answers. All that can be known is how many bytes it has taken and, on some
// ports, three status lines.

#include "drivers/compuprint/conversation.h"

#include <algorithm>

#include "core/error.h"
#include "drivers/compuprint/encoder.h"
#include "drivers/compuprint/logbook.h"

namespace ribbon::compuprint {
namespace {

using namespace std::chrono_literals;

/// The longest that anything here goes without looking at the status lines and for a stop.
constexpr Duration glance = 100ms;
/// After a stop: how long to wait on a form that does not move, and then to try to close it.
constexpr Duration grace = 400ms;
/// A printer that is only busy with a line takes more data sooner than this.
constexpr Duration stall = 3s;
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

/// A stream on its way to the printer.
struct Delivery {
  Stream stream;
  Form form;
  bool is_debt = false;     ///< What is left only tidies up after a form.
  std::size_t offered = 0;  ///< More than `sent` only during a write.
  std::size_t sent = 0;
  std::size_t arrived = 0;  ///< Sent, and no longer waiting on this machine.
  std::optional<TimePoint> stuck_since;

  [[nodiscard]] std::size_t goal() const {
    return is_debt ? stream.bytes().size() : stream.done_at();
  }
  [[nodiscard]] bool complete() const { return arrived >= goal(); }
  /// Bytes that wait on this machine may or may not outlast the server. In doubt a form is owed: a
  /// blank one costs less than losing the perforation.
  [[nodiscard]] Unfinished unfinished() const {
    if (arrived >= stream.done_at() || (sent == 0 && !is_debt)) return Unfinished::nothing;
    return sent >= stream.touched_at() ? Unfinished::form : Unfinished::command;
  }
};

class CompuprintConversation final : public Conversation {
 public:
  explicit CompuprintConversation(const Printer& printer) : printer_(printer) {}

  void keep_notes_in(const std::filesystem::path& file) override {
    const Unfinished left = logbook_.open(file);
    if (left != Unfinished::nothing)
      delivery_.stream = recovery(printer_, left == Unfinished::form);
  }

  Status poll(const Link& link) override {
    Status status;
    guarded([&] {
      const TimePoint deadline = link.clock.now() + glance;
      do {
        status = step(link);
      } while (!delivery_.complete() && link.clock.now() < deadline);
    });
    if (status.blocked || delivery_.complete()) return status;
    // Blocked, too, so that a port that is closed between jobs stays open for the rest.
    return blocked_by(Reason::other,
                      "Waiting to feed out an interrupted form: check that the printer has paper "
                      "and is on line.");
  }

  void print(const Link& link, SheetFeed& feed) override {
    Encoder encoder(printer_, feed.ticket());
    guarded([&] {
      while (deliver(link, feed) && feed.remaining() > 0 && !feed.stop_requested()) {
        const auto page = feed.peek(0);
        delivery_ = {encoder.encode(page), encoder.form()};
        // A raw job may be any number of forms, so a stop does not wait for its end.
        if (deliver(link, feed, !std::holds_alternative<RawPage>(*page))) {
          delivery_.is_debt = true;
          feed.printed(1);
        } else {
          abandon(delivery_.sent);
        }
      }
    });
  }

 private:
  /// However `work` fails, the form under way becomes a debt, to be paid before anything else.
  template <typename Work>
  void guarded(const Work& work) {
    try {
      work();
    } catch (const TransportError&) {
      abandon(delivery_.arrived);
      throw;
    } catch (...) {
      if (!delivery_.is_debt) abandon(delivery_.sent);
      throw;
    }
  }

  void abandon(std::size_t from) {
    if (delivery_.offered == 0 && !delivery_.is_debt) {
      delivery_ = {.is_debt = true};
      return;
    }
    abandon_form(delivery_.stream, printer_.set, delivery_.form, from, delivery_.offered);
    delivery_.is_debt = true;
    delivery_.offered = delivery_.sent = from;
    delivery_.stuck_since.reset();
    logbook_.record(delivery_.unfinished());
  }

  /// Returns false if a stop came first.
  bool deliver(const Link& link, SheetFeed& feed, bool finish_if_moving = true) {
    std::optional<TimePoint> deadline;
    while (!delivery_.complete()) {
      if (feed.stop_requested()) {
        if (!deadline) deadline = link.clock.now() + grace;
        const bool unbegun = !delivery_.is_debt && delivery_.sent == 0;
        if (unbegun || link.clock.now() >= *deadline) return false;
      }
      const std::size_t before = delivery_.sent + delivery_.arrived;
      feed.report(step(link));
      if (finish_if_moving && delivery_.sent + delivery_.arrived > before) deadline.reset();
    }
    return true;
  }

  /// Reads the status and moves the delivery on, taking about a glance at most.
  Status step(const Link& link) {
    if (link.abort.stop_requested()) throw Interrupted();
    Status status = status_of(link.transport.port_status());
    if (delivery_.complete()) return status;

    // A form is held back from a printer in trouble, since switching it off is a common cure and
    // empties its buffer. A debt is safest inside the printer.
    const TimePoint start = link.clock.now();
    const std::size_t before = delivery_.sent + delivery_.arrived;
    if (!status.blocked || delivery_.is_debt) write_next(link);
    const std::size_t waiting = std::min(link.transport.unsent(), delivery_.sent);
    delivery_.arrived = std::max(delivery_.arrived, delivery_.sent - waiting);
    logbook_.record(delivery_.unfinished());
    if (delivery_.sent + delivery_.arrived > before) {
      delivery_.stuck_since.reset();
      return status;
    }

    if (!delivery_.stuck_since) delivery_.stuck_since = start;
    const Duration stuck = link.clock.now() - *delivery_.stuck_since;
    // The last bytes usually drain at once, so the pauses start short.
    link.sleep(std::clamp<Duration>(stuck / 4, 1ms, glance / 2));
    if (status.blocked) {
      // Time spent on a fault that the lines explain does not count towards a stall.
      delivery_.stuck_since = link.clock.now() - glance * 2;
    } else if (stuck >= stall) {
      return blocked_by(Reason::other,
                        "The printer is not taking data: check that it has paper and is on line.");
    }
    return status;
  }

  void write_next(const Link& link) {
    const Stream& stream = delivery_.stream;
    // A write ends where the paper is first touched, so that a failure before it costs no form.
    const std::size_t sent = delivery_.sent;
    const std::size_t limit =
        sent < stream.touched_at() ? stream.touched_at() : stream.bytes().size();
    const std::size_t size = std::min(limit - sent, largest_write);
    if (size == 0) return;
    delivery_.offered = sent + size;
    delivery_.sent +=
        link.transport.write_some(ByteView(stream.bytes()).subspan(sent, size), glance, link.abort);
    delivery_.offered = delivery_.sent;
  }

  Printer printer_;
  Logbook logbook_;
  Delivery delivery_{.is_debt = true};
};

}  // namespace

std::unique_ptr<Conversation> make_conversation(const Printer& printer) {
  return std::make_unique<CompuprintConversation>(printer);
}

}  // namespace ribbon::compuprint
