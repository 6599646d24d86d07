#include "drivers/mitsubishi/conversation.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "drivers/mitsubishi/exchange.h"
#include "drivers/mitsubishi/report.h"

namespace ribbon::mitsubishi {
namespace {

using namespace std::chrono_literals;

constexpr Duration quickest_poll = 5ms;
constexpr Duration slowest_poll = 250ms;
/// The next sheet can be sent the moment this one is out.
constexpr Duration ejecting_poll = 25ms;
constexpr Duration wake_up_interval = 1s;
/// For waking, for becoming free, and for each step of a print.
constexpr Duration step_deadline = 60s;
/// How long a job that was just sent may be missing from the printer's records.
constexpr Duration registration_deadline = 5s;
/// How often one sheet may fail with nobody attending to the printer.
constexpr int most_failures = 3;
/// The printer is known to keep records of at least 170 jobs.
constexpr int most_ids_tried = 200;

/// A printer job whose end has not been seen.
struct Underway {
  JobId id = 0;
  int sheets = 0;
  PrinterStatus before;
  bool wholly_sent = false;
};

/// What is known of the sheet that is next in one job.
struct SheetRecord {
  std::uint64_t job_key = 0;
  int remaining = 0;
  std::optional<Underway> underway;
  int failures = 0;
  std::uint32_t failure_state = 0;
  bool refused_after_power_cut = false;
};

/// What outlives jobs and connections.
struct Recollection {
  Silence silence;
  PrinterStatus printer;
  JobId last_id = 0;
  SheetRecord sheet;
};

Status silent_status() {
  Status status;
  block(status, {Reason::offline,
                 "The printer does not answer, and may be waiting for the rest of an interrupted "
                 "job: if this lasts, switch it off and on."});
  return status;
}

/// Reads the printer's status into `printer`, keeping the ribbon's last values while it sleeps.
void refresh(PrinterStatus& printer, Exchange& exchange) {
  PrinterStatus fresh = exchange.printer_status();
  if (fresh.asleep && fresh.serial_number == printer.serial_number) {
    if (fresh.ribbon == RibbonType::none) fresh.ribbon = printer.ribbon;
    if (fresh.ribbon == printer.ribbon) fresh.supply = printer.supply;
  }
  printer = std::move(fresh);
}

/// The time since something last changed.
class Stopwatch {
 public:
  explicit Stopwatch(const Clock& clock) : clock_(clock), start_(clock.now()) {}

  void restart() { start_ = clock_.now(); }
  [[nodiscard]] Duration elapsed() const { return clock_.now() - start_; }
  /// Short waits are polled closely, and long ones at leisure.
  [[nodiscard]] Duration poll_interval() const {
    return std::clamp(elapsed() / 4, quickest_poll, slowest_poll);
  }

 private:
  const Clock& clock_;
  TimePoint start_;
};

/// One call of Conversation::print.
class PrintRun {
 public:
  PrintRun(const Link& link, SheetFeed& feed, Recollection& known)
      : link_(link),
        feed_(feed),
        known_(known),
        printer_(known.printer),
        sheet_(known.sheet),
        exchange_(link, known.silence, [&feed] { return feed.stop_requested(); }) {}

  void run() {
    if (sheet_.job_key != feed_.job_key() || sheet_.remaining != feed_.remaining()) start_sheet();
    // A reconnection during the wait for a person means that one has been at the printer.
    if (sheet_.failures >= most_failures) sheet_.failures = 0;
    if (!wait_out_silence()) return;
    if (sheet_.underway) follow(Duration::zero());
    if (!wanted()) return;

    const Recipe recipe = recipe_for(feed_.ticket());
    while (wanted() && send_next_panel(recipe)) {
      // Asking for a page sets the feed to work on the one after it, so this has both sheets of
      // the next pair made while the printer is busy.
      const int sent = sheet_.underway->sheets;
      const bool pair_is_next = recipe.sheets_on_panel(feed_.remaining() - sent) == 2;
      follow(registration_deadline, pair_is_next ? sent : 0);
    }
  }

 private:
  [[nodiscard]] bool wanted() const { return feed_.remaining() > 0 && !feed_.stop_requested(); }
  void start_sheet() { sheet_ = {feed_.job_key(), feed_.remaining()}; }

  bool wait_out_silence() {
    while (exchange_.keeping_silent()) {
      if (feed_.stop_requested()) return false;
      feed_.report(silent_status());
      link_.sleep(slowest_poll);
    }
    return true;
  }

  void prepare_page(int ahead) {
    try {
      feed_.peek(ahead);
    } catch (const Error&) {
      // The moving sheet must be seen out first. The page fails again when its turn comes.
    }
  }

  /// The printer's status, with whatever keeps it from starting this job's next sheet.
  Status status_before_sending(const Format& format) {
    Status status = describe(printer_);
    if (status.blocked) sheet_.failures = 0;  // Whoever cures this has attended to the printer.
    if (status.blocked || printer_.asleep || printer_.moving) return status;

    if (const std::optional<Fault> obstacle = ribbon_obstacle(printer_, format)) {
      block(status, *obstacle);
    } else if (sheet_.failures >= most_failures) {
      block(status, {Reason::other,
                     fmt::format("The print failed {} times (state {:06X}): check the paper and "
                                 "ribbon, then open and close the printer to try again.",
                                 sheet_.failures, sheet_.failure_state)});
    } else if (printer_.error == power_was_lost && sheet_.refused_after_power_cut) {
      block(status, {Reason::other,
                     "A power cut interrupted the last print (error 0C), and the printer refuses "
                     "to take it again: switch the printer off and on."});
    }
    return status;
  }

  /// Waits until the printer can take it. Returns false if the job is stopped first.
  bool send_next_panel(const Recipe& recipe) {
    const Panel::Pages pages = next_pages(feed_, recipe);
    const Stopwatch waited(link_.clock);
    Stopwatch unexplained(link_.clock);
    std::optional<TimePoint> woken;
    while (!feed_.stop_requested()) {
      const bool was_asleep = printer_.asleep;
      refresh(printer_, exchange_);
      Status status = status_before_sending(recipe.format);
      const bool explained = status.blocked || printer_.temperature == Temperature::cooling;
      if (explained || was_asleep != printer_.asleep) unexplained.restart();
      if (unexplained.elapsed() > step_deadline) {
        block(status, {Reason::other, printer_.asleep
                                          ? "The printer does not wake up: switch it off and on."
                                          : "The printer stays busy: switch it off and on."});
      }
      feed_.report(status);

      if (printer_.asleep) {
        if (!woken || link_.clock.now() - *woken >= wake_up_interval) {
          exchange_.send(wake_up_command());
          woken = link_.clock.now();
        }
      } else if (!explained && !printer_.moving) {
        const int sheets = recipe.sheets_on_panel(feed_.remaining(),
                                                  printer_.supply.value_or(Supply{}).prints_left);
        const Panel panel(recipe, {pages.begin(), pages.begin() + sheets});
        if (has_room_for(panel) && !feed_.stop_requested()) {
          send(panel);
          return true;
        }
      }
      link_.sleep(waited.poll_interval());
    }
    return false;
  }

  bool has_room_for(const Panel& panel) {
    const Memory memory = exchange_.check_memory(panel);
    if (memory == Memory::size_unsupported) {
      throw Error(fmt::format("The printer says that it cannot print {}: choose another size.",
                              feed_.ticket().medium.label));
    }
    return memory == Memory::available;
  }

  /// An ID that the printer has no record of, so that an old job's end is not taken for this one's.
  JobId unused_id() {
    const JobId latest = exchange_.job_status(0).id;
    JobId id = following(latest != 0 ? latest : known_.last_id);
    for (int tried = 0; tried < most_ids_tried; ++tried, id = following(id)) {
      if (exchange_.job_status(id).stage == JobStage::unknown) break;
    }
    return known_.last_id = id;
  }

  /// A stop does not cut the data short: the printer would take the cancel command for pixels.
  void send(const Panel& panel) {
    Underway& job = sheet_.underway.emplace(Underway{unused_id(), panel.sheets(), printer_});
    const Status status = describe(printer_);
    std::size_t offered = 0;
    panel.write(job.id, [&](ByteView piece) {
      offered += piece.size();
      // Set beforehand, since a write that fails may still have arrived.
      job.wholly_sent = offered == panel.length();
      exchange_.send(piece);
      feed_.report(status);
    });
  }

  /// Watches a job to its end, or until a stop finds it held up. The printer gets `grace` to show
  /// that it knows the job.
  void follow(Duration grace, int ahead_to_prepare = 0) {
    const Underway job = sheet_.underway.value();  // A copy, since its end clears the record.
    Stopwatch in_state(link_.clock);
    std::uint32_t state = 0;
    bool cancelled = false;
    while (true) {
      const JobStatus progress = exchange_.job_status(job.id);
      if (conclude(job, progress)) return;
      refresh(printer_, exchange_);
      const bool waiting = progress.stage == JobStage::waiting;
      Status status = describe(printer_);
      if (std::exchange(state, progress.state) != progress.state || status.blocked ||
          (waiting && printer_.temperature != Temperature::ready)) {
        in_state.restart();
      }
      if (in_state.elapsed() > step_deadline) {
        block(status,
              {Reason::other, "The print has come to a halt: switch the printer off and on."});
      }
      feed_.report(status);

      if (progress.stage == JobStage::unknown && !printer_.moving &&
          (status.blocked || in_state.elapsed() >= grace)) {
        return conclude_forgotten(job);
      }
      if (feed_.stop_requested() && (waiting || status.blocked)) {
        // The second time round, the printer has had its chance to say what became of the job.
        if (cancelled || printer_.asleep) return;
        exchange_.send(cancel_command(job.id));
        cancelled = true;
      } else if (ahead_to_prepare > 0 && !feed_.stop_requested()) {
        prepare_page(std::exchange(ahead_to_prepare, 0));
        continue;
      }
      link_.sleep(std::min(in_state.poll_interval(),
                           progress.stage == JobStage::ejecting ? ejecting_poll : slowest_poll));
    }
  }

  /// Returns false if the job has not ended.
  bool conclude(const Underway& job, const JobStatus& progress) {
    switch (progress.stage) {
      case JobStage::finished:
        count_printed(job);
        return true;
      case JobStage::failed:
        sheet_.refused_after_power_cut = job.before.error == power_was_lost;
        [[fallthrough]];
      case JobStage::withdrawn:
        count_failure(job, progress.state);
        return true;
      case JobStage::rejected:
        sheet_.underway.reset();
        throw Error("The printer rejected the job's header: try another size, quality or finish.");
      default:
        return false;
    }
  }

  /// A printer that has been switched off forgets its jobs, but not how many it has printed.
  void conclude_forgotten(const Underway& job) {
    const PrinterStatus& before = job.before;
    if (job.wholly_sent && printer_.error != power_was_lost &&
        printer_.serial_number == before.serial_number && before.lifetime_prints &&
        printer_.lifetime_prints > before.lifetime_prints) {
      count_printed(job);
    } else {
      count_failure(job, 0);
    }
  }

  void count_failure(const Underway& job, std::uint32_t state) {
    sheet_.underway.reset();
    if (!job.wholly_sent) return;  // The printer starts on nothing less than a whole job.
    ++sheet_.failures;
    sheet_.failure_state = state;
  }

  void count_printed(const Underway& job) {
    feed_.printed(job.sheets);
    start_sheet();
    if (wanted()) return;
    try {
      refresh(printer_, exchange_);  // So that the job ends with the new ribbon count showing.
      feed_.report(describe(printer_));
    } catch (const TransportError&) {
      // The job is done, and must not wait for the printer to come back.
    }
  }

  const Link& link_;
  SheetFeed& feed_;
  Recollection& known_;
  PrinterStatus& printer_;
  SheetRecord& sheet_;
  Exchange exchange_;
};

class D80Conversation final : public Conversation {
 public:
  Status poll(const Link& link) override {
    Exchange exchange(link, known_.silence, [] { return false; });
    if (exchange.keeping_silent()) return silent_status();
    refresh(known_.printer, exchange);
    return describe(known_.printer);
  }

  void print(const Link& link, SheetFeed& feed) override { PrintRun(link, feed, known_).run(); }

 private:
  Recollection known_;
};

}  // namespace

std::unique_ptr<Conversation> make_conversation() { return std::make_unique<D80Conversation>(); }

}  // namespace ribbon::mitsubishi
