// Which form goes next, and what a pause, a shutdown, a cancel or a lost connection does to it.

#include "drivers/compuprint/conversation.h"

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/stable_hash.h"
#include "drivers/compuprint/encoder.h"
#include "drivers/compuprint/stream_sender.h"

namespace ribbon::compuprint {
namespace {

using namespace std::chrono_literals;

/// After a cancel: how long a form has to finish, and then how long to try to close it.
constexpr Duration cancel_grace = 400ms;
constexpr Duration shutdown_grace = 1min;
/// The end of that minute goes on finding out how much has arrived.
constexpr Duration settling = 2s;
/// After a longer halt, someone may have switched the printer off or taken the form out.
constexpr Duration short_halt = 5min;

void check_for_seven_bits(const Page& page, ByteView bytes) {
  if (std::all_of(bytes.begin(), bytes.end(), [](std::uint8_t byte) { return byte < 0x80; }))
    return;
  throw DocumentError(
      std::string("This job needs 8 data bits, and the serial line has 7: set bits=8 "
                  "on the printer and in the device URI") +
      (std::holds_alternative<TextPage>(page) ? ", or use code-page=none." : "."));
}

/// One call of print().
class PrintRun {
 public:
  PrintRun(const Printer& printer, StreamSender& sender, ProgressNote& note, const Link& link,
           SheetFeed& feed)
      : printer_(printer),
        sender_(sender),
        note_(note),
        link_(link),
        feed_(feed),
        encoder_(printer, feed.ticket()) {}

  void print() {
    while (deliver() && feed_.remaining() > 0 && !feed_.stop_requested()) {
      if (link_.transport.data_bits() < 8) check_bits();
      print_sheet(encoder_.encode(feed_.peek(0)));
    }
    if (stopping(StopCause::cancel)) note_.forget(feed_.job_key());
    while (stopping(StopCause::shutdown) && shutdown_time_left() > 0s &&
           !link_.transport.try_drain()) {
      feed_.report(sender_.step(link_, false));
      link_.sleep(StreamSender::step_time / 2);
    }
  }

 private:
  [[nodiscard]] bool stopping(StopCause cause) const {
    return feed_.stop_requested() && feed_.stop_cause() == cause;
  }

  Duration shutdown_time_left() {
    if (!shutdown_deadline_) shutdown_deadline_ = link_.clock.now() + shutdown_grace;
    return *shutdown_deadline_ - link_.clock.now();
  }

  /// Text is cheap to look through, so that a job is refused before its first form.
  void check_bits() {
    constexpr int most_ahead = 500;
    const bool look_ahead =
        !std::exchange(looked_ahead_, true) && std::holds_alternative<TextPage>(*feed_.peek(0));
    for (int ahead = 0; ahead < (look_ahead ? std::min(feed_.remaining(), most_ahead) : 1);
         ++ahead) {
      const auto page = feed_.peek(ahead);
      check_for_seven_bits(*page, encoder_.encode(page).bytes());
    }
  }

  void print_sheet(Sheet sheet) {
    const SheetId id{feed_.job_key(), feed_.remaining(), stable_hash(sheet.bytes())};
    sheet.skip_to(note_.progress(id));
    std::optional<std::size_t> sent = take_up(sheet, id);
    if (!sent) return;
    while (true) {
      sender_.begin_form(sheet.next_form(), encoder_.form(), std::exchange(*sent, 0));
      note_.end_halt(sender_.unfinished());
      if (!deliver_form(id, sheet)) return;
      sender_.end_form();
      if (sheet.done()) break;
      note_.record_progress(id, sheet.position());
    }
    feed_.printed(1);
    note_.forget(id.job);
  }

  /// Readies the printer for a sheet's next form, and returns how much of that form it already has.
  /// Nothing if a stop came first.
  std::optional<std::size_t> take_up(const Sheet& sheet, const SheetId& id) {
    if (const std::optional<Halt> halt = note_.halt()) {
      const Duration age = link_.clock.now() - halt->when;
      if (halt->sheet == id && age >= 0s && age < short_halt) return halt->sent;
      if (halt->sheet == id && halt->left == Unfinished::form && sheet.is_raw()) {
        auto [preamble, line_start] = sheet.reenter_form(halt->sent);
        return send_control(std::move(preamble)) ? std::optional(line_start) : std::nullopt;
      }
      note_.end_halt(halt->left);
      if (halt->left != Unfinished::nothing &&
          !send_control(recovery(printer_, halt->left == Unfinished::form))) {
        return std::nullopt;
      }
    }
    return send_control(sheet.settings()) ? std::optional<std::size_t>(0) : std::nullopt;
  }

  bool send_control(Stream control) {
    sender_.begin_control(std::move(control));
    return deliver();
  }

  bool deliver_form(const SheetId& id, const Sheet& sheet) {
    try {
      if (deliver()) return true;
    } catch (const Interrupted&) {
      halt(id, sheet);
      throw;
    }
    if (!stopping(StopCause::cancel)) {
      halt(id, sheet);
    } else if (sender_.all_written()) {
      return true;  // The port will deliver it whatever is done now.
    } else {
      abandon();
    }
    return false;
  }

  /// Leaves the form as it is, to go on with it later, if it is known to the byte how it is.
  void halt(const SheetId& id, const Sheet& sheet) {
    if (!sender_.is_settled()) return abandon();
    if (sender_.sent() > 0 || sheet.is_raw()) {
      note_.record_halt({id, sender_.sent(), sender_.unfinished(), link_.clock.now()});
    }
    sender_.begin_control({});
  }

  void abandon() {
    sender_.abandon(false);
    note_.record(sender_.unfinished());
  }

  /// Returns false if a stop came first.
  bool deliver() {
    std::optional<TimePoint> cancel_deadline;
    bool blocked = false;
    while (!sender_.complete()) {
      bool write = true;
      if (feed_.stop_requested() && !sender_.is_control() && sender_.sent() == 0) return false;
      if (stopping(StopCause::cancel)) {
        if (!cancel_deadline) cancel_deadline = link_.clock.now() + cancel_grace;
        if (link_.clock.now() >= *cancel_deadline) return false;
      } else if (stopping(StopCause::shutdown)) {
        const Duration left = shutdown_time_left();
        write = left > settling;
        if (left <= 0s || (!write && sender_.is_settled())) return false;
      } else if (feed_.stop_requested() && sender_.is_control() && blocked) {
        return false;  // No form depends on it, and poll() goes on with it.
      }
      const Status status = sender_.step(link_, write);
      note_.record(sender_.unfinished());
      blocked = status.blocked;
      feed_.report(status);
    }
    return true;
  }

  const Printer& printer_;
  StreamSender& sender_;
  ProgressNote& note_;
  const Link& link_;
  SheetFeed& feed_;
  Encoder encoder_;
  std::optional<TimePoint> shutdown_deadline_;
  bool looked_ahead_ = false;
};

class CompuprintConversation final : public Conversation {
 public:
  explicit CompuprintConversation(const Printer& printer)
      : printer_(printer), sender_(printer.set) {}

  void keep_notes_in(NoteStore& notes) override {
    note_.open(notes);
    begin_noted_recovery();
  }

  /// Another printer would start such a job from its first form.
  [[nodiscard]] std::vector<std::uint64_t> unsettled_jobs() const override {
    return note_.begun_jobs();
  }

  Status poll(const Link& link) override {
    Status status;
    guarded([&] {
      const TimePoint deadline = link.clock.now() + StreamSender::step_time;
      do {
        status = sender_.step(link);
        note_.record(sender_.unfinished());
      } while (!sender_.complete() && link.clock.now() < deadline);
    });
    if (status.blocked || sender_.complete()) return status;
    // Blocked, too, so that a port that is closed between jobs stays open for the rest.
    return {.reasons = {Reason::other},
            .blocked = true,
            .message =
                "Feeding out an interrupted form. If the printer stands still, check that it has "
                "paper and is on line."};
  }

  void print(const Link& link, SheetFeed& feed) override {
    guarded([&] { PrintRun(printer_, sender_, note_, link, feed).print(); });
  }

 private:
  void begin_noted_recovery() {
    const Unfinished left = note_.unfinished();
    sender_.begin_control(
        left == Unfinished::nothing ? Stream() : recovery(printer_, left == Unfinished::form));
  }

  /// However `work` fails, the form under way is fed out before anything else is sent.
  template <typename Work>
  void guarded(const Work& work) {
    if (note_.refresh()) begin_noted_recovery();
    try {
      work();
    } catch (const TransportError&) {
      sender_.abandon(true);
      note_.record(sender_.unfinished());
      throw;
    } catch (...) {
      if (!sender_.is_control()) sender_.abandon(false);
      note_.record(sender_.unfinished());
      throw;
    }
  }

  Printer printer_;
  ProgressNote note_;
  StreamSender sender_;
};

}  // namespace

std::unique_ptr<Conversation> new_conversation(const Printer& printer) {
  return std::make_unique<CompuprintConversation>(printer);
}

}  // namespace ribbon::compuprint
