#include "drivers/selphy/conversation.h"

#include "core/error.h"
#include "drivers/common/crash_note.h"
#include "drivers/selphy/state_machine.h"

namespace ribbon::selphy {
namespace {

constexpr std::chrono::milliseconds poll_interval{100};
/// A stopping job waits this long for the next state, which is more than a colour and the overcoat
/// take. After that the sheet is left to poll().
constexpr std::chrono::seconds stopping_deadline{30};
/// How often a printer is asked whether it has let go of a sheet, before that too is left to
/// poll().
constexpr int withdrawal_reads = 10;
/// More than a sheet has states, so that only a status that flaps is slowed down.
constexpr int most_reads_without_sleep = 40;

/// Gives the state machine its sheets, and tells each job of its own.
class SelphyConversation final : public Conversation {
 public:
  explicit SelphyConversation(const ModelRow& row)
      : row_(row), machine_(row.family, [this] { finished_.add({attempt_job_, 1}); }) {}

  void keep_notes_in(NoteStore& notes) override {
    for (const NoteEntry& entry : note_.open(notes).value_or(NoteEntries())) {
      const std::optional<int> planes = entry.number("planes", 0, 3);
      if (!planes || entry.sheets.size() != 1) continue;
      attempt_job_ = entry.sheets[0].job_key;
      machine_.start(SheetAttempt::inherited(row_.family, *planes));
    }
  }

  void on_late_sheets(const LateSheets& store) override { finished_.on_late_sheets(store); }

  [[nodiscard]] std::vector<std::uint64_t> unsettled_jobs() const override {
    std::vector<std::uint64_t> jobs = finished_.jobs();
    if (machine_.unsettled()) jobs.push_back(attempt_job_);
    return jobs;
  }

  void withdraw(const Link& link) override {
    if (machine_.attempt() == nullptr) return;
    machine_.abandon();
    run_exchange(link, nullptr, [&] {
      const SelphyLink printer(link, row_.family);
      machine_.resume(printer, std::nullopt);
      machine_.step(printer);
      withdraw_sheet(link, printer);
    });
  }

  Status poll(const Link& link) override {
    run_exchange(link, nullptr, [&] {
      const SelphyLink printer(link, row_.family);
      machine_.resume(printer, std::nullopt);
      machine_.step(printer);
      if (machine_.just_reset()) machine_.step(printer);
    });
    return machine_.status();
  }

  void print(const Link& link, SheetFeed& feed) override {
    const Format format = format_for(row_, feed.ticket());
    if (attempt_job_ != feed.job_key()) machine_.abandon();
    credit(&feed);
    run_exchange(link, &feed, [&] { print_sheets(link, feed, format); });
  }

 private:
  /// However the exchange ends, a sheet that has come out is credited.
  void run_exchange(const Link& link, SheetFeed* feed, const std::function<void()>& exchange) {
    const auto settle = [&] {
      machine_.count_finished_sheet();
      credit(feed);
    };
    try {
      exchange();
    } catch (const Error& error) {
      const bool is_the_links = dynamic_cast<const TransportError*>(&error) != nullptr;
      if (is_the_links || link.abort.stop_requested()) machine_.link_lost();
      settle();
      throw;
    }
    settle();
  }

  void print_sheets(const Link& link, SheetFeed& feed, const Format& format) {
    std::shared_ptr<const Page> page;
    std::shared_ptr<const Sheet> sheet;
    while (feed.remaining() > 0) {
      if (feed.stop_requested()) {
        if (!is_printing(feed)) return;
      } else if (auto next = feed.peek(0); next != page) {
        // All of the sheet is ready before it feeds, so that it never waits for this machine.
        page = std::move(next);
        sheet = std::make_shared<Sheet>(encode_sheet(format, std::get<Image>(*page)));
        // Another printer may have been given the page that was begun here.
        if (is_printing(feed) && !machine_.attempt()->is_of(*sheet)) machine_.abandon();
      }
      if (!print_sheet(link, feed, format.paper, sheet)) return;
    }
  }

  /// Tries until the sheet is out. Returns false if the job stopped first. With no `sheet`, it only
  /// sees out the one under way.
  bool print_sheet(const Link& link, SheetFeed& feed, Paper paper,
                   const std::shared_ptr<const Sheet>& sheet) {
    Status status;
    const SelphyLink printer(link, row_.family, [&] { feed.report(status); });
    machine_.resume(printer, paper);
    for (int reads = 1;; ++reads) {
      if (feed.take_retry_request()) machine_.try_now();
      bool eventful = machine_.step(printer);
      feed.report(status = machine_.status());
      if (credit(&feed)) return true;

      if (feed.stop_requested() || !sheet) {
        if (!is_worth_finishing(link, printer, feed)) return false;
      } else if (machine_.can_start()) {
        attempt_job_ = feed.job_key();
        machine_.start({row_.family, sheet});
      }
      if (is_printing(feed) && machine_.send_part(printer)) eventful = true;
      update_note();

      if (!eventful || reads >= most_reads_without_sleep) {
        link.sleep(poll_interval);
        reads = 0;
      }
    }
  }

  /// For a job that is stopping. A sheet that only waits for a person is withdrawn.
  bool is_worth_finishing(const Link& link, const SelphyLink& printer, const SheetFeed& feed) {
    if (!is_printing(feed)) return false;
    if (!machine_.waits_for_a_person()) return machine_.unchanged_for() < stopping_deadline;
    withdraw_sheet(link, printer);
    return is_printing(feed) && machine_.attempt()->fed();
  }

  void withdraw_sheet(const Link& link, const SelphyLink& printer) {
    if (!machine_.withdraw(printer)) return;
    for (int reads = 0; reads < withdrawal_reads; ++reads) {
      if (reads > 0) link.sleep(poll_interval);
      machine_.step(printer);
      if (machine_.attempt() == nullptr || machine_.attempt()->fed()) return;
    }
  }

  [[nodiscard]] bool is_printing(const SheetFeed& feed) const {
    return machine_.attempt() != nullptr && attempt_job_ == feed.job_key();
  }

  void update_note() {
    const SheetAttempt* attempt = machine_.attempt();
    const bool expected =
        machine_.unsettled() && attempt->stage() != SheetAttempt::Stage::withdrawing;
    if (!expected) return note_.save({}, Survive::power_cut);
    note_.save({{.kind = "sent",
                 .sheets = {{attempt_job_, 1}},
                 .numbers = {{"planes", static_cast<std::int64_t>(attempt->planes())}}}},
               Survive::crash);
  }

  /// Passes on a sheet that has come out. True if it was one of `feed`'s.
  bool credit(SheetFeed* feed) {
    update_note();
    return finished_.credit({feed});
  }

  const ModelRow& row_;
  StateMachine machine_;
  CrashNote note_{family_name};
  FinishedSheets finished_;
  std::uint64_t attempt_job_ = 0;  ///< Whose sheet was last begun.
};

}  // namespace

std::unique_ptr<Conversation> new_conversation(const ModelRow& row) {
  return std::make_unique<SelphyConversation>(row);
}

}  // namespace ribbon::selphy
