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

void check_for_seven_bits(const Page& page, ByteView bytes, CommandSet set) {
  if (std::all_of(bytes.begin(), bytes.end(), [](std::uint8_t byte) { return byte < 0x80; }))
    return;
  const char* for_text =
      set == CommandSet::oki ? ", or use missing-characters=respell." : ", or use code-page=none.";
  throw DocumentError(
      std::string("This job needs 8 data bits, and the serial line has 7: set bits=8 "
                  "on the printer and in the device URI") +
      (std::holds_alternative<TextPage>(page) ? for_text : "."));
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
      print_form(feed_.peek(0));
    }
    if (stopping(StopCause::cancel)) {
      note_.forget(feed_.job_key());
    } else if (sequel_ && feed_.remaining() > 0 && !note_.halt()) {
      note_.record_halt({place_between_forms(*sequel_), 0, Unfinished::nothing, link_.clock.now()});
    }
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
      // An encoder of its own, since that of a raw job moves on with each form.
      Encoder& encoder =
          trial_encoder_ ? *trial_encoder_ : trial_encoder_.emplace(printer_, feed_.ticket());
      check_for_seven_bits(*page, encoder.encode(page, {}, false).stream->bytes(), printer_.set);
    }
  }

  [[nodiscard]] SheetId place_between_forms(std::size_t sequel) const {
    return {feed_.job_key(), feed_.remaining(), sequel};
  }

  void print_form(const std::shared_ptr<const Page>& page) {
    const auto* raw = std::get_if<RawPage>(page.get());
    if (raw == nullptr || !note_.was_printed(*raw, feed_.job_key(), feed_.remaining())) {
      if (!send_form(page)) return;
    }
    const bool last = feed_.remaining() == 1;
    feed_.printed(1);
    if (last) note_.forget(feed_.job_key());
  }

  /// Returns false if a stop came first.
  bool send_form(const std::shared_ptr<const Page>& page) {
    const auto* raw = std::get_if<RawPage>(page.get());
    bool follows = follows_on(*page, std::exchange(sequel_, std::nullopt));
    if (const std::optional<Halt> halt = note_.halt(); halt && raw != nullptr && raw->begin > 0) {
      follows = halt->sheet == place_between_forms(raw->begin) && is_recent(*halt);
    }
    const EncodedForm form = encoder_.encode(page, note_.open_form(), feed_.remaining() == 1);
    const SheetId id{feed_.job_key(), feed_.remaining(), stable_hash(form.stream->bytes())};
    const std::optional<std::size_t> sent = take_up(form, id, follows);
    if (!sent) return false;
    sender_.begin_form(*form.stream, encoder_.form(), *sent);
    note_.end_halt(sender_.unfinished());
    if (!deliver_form(id)) return false;
    sender_.end_form();
    note_.record_open_form(form.leaves_open);
    sequel_ = encoder_.sequel_of(*page);
    return true;
  }

  [[nodiscard]] bool is_recent(const Halt& halt) const {
    const Duration age = link_.clock.now() - halt.when;
    return age >= 0s && age < short_halt;
  }

  /// Readies the printer for a form, and returns how much of that form it already has. Nothing if a
  /// stop came first.
  std::optional<std::size_t> take_up(const EncodedForm& form, const SheetId& id, bool follows) {
    if (const std::optional<Halt> halt = note_.halt()) {
      if (halt->sheet == id && is_recent(*halt)) return halt->sent;
      if (halt->sheet == id && halt->left == Unfinished::form && form.stream->is_raw()) {
        auto [preamble, line_start] = encoder_.raw().reenter(form, halt->sent);
        return send_control(std::move(preamble)) ? std::optional(line_start) : std::nullopt;
      }
      note_.end_halt(halt->left);
      if (halt->left != Unfinished::nothing &&
          !send_control(recovery(printer_, halt->left == Unfinished::form))) {
        return std::nullopt;
      }
    }
    if (follows) return 0;
    // From here on the open form's end is owed like any other control bytes.
    if (form.lead_in.uses_paper()) note_.record_open_form({});
    return send_control(form.lead_in) ? std::optional<std::size_t>(0) : std::nullopt;
  }

  bool send_control(Stream control) {
    sender_.begin_control(std::move(control));
    return deliver();
  }

  bool deliver_form(const SheetId& id) {
    try {
      if (deliver()) return true;
    } catch (const Interrupted&) {
      halt(id);
      throw;
    }
    if (!stopping(StopCause::cancel)) {
      halt(id);
    } else if (sender_.all_written()) {
      return true;  // The port will deliver it whatever is done now.
    } else {
      abandon();
    }
    return false;
  }

  /// Leaves the form as it is, to go on with it later, if it is known to the byte how it is.
  void halt(const SheetId& id) {
    if (!sender_.is_settled()) return abandon();
    if (sender_.sent() > 0 || sender_.is_raw()) {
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
  std::optional<Encoder> trial_encoder_;
  /// Where in its raw job the form begins that the printer is ready for.
  std::optional<std::size_t> sequel_;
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
