#include "drivers/mitsubishi/print_run.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "drivers/mitsubishi/decks.h"
#include "drivers/mitsubishi/poll_pace.h"
#include "drivers/mitsubishi/report.h"

namespace ribbon::mitsubishi {
namespace {

using namespace std::chrono_literals;

/// Between polls, this often the feed hears that all is well and a stop is noticed.
constexpr Duration heartbeat = 100ms;
constexpr Duration wake_up_interval = 1s;
/// An older status is read again before sending: a partner's page can take seconds to come.
constexpr Duration status_lifetime = 250ms;
/// For waking, for becoming free, and for each step of a print. Passing it only tells the user.
constexpr Duration step_deadline = 60s;
/// How long a job that was just sent may be missing from the printer's records.
constexpr Duration registration_deadline = 5s;
/// How often one sheet may fail with nobody attending to the printer.
constexpr int most_failures = 3;
/// The printer is known to keep records of at least 170 jobs.
constexpr int most_ids_tried = 200;

class Stopwatch {
 public:
  explicit Stopwatch(const Clock& clock) : clock_(clock), start_(clock.now()) {}

  void restart() { start_ = clock_.now(); }
  [[nodiscard]] Duration elapsed() const { return clock_.now() - start_; }

 private:
  const Clock& clock_;
  TimePoint start_;
};

class PrintRun {
 public:
  PrintRun(const Link& link, SheetFeed& feed, PrinterRecord& record)
      : link_(link),
        feed_(feed),
        record_(record),
        printer_(record.printer),
        failures_(record.failures),
        channel_(link, record.quiet) {}

  void run() {
    record_.finished.credit({&feed_});
    // A reconnection during the wait for a person means that one has been at the printer.
    if (failures_.job_key != feed_.job_key() || failures_.remaining != feed_.remaining() ||
        failures_.count >= most_failures) {
      start_sheet();
    }
    if (!wait_out_quiet_period()) return;
    if (record_.sent) {
      record_.refresh(channel_);
      follow(Duration::zero());
    }
    while (!record_.sent && wanted() && send_next_panel()) follow(registration_deadline);
    if (!working_ahead_) record_.planes.reset();
  }

 private:
  [[nodiscard]] bool wanted() const { return feed_.remaining() > 0 && !feed_.stop_requested(); }
  void start_sheet() { failures_ = {feed_.job_key(), feed_.remaining()}; }
  [[nodiscard]] PrintMode mode_of(const Ticket& ticket) const {
    return print_mode(record_.model, ticket);
  }

  void report(const Status& status) {
    feed_.report(status);
    if (partner_ != nullptr) partner_->report(status);
  }

  /// A stop that is requested meanwhile ends it.
  void pause(Duration length, const Status& status) {
    const bool stopping = feed_.stop_requested();
    for (; length > heartbeat; length -= heartbeat) {
      link_.sleep(heartbeat);
      if (feed_.stop_requested() != stopping) return;
      report(status);
    }
    link_.sleep(length);
  }

  bool wait_out_quiet_period() {
    while (channel_.keeping_quiet() && !feed_.take_retry_request()) {
      if (feed_.stop_requested()) return false;
      report(quiet_status());
      link_.sleep(heartbeat);
    }
    return true;
  }

  /// The printer's status, with whatever keeps the deck from starting this job's next sheet.
  Status status_before_sending(const PrintMode& mode, int deck_index) {
    const Deck& deck = printer_.decks[deck_index];
    Status status = describe(record_.model, printer_, deck_index);
    if (status.blocked) failures_.count = 0;  // Whoever cures this has attended to the printer.
    if (status.blocked || printer_.asleep || deck.moving) return status;

    if (const std::optional<Fault> fault = ribbon_fault(deck, mode)) {
      block(status, *fault);
    } else if (failures_.count >= most_failures) {
      block(status, {Reason::other,
                     fmt::format("The print failed {} times (state {:06X}): check the paper and "
                                 "ribbon, then open and close the printer to try again.",
                                 failures_.count, failures_.last_state)});
    } else if (deck.error == power_was_lost && failures_.refused_after_power_cut) {
      block(status, {Reason::other,
                     "A power cut interrupted the last print (error 0C), and the printer refuses "
                     "to take it again: switch the printer off and on."});
    }
    return status;
  }

  /// Waits until the printer can take it. Returns false if the job is stopped first.
  bool send_next_panel() {
    const PrintMode mode = mode_of(feed_.ticket());
    const Panel::Pages pages = next_pages(feed_, mode);

    const Stopwatch waited(link_.clock);
    Stopwatch unexplained(link_.clock);
    while (!feed_.stop_requested()) {
      if (feed_.take_retry_request()) {
        start_sheet();
        unexplained.restart();
      }
      const bool was_asleep = printer_.asleep;
      record_.refresh(channel_);
      const int deck_index = choose_deck(printer_, mode, failures_.last_deck);
      const Deck& deck = printer_.decks[deck_index];
      Status status = status_before_sending(mode, deck_index);
      const bool explained = status.blocked || deck.temperature == Temperature::cooling;
      if (explained || was_asleep != printer_.asleep) unexplained.restart();
      if (unexplained.elapsed() > step_deadline) {
        block(status, {Reason::other, printer_.asleep
                                          ? "The printer does not wake up: switch it off and on."
                                          : "The printer stays busy: switch it off and on."});
      }
      report(status);

      if (printer_.asleep) {
        wake_printer();
      } else if (!explained && !deck.moving && offer_panel(mode, pages, deck_index)) {
        return true;
      }
      pause(waiting_interval(waited.elapsed()), status);
    }
    return false;
  }

  void wake_printer() {
    if (woken_ && link_.clock.now() - *woken_ < wake_up_interval) return;
    channel_.send(wake_up_command());
    woken_ = link_.clock.now();
  }

  /// Returns false if the printer has no room for it yet, or is ready no longer.
  bool offer_panel(const PrintMode& mode, Panel::Pages pages, int deck_index) {
    const Stopwatch status_age(link_.clock);
    const Deck& deck = printer_.decks[deck_index];
    Tables tables = load_tables(mode, deck.hg_media);
    if (!wants_pair(deck, mode)) pages.resize(1);
    SentJob job{.deck = deck_index,
                .sheets = {{feed_.job_key(), static_cast<int>(pages.size())}},
                .serial_number = printer_.serial_number,
                .before = deck};
    SheetFeed* const partner =
        pages.size() == 1 && wants_pair(deck, mode) ? add_partner_page(mode, pages) : nullptr;
    if (partner != nullptr) job.sheets.push_back({partner->job_key(), 1});

    const Panel panel(mode, std::move(tables), std::move(pages));
    record_.prepare(panel);
    if (status_age.elapsed() > status_lifetime && !still_ready(job)) return false;
    if (!has_room_for(panel)) return false;
    const JobStatus last_word = choose_id(job);
    if ((last_word.asleep ||
         last_word.decks.at(deck_index) != static_cast<Condition>(job.before)) &&
        !still_ready(job)) {
      return false;
    }
    if (feed_.stop_requested() || (partner != nullptr && partner->stop_requested())) return false;
    partner_ = partner;
    send(panel, record_.sent.emplace(std::move(job)));
    return true;
  }

  /// The job whose page was added, if any.
  SheetFeed* add_partner_page(const PrintMode& mode, Panel::Pages& pages) {
    try {
      SheetFeed* const partner =
          feed_.partner([&](const Ticket& ticket) { return mode_of(ticket) == mode; });
      if (partner == nullptr || partner->remaining() == 0 || partner->stop_requested()) {
        return nullptr;
      }
      const Panel alone(mode, {}, {partner->peek(0)});  // Throws for a page that is wrong.
      pages.push_back(partner->peek(0));
      return partner;
    } catch (const Error&) {
      return nullptr;  // The other job's error is for its own turn.
    }
  }

  bool still_ready(const SentJob& job) {
    record_.refresh(channel_);
    if (printer_.asleep || job.deck >= std::ssize(printer_.decks)) return false;
    const Deck& deck = printer_.decks[job.deck];
    return static_cast<Condition>(deck) == static_cast<Condition>(job.before) &&
           deck.ribbon == job.before.ribbon && deck.supply == job.before.supply;
  }

  bool has_room_for(const Panel& panel) {
    const Memory memory = channel_.check_memory(panel);
    if (memory == Memory::size_unsupported) {
      throw Error(fmt::format("The printer says that it cannot print {}: choose another size.",
                              feed_.ticket().medium.label));
    }
    return memory == Memory::available;
  }

  /// An ID that the printer has no record of, so that an old job's end is not taken for this one's.
  /// Returns the last reply, which also shows a fault that has only just struck.
  JobStatus choose_id(SentJob& job) {
    JobStatus reply = channel_.job_status(0);
    JobId id = following(reply.id != 0 ? reply.id : record_.last_id);
    for (int tried = 0; tried < most_ids_tried; ++tried, id = following(id)) {
      reply = channel_.job_status(id);
      if (reply.stage == JobStage::unknown) break;
    }
    job.id = record_.last_id = id;
    return reply;
  }

  /// A stop does not cut the data short: the printer would take the cancel command for pixels.
  void send(const Panel& panel, SentJob& job) {
    working_ahead_ = false;
    const Status status = describe(record_.model, printer_, job.deck);
    channel_.send(panel.header(job.id, job.deck, printer_.s_variant));
    std::size_t offered = 0;
    record_.planes->write([&](ByteView piece) {
      offered += piece.size();
      if (offered == panel.planes_length()) {
        // Beforehand, since a write that fails may still have arrived.
        job.wholly_sent = true;
        record_.note.save({to_note_entry(job)}, Survive::crash);
      }
      channel_.send(piece, [&] { report(status); });
      report(status);
    });
    deck_after_ = job.before;
    if (deck_after_.supply) {
      deck_after_.supply->prints_left -= ribbon_cost(job.before, panel.mode(), panel.sheets());
    }
    can_work_ahead_ = true;
  }

  /// The two sheets that come after those now in the printer, as far as they are known.
  std::vector<UpcomingSheet> sheets_after(const SentJob& job) {
    std::vector<UpcomingSheet> sheets;
    for (SheetFeed* feed : {&feed_, partner_}) {
      if (feed == nullptr) continue;
      for (int ahead = sheets_of(job.sheets, feed->job_key()); ahead < feed->remaining(); ++ahead) {
        if (sheets.size() == 2) return sheets;
        sheets.push_back({feed->ticket(), feed->peek(ahead)});
        if (!mode_of(feed->ticket()).can_pair()) return sheets;
      }
    }
    if (sheets.size() == 2) return sheets;
    for (UpcomingSheet& sheet : feed_.upcoming()) sheets.push_back(std::move(sheet));
    return sheets;
  }

  /// Starts on the planes of the panel that is likely to be next. A wrong guess costs only time.
  void work_ahead(const SentJob& job) {
    try {
      const std::vector<UpcomingSheet> sheets = sheets_after(job);
      working_ahead_ = !sheets.empty();
      if (!working_ahead_) return record_.planes.reset();
      PrinterStatus expected = printer_;
      expected.decks[record_.sent_deck()] = deck_after_;
      const PrintMode mode = mode_of(sheets[0].ticket);
      const Deck& deck = expected.decks[choose_deck(expected, mode)];
      const bool pair =
          sheets.size() > 1 && wants_pair(deck, mode) && mode_of(sheets[1].ticket) == mode;
      Panel::Pages pages(pair ? 2 : 1);
      for (std::size_t index = 0; index < pages.size(); ++index) pages[index] = sheets[index].page;
      record_.prepare(Panel(mode, load_tables(mode, deck.hg_media), std::move(pages)));
    } catch (const Error&) {
      // The moving sheet must be seen out first. This fails again when its turn comes.
      can_work_ahead_ = false;
    }
  }

  /// The job's status, with the printer's read again only if that shows a change.
  JobStatus read_progress(JobId id, std::optional<std::uint32_t> last_state) {
    const JobStatus progress = channel_.job_status(id);
    const int deck = record_.sent_deck();
    const bool same = progress.state == last_state && progress.stage != JobStage::unknown &&
                      progress.decks.at(deck) == static_cast<Condition>(printer_.decks[deck]);
    if (!same && progress.stage != JobStage::finished) record_.refresh(channel_);
    return progress;
  }

  /// Watches the sent job to its end, or until a stop finds it held up. The printer gets `grace` to
  /// show that it knows the job.
  void follow(Duration grace) {
    const SentJob job = record_.sent.value();  // A copy, since its end clears the record.
    const bool ours = sheets_of(job.sheets, feed_.job_key()) > 0;
    const Stopwatch followed(link_.clock);
    Stopwatch printing(link_.clock);
    Stopwatch in_state(link_.clock);
    std::optional<std::uint32_t> state;
    bool cancelled = false;
    while (true) {
      const JobStatus progress = read_progress(job.id, state);
      const bool waiting = progress.stage == JobStage::waiting;
      const bool started = !waiting && progress.stage != JobStage::unknown;
      if (std::exchange(state, progress.state) != progress.state) in_state.restart();
      const Outcome outcome = record_.outcome(progress, in_state.elapsed() >= grace);
      if (outcome != Outcome::open) return conclude(job, outcome, progress);

      if (!started) printing.restart();
      const Status status = status_while_printing(waiting, in_state);
      report(status);
      if (feed_.stop_requested()) {
        // The second time round, the printer has had its chance to say what became of the job.
        const bool held_up = waiting || status.blocked;
        if (!ours || (held_up && (cancelled || printer_.asleep))) return;
        if (held_up) {
          channel_.send(cancel_command(job.id));
          cancelled = true;
          pause(waiting_interval({}), status);
          continue;
        }
      } else if (in_state.elapsed() > step_deadline && feed_.take_retry_request()) {
        // It is sent again only if the printer then says that it has given the job up.
        channel_.send(cancel_command(job.id));
        in_state.restart();
      } else if (can_work_ahead_ && progress.stage != JobStage::ejecting) {
        work_ahead(job);
      }
      pause(started ? printing_interval(progress.stage, printing.elapsed(), in_state.elapsed())
                    : waiting_interval(followed.elapsed()),
            status);
    }
  }

  Status status_while_printing(bool waiting, Stopwatch& in_state) const {
    const int deck = record_.sent_deck();
    Status status = describe(record_.model, printer_, deck);
    if (status.blocked || (waiting && printer_.decks[deck].temperature != Temperature::ready)) {
      in_state.restart();
    }
    if (in_state.elapsed() > step_deadline) {
      block(status,
            {Reason::other, "The print has come to a halt: switch the printer off and on."});
    }
    return status;
  }

  void conclude(const SentJob& job, Outcome outcome, const JobStatus& progress) {
    SheetFeed* const partner = std::exchange(partner_, nullptr);
    const bool ours = sheets_of(job.sheets, feed_.job_key()) > 0;
    can_work_ahead_ = false;
    if (outcome == Outcome::printed) {
      record_.credit({&feed_, partner});
      start_sheet();
      if (!wanted()) report_new_count();
      return;
    }
    record_.forget_sent();
    if (!ours) return;
    if (outcome == Outcome::rejected) {
      throw Error(
          "The printer rejected the job's header: try another size, quality or finish, or newer "
          "firmware.");
    }
    if (progress.stage == JobStage::failed) {
      failures_.refused_after_power_cut = job.before.error == power_was_lost;
    }
    if (!job.wholly_sent) return;
    ++failures_.count;
    failures_.last_state = progress.state;
    failures_.last_deck = job.deck;
  }

  void report_new_count() {
    try {
      record_.refresh(channel_);
      report(describe(record_.model, printer_));
    } catch (const TransportError&) {
      // The job is done, and must not wait for the printer to come back.
    }
  }

  const Link& link_;
  SheetFeed& feed_;
  PrinterRecord& record_;
  PrinterStatus& printer_;
  Failures& failures_;
  CommandChannel channel_;
  SheetFeed* partner_ = nullptr;  ///< While a panel that it shares is in the printer.
  std::optional<TimePoint> woken_;
  Deck deck_after_;  ///< As the panel that this run sent last should leave it.
  bool can_work_ahead_ = false;
  bool working_ahead_ = false;  ///< The planes are those of a panel that is still to be sent.
};

}  // namespace

void print_feed(const Link& link, SheetFeed& feed, PrinterRecord& record) {
  PrintRun(link, feed, record).run();
}

}  // namespace ribbon::mitsubishi
