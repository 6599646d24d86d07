#include "drivers/selphy/conversation.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/error.h"
#include "drivers/selphy/line.h"
#include "drivers/selphy/passage.h"
#include "drivers/selphy/report.h"
#include "drivers/selphy/waste_guard.h"

namespace ribbon::selphy {
namespace {

constexpr std::chrono::milliseconds poll_interval{100};
/// An error stays until it is reset, so a reset is the only way to learn that it has been cured.
constexpr std::chrono::seconds reset_interval{1};
constexpr std::chrono::seconds phase_deadline{120};
/// A stopping job waits this long for the next state, which is more than a colour and the overcoat
/// take. After that the sheet is left to poll().
constexpr std::chrono::seconds stopping_deadline{30};
/// More than a sheet has states, so that only a status that flaps is slowed down.
constexpr int most_reads_without_sleep = 40;

Trouble stuck_printer() {
  return {{Reason::other}, "The printer has stopped in mid-print: switch it off and on."};
}

class SelphyConversation final : public Conversation {
 public:
  explicit SelphyConversation(const ModelRow& row) : row_(row) {}

  Status poll(const Link& link) override {
    try {
      const Line line(link, row_.family, nullptr);
      discard_old_reading(line);
      Reading reading = observe(line);
      // Between jobs there is no reason to put off the reset that shows whether an error is over.
      if (reading.error && !passage_) {
        reset(line);
        reading = line.read();
      }
      return to_status(reading, stuck_ && !reading.trouble ? stuck_printer() : reading.trouble);
    } catch (const TransportError&) {
      lose_link();
      throw;
    }
  }

  void print(const Link& link, SheetFeed& feed) override {
    const Format format = format_for(row_, feed.ticket());
    if (passage_ && passage_->job() != feed.job_key()) passage_->forsake();
    try {
      print_sheets(link, feed, format);
    } catch (const Error&) {
      lose_link();
      credit(feed);
      throw;
    }
    refusal_.reset();
    forgive();
  }

 private:
  void print_sheets(const Link& link, SheetFeed& feed, const Format& format) {
    Line line(link, row_.family, &feed);
    std::shared_ptr<const Page> page;
    std::shared_ptr<const Sheet> sheet;
    credit(feed);
    while (feed.remaining() > 0) {
      if (feed.stop_requested() && !is_printing(feed)) return;
      if (!feed.stop_requested()) {
        // All of the sheet is ready before it feeds, so that it never waits for this machine.
        if (auto next = feed.peek(0); next != page) {
          page = std::move(next);
          sheet = std::make_shared<Sheet>(encode_sheet(format, std::get<Image>(*page)));
        }
      }
      if (!print_sheet(link, line, feed, format.paper, sheet)) return;
    }
  }

  /// Tries until the sheet is out. Returns false if the job stopped first. With no `sheet`, it only
  /// sees out the one under way.
  bool print_sheet(const Link& link, Line& line, SheetFeed& feed, Paper paper,
                   const std::shared_ptr<const Sheet>& sheet) {
    discard_old_reading(line);
    for (int reads = 1;; ++reads) {
      const Reading reading = observe(line);
      const std::optional<Trouble> blocker = obstacle(reading, paper);
      if (reading.error) refusal_ = blocker;
      const bool ready = reading.at_rest() && !blocker && !passage_ && !just_reset_;
      if (ready && guard_.exhausted()) halted_ = true;
      line.report(to_status(reading, trouble_to_show(blocker)));
      if (credit(feed)) return true;

      if (feed.stop_requested() || !sheet) {
        if (!is_printing(feed) || line.now() - changed_at_ >= stopping_deadline) return false;
        // An attempt that only probes for a cure is not worth finishing.
        if (refusal_) {
          passage_.reset();
          reset(line);
          return false;
        }
      } else if (ready && !halted_) {
        passage_.emplace(row_.family, feed.job_key(), sheet);
        footer_sent_ = false;
      }
      if (is_printing(feed) && !reading.error) send_part(line, reading);

      if (!std::exchange(moved_, false) || reads >= most_reads_without_sleep) {
        link.sleep(poll_interval);
        reads = 0;
      }
    }
  }

  [[nodiscard]] bool is_printing(const SheetFeed& feed) const {
    return passage_ && passage_->job() == feed.job_key();
  }

  [[nodiscard]] std::optional<Trouble> trouble_to_show(
      const std::optional<Trouble>& blocker) const {
    // Taking out the tray does not hold up a sheet that has left it.
    if (passage_ && passage_->fed()) return std::nullopt;
    if (blocker) return blocker;
    if (stuck_) return stuck_printer();
    if (!halted_) return refusal_;
    Trouble trouble =
        refusal_.value_or(Trouble{{Reason::other}, "Check the printer and its cable."});
    trouble.message = fmt::format(
        "Stopped after {} failed sheets in a row. {} Switch the printer off and on to carry on.",
        guard_.lost(), trouble.message);
    return trouble;
  }

  /// Tells the feed if a sheet of its own has come out.
  bool credit(SheetFeed& feed) {
    if (printed_for_ != feed.job_key()) return false;
    printed_for_.reset();
    feed.printed(1);
    return true;
  }

  /// Reads a fresh status, follows the sheet under way, and does whatever brings the printer back
  /// to idle. It starts nothing.
  Reading observe(const Line& line) {
    Reading reading = line.read();
    const bool after_reset = std::exchange(just_reset_, false);
    note_change(line, reading);
    if (halted_ && reading.trouble) forgive();  // Someone has opened the printer.
    if (reading.error && after_reset) guard_.explain();

    const Fate fate = passage_ ? passage_->judge(reading) : Fate::under_way;
    if (passage_ && passage_->fed() && !reading.error) refusal_.reset();
    if (is_footer_due(reading)) {
      footer_sent_ = true;
      send(line, footer(row_.family));
    } else if (fate == Fate::under_way) {
      unblock(line, reading);
    }
    if (fate != Fate::under_way) settle(line, fate, reading);
    return reading;
  }

  void note_change(const Line& line, const Reading& reading) {
    if (!step_) sent_at_ = line.now();
    if (step_ != reading.step) {
      step_ = reading.step;
      changed_at_ = line.now();
      moved_ = true;
      stuck_ = false;
    }
    if (!reading.error) {
      error_since_.reset();
    } else if (!error_since_) {
      error_since_ = line.now();
    }
    if (reading.at_rest()) {
      seen_idle_ = true;
      stuck_ = false;
    }
  }

  [[nodiscard]] bool is_footer_due(const Reading& reading) const {
    if (footer_sent_ || reading.error || footer(row_.family).empty()) return false;
    if (reading.phase == Phase::wants_footer) return true;
    // The CP900 does not wait for its footer, so it may be idle by now.
    return passage_ && passage_->finished() &&
           (reading.phase != Phase::idle || row_.family == Family::cp900);
  }

  void settle(const Line& line, Fate fate, const Reading& reading) {
    const bool half_sent = passage_->torn();
    if (fate == Fate::printed) {
      printed_for_ = passage_->job();
      forgive();
    } else if (fate != Fate::refused) {
      guard_.lose_sheet(fate == Fate::cut_off);
    } else if (reading.error) {
      guard_.explain();
    }
    passage_.reset();
    if (half_sent || fate == Fate::spoiled) reset(line);
  }

  /// Resets a printer that will not reach idle by itself.
  void unblock(const Line& line, const Reading& reading) {
    if (reading.error) {
      if (passage_) guard_.explain();
      if (line.now() - *error_since_ >= reset_interval) reset(line);
    } else if (passage_) {
      if (line.now() - sent_at_ < phase_deadline) return;
      stuck_ = true;
      refusal_ = stuck_printer();
      settle(line, passage_->finished() ? Fate::printed : Fate::spoiled, reading);
    } else if (is_left_over(reading)) {
      seen_idle_ = true;
      reset(line);
    } else if (reading.phase != Phase::idle &&
               line.now() - std::max(changed_at_, sent_at_) >= phase_deadline) {
      stuck_ = true;
      reset(line);
    }
  }

  /// The printer was found waiting for data that an earlier run or link was to send. Later on, the
  /// same states may mean that it is printing from a memory card.
  [[nodiscard]] bool is_left_over(const Reading& reading) const {
    const Phase waiting = row_.family == Family::cp820 ? Phase::feeding : Phase::wants_plane;
    return !seen_idle_ && reading.phase == waiting;
  }

  void send_part(const Line& line, const Reading& reading) {
    const ByteView part = passage_->take_part(reading);
    if (part.empty()) return;
    if (line.write(part)) passage_->sent();
    after_write(line);
  }

  void reset(const Line& line) {
    if (passage_) passage_->reset_sent();
    error_since_.reset();
    just_reset_ = true;
    send(line, reset_command);
  }

  void send(const Line& line, ByteView command) {
    // A command that the printer does not take leaves it as it was, for the deadline to find.
    std::ignore = line.write(command);
    after_write(line);
  }

  void after_write(const Line& line) {
    sent_at_ = changed_at_ = line.now();
    moved_ = true;
    discard_old_reading(line);
  }

  void discard_old_reading(const Line& line) {
    const Reading reading = line.read();
    if (passage_) passage_->glimpse(reading);
  }

  void lose_link() {
    if (passage_ && passage_->finished()) {
      printed_for_ = passage_->job();
      passage_.reset();
      forgive();
    }
    if (passage_) passage_->link_lost();
    if (halted_) forgive();  // Someone has switched the printer off, as asked.
    step_.reset();
    refusal_.reset();
    seen_idle_ = footer_sent_ = just_reset_ = false;
  }

  void forgive() {
    guard_ = {};
    halted_ = false;
  }

  const ModelRow& row_;

  std::optional<Passage> passage_;
  /// The job of a sheet that has come out, until its feed can be told.
  std::optional<std::uint64_t> printed_for_;
  bool footer_sent_ = false;

  /// Why the last attempt failed. An empty tray cannot be seen while idle, so this stands in for it
  /// until the next attempt has fed.
  std::optional<Trouble> refusal_;
  WasteGuard guard_;
  bool halted_ = false;  ///< The guard is exhausted, and a person has been asked to step in.
  bool stuck_ = false;   ///< A deadline has passed, and the printer has not moved since.

  std::optional<std::uint32_t> step_;
  bool moved_ = false;  ///< Something has just happened, so the next read need not wait.
  bool seen_idle_ = false;
  bool just_reset_ = false;
  TimePoint changed_at_;
  TimePoint sent_at_;
  std::optional<TimePoint> error_since_;
};

}  // namespace

std::unique_ptr<Conversation> make_conversation(const ModelRow& row) {
  return std::make_unique<SelphyConversation>(row);
}

}  // namespace ribbon::selphy
