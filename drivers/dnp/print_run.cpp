#include "drivers/dnp/print_run.h"

#include <algorithm>

#include "core/error.h"
#include "drivers/dnp/panel.h"

namespace ribbon::dnp {
namespace {

using namespace std::chrono_literals;

constexpr Duration poll_interval = 200ms;
/// A stopping job waits this long for the next panel to come out. After that the panels are left to
/// poll(), or to the crash note.
constexpr Duration stopping_deadline = 40s;
/// Three panels hold six sheets at most, and each may be of another job.
constexpr std::size_t most_jobs = 6;

/// A sheet that is still to be sent.
struct DueSheet {
  SheetFeed* feed;
  int ahead;
  std::shared_ptr<const Page> page;
};

class PrintRun {
 public:
  PrintRun(const Link& link, SheetFeed& feed, Session& session)
      : link_(link),
        feed_(feed),
        session_(session),
        ledger_(session.ledger),
        printer_(session.monitor.state()),
        feeds_{&feed} {}

  void run() {
    rejoin_jobs_in_printer();
    while (true) {
      if (feed_.take_retry_request()) ledger_.forget_failures();
      Status status = session_.refresh(link_, feeds_);
      if (feed_.remaining() > 0 && !status.blocked) check_own_job(status);
      feed_.report(status);
      if (is_done(status)) return;
      if (feed_.stop_requested() || status.blocked || !send_next_panel()) {
        link_.sleep(poll_interval);
      }
    }
  }

 private:
  [[nodiscard]] bool has_sheet_in_printer(const SheetFeed& feed) const {
    return ledger_.jobs_in_printer().contains(feed.job_key());
  }

  /// An earlier run may have sent sheets of the jobs that follow. Their feeds keep them printing.
  void rejoin_jobs_in_printer() {
    std::set<std::uint64_t> others = ledger_.jobs_in_printer();
    others.erase(feed_.job_key());
    while (!others.empty() && take_next_job([](const Ticket&) { return true; })) {
      if (others.erase(feeds_.back()->job_key()) == 0) return;
    }
  }

  bool take_next_job(const std::function<bool(const Ticket&)>& fits) {
    SheetFeed* const next = feeds_.size() < most_jobs
                                ? feed_.following(static_cast<int>(feeds_.size()), fits)
                                : nullptr;
    if (next != nullptr) feeds_.push_back(next);
    return next != nullptr;
  }

  /// Throws, or blocks `status`, if the printer cannot make this job's sheets.
  void check_own_job(Status& status) {
    if (has_sheet_in_printer(feed_)) return;
    const PrintMode mode = mode_of(feed_.ticket());
    const std::optional<Fault> misfit = media_fault(printer_.media, *mode.format);
    if (ledger_.take_rejection(feed_.job_key())) {
      throw Error(
          "The printer rejected the print: try another size, quality or finish, or newer "
          "firmware.");
    }
    mode.check_firmware(printer_.firmware.version);
    if (misfit && printer_.media.ribbon != 0) block(status, *misfit);
  }

  bool is_done(const Status& status) {
    const bool shutting_down = feed_.stop_requested() && feed_.stop_cause() == StopCause::shutdown;
    // Without a server, nobody would see whether the panels in the printer come out.
    if (shutting_down)
      return status.blocked || ledger_.jobs_in_printer().empty() || has_waited_too_long();
    if (feed_.remaining() == 0) return true;
    if (!feed_.stop_requested()) return false;
    if (feed_.stop_cause() == StopCause::pause) {
      return status.blocked || !has_sheet_in_printer(feed_) || has_waited_too_long();
    }
    // A panel that is moving finishes by itself, and is credited then.
    if (ledger_.jobs_in_printer() == std::set{feed_.job_key()}) session_.cancel_held_panel(link_);
    return true;
  }

  bool has_waited_too_long() {
    const std::size_t panels = ledger_.tracker().panels().size();
    if (panels != panels_awaited_) waiting_since_ = link_.clock.now();
    panels_awaited_ = panels;
    return link_.clock.now() - waiting_since_ >= stopping_deadline;
  }

  [[nodiscard]] PrintMode mode_of(const Ticket& ticket) const {
    PrintMode mode = print_mode(session_.model, ticket);
    if (printer_.media.is_sticker) mode.finish = Finish::gloss;
    return mode;
  }

  /// Whether the printer would take a panel in that mode now, unless it needs both buffers.
  [[nodiscard]] bool can_start(const PrintMode& mode) const {
    try {
      mode.check_firmware(printer_.firmware.version);
    } catch (const OptionError&) {
      return false;
    }
    const bool same_finish = session_.last_was_gloss == (mode.finish == Finish::gloss);
    return mode.format->fits(printer_.media.ribbon) && has_buffers(same_finish ? 1 : page_buffers);
  }

  [[nodiscard]] bool has_buffers(int count) const {
    const auto in_printer = std::ssize(ledger_.tracker().panels());
    // Panels that wait for a refill cannot be given to another printer, so few should.
    const bool must_be_empty = count == page_buffers || ledger_.sends_singly() ||
                               printer_.media.supply.prints_left <= in_printer;
    if (must_be_empty && in_printer > 0) return false;
    return ledger_.tracker().can_send() && printer_.reading.free_buffers >= count;
  }

  /// The first sheet in line that has not been sent and is not `taken`, if `fits` accepts its mode.
  std::optional<DueSheet> next_sheet(const std::function<bool(const PrintMode&)>& fits,
                                     const DueSheet* taken) {
    const auto accepts = [&](const Ticket& ticket) { return fits(mode_of(ticket)); };
    for (std::size_t index = 0; index < feeds_.size() || take_next_job(accepts); ++index) {
      SheetFeed& feed = *feeds_[index];
      if (feed.stop_requested()) continue;
      for (int ahead = 0, remaining = feed.remaining(); ahead < remaining; ++ahead) {
        const bool is_taken = taken != nullptr && taken->feed == &feed && taken->ahead == ahead;
        if (is_taken || ledger_.is_sent(feed.job_key(), remaining - ahead)) continue;
        if (ledger_.was_rejected(feed.job_key()) || !accepts(feed.ticket())) return std::nullopt;
        const auto page = page_of(feed, ahead);
        return page ? std::optional(DueSheet{&feed, ahead, page}) : std::nullopt;
      }
    }
    return std::nullopt;
  }

  /// Null if it cannot be drawn. That fails the job only once the sheets before it are out.
  std::shared_ptr<const Page> page_of(SheetFeed& feed, int ahead) {
    const bool is_next = &feed == &feed_ && ahead == 0;
    const std::pair sheet{&feed, feed.remaining() - ahead};
    if (!is_next && failed_sheet_ == sheet) return nullptr;
    try {
      return feed.peek(ahead);
    } catch (const Error&) {
      if (is_next && !feed.stop_requested()) throw;
      failed_sheet_ = sheet;
      return nullptr;
    }
  }

  /// Returns false if there is none, or the printer cannot take it yet.
  bool send_next_panel() {
    if (!has_buffers(1)) return false;
    const auto first = next_sheet([&](const PrintMode& mode) { return can_start(mode); }, nullptr);
    if (!first) return false;
    const PrintMode mode = mode_of(first->feed->ticket());
    const Panel::Target target{printer_.firmware.version, printer_.media.ribbon, printer_.rewinds};
    std::vector<DueSheet> due;
    due.reserve(2);
    due.push_back(*first);
    if (mode.pairing_on(target.ribbon, target.firmware) != nullptr && !session_.half_panel_waits) {
      const auto same = [&](const PrintMode& other) { return other == mode; };
      if (auto second = next_sheet(same, &*first)) due.push_back(std::move(*second));
    }
    Panel::Pages pages;
    std::vector<SheetLedger::Sheet> sheets;
    for (const auto& [feed, ahead, page] : due) {
      pages.push_back(page);
      sheets.push_back({feed->job_key(), feed->remaining() - ahead, feed->sheet_name(ahead)});
    }
    const Panel panel(mode, target, std::move(pages));
    const int buffers = panel.needs_both_buffers() ? page_buffers : 1;
    if (!has_buffers(buffers)) return false;

    // Drawing the pages may have taken seconds.
    const int losses = ledger_.losses();
    const Status status = session_.refresh(link_, feeds_);
    const auto is_stopped = [](const DueSheet& sheet) { return sheet.feed->stop_requested(); };
    if (status.blocked || ledger_.losses() != losses || printer_.media.ribbon != target.ribbon ||
        !can_start(mode) || !has_buffers(buffers) ||
        std::any_of(due.begin(), due.end(), is_stopped)) {
      return false;
    }
    send(panel, sheets, status);
    session_.last_was_gloss = mode.finish == Finish::gloss;
    session_.half_panel_waits = panel.is_rewound() && !session_.half_panel_waits;
    return true;
  }

  /// A stop does not cut the data short: the printer would take the next command for pixels.
  void send(const Panel& panel, const std::vector<SheetLedger::Sheet>& sheets,
            const Status& status) {
    const Channel channel(link_);
    ledger_.sending(panel.size_code(), panel.is_large(), printer_.media.ribbon, sheets);
    const auto report = [&] { feed_.report(status); };
    panel.write([&](ByteView piece) {
      report();
      channel.send(piece, report);
    });
    ledger_.sent(link_.clock.now());
  }

  const Link& link_;
  SheetFeed& feed_;
  Session& session_;
  SheetLedger& ledger_;
  const PrinterState& printer_;
  std::vector<SheetFeed*> feeds_;  ///< `feed_`, and then those of the jobs that follow it.
  std::optional<std::pair<SheetFeed*, int>> failed_sheet_;
  std::size_t panels_awaited_ = 0;  ///< By a job that is stopping.
  TimePoint waiting_since_;
};

}  // namespace

void print_feed(const Link& link, SheetFeed& feed, Session& session) {
  PrintRun(link, feed, session).run();
}

}  // namespace ribbon::dnp
