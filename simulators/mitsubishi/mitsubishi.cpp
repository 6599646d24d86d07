#include "simulators/mitsubishi/mitsubishi.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "simulators/mitsubishi/incoming_job.h"
#include "simulators/mitsubishi/replies.h"

namespace ribbon::simulators::d70_family {
namespace {

using namespace std::chrono_literals;
using namespace std::string_view_literals;

/// It measures the host, so the simulator's speed does not shorten it.
constexpr Duration transfer_timeout = 10s;
/// A host that was just told that the printer is awake may act on that for this long.
constexpr Duration sleep_grace = 2s;
constexpr std::size_t wake_up_padding = 508;
constexpr std::uint8_t escape = 0x1B;

enum class Verb {
  wake,
  job_status,
  printer_status,
  memory,
  print,
  cancel,
  sleep_delay,
  usb_serial
};

struct Command {
  std::string_view start;  ///< After the escape.
  std::size_t length;
  Verb verb;
};

constexpr auto commands = std::to_array<Command>({
    {"EWU", 4, Verb::wake},
    {"V10", 6, Verb::job_status},
    {"V20", 4, Verb::printer_status},
    {"V21", 4, Verb::printer_status},
    {"V3\0"sv, 10, Verb::memory},
    {"ZT", header_length, Verb::print},
    {"D", 4, Verb::cancel},
    {"SS", 4, Verb::sleep_delay},
    {"SN", 4, Verb::usb_serial},
});

/// The first command that `bytes` may turn out to be.
const Command* command_starting(ByteView bytes) {
  if (bytes.front() != escape) return nullptr;
  for (const Command& command : commands) {
    const std::size_t common = std::min(command.start.size(), bytes.size() - 1);
    if (std::equal(command.start.begin(), command.start.begin() + common, bytes.begin() + 1)) {
      return &command;
    }
  }
  return nullptr;
}

class Printer final : public Simulator {
 public:
  Printer(Setup setup, Environment& environment)
      : setup_(std::move(setup)),
        environment_(environment),
        timing_(setup_.pace, environment),
        engine_(setup_, environment, timing_) {}

  std::size_t write_some(ByteView bytes, Duration /*timeout*/,
                         const std::stop_token& stop) override {
    catch_up();
    const TimePoint began = environment_.clock().now();
    take(bytes);
    timing_.carry(bytes.size(), began, stop);
    if (std::exchange(job_arrived_, false)) timing_.go_on();
    // Read afterwards, so that the time taken to draw a sheet is not held against the host.
    if (!bytes.empty()) last_byte_ = environment_.clock().now();
    return bytes.size();
  }

  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    catch_up();
    if (reply_.empty()) {
      reply_awaited_in_data_ = incoming_.has_value();
      environment_.clock().sleep(timeout, stop);
      return 0;
    }
    const std::size_t length = std::min(buffer.size(), reply_.size());
    std::copy_n(reply_.begin(), length, buffer.begin());
    reply_.erase(reply_.begin(), reply_.begin() + static_cast<std::ptrdiff_t>(length));
    return length;
  }

  [[nodiscard]] std::vector<Choice> faults() const override { return engine_.faults(); }

  void unplug() override {
    break_off(job_state::disconnected);
    reply_.clear();
    told_.reset();
  }

  void power_off() override {
    unplug();
    engine_.power_off();
  }

  void replay(ByteView job) override {
    replaying_ = true;
    take(job);
    if (incoming_) {
      environment_.violation(fmt::format("The file ends {} bytes before job {} does.",
                                         incoming_->missing(), incoming_->header().id));
    } else if (!pending_.empty()) {
      environment_.violation("The file ends inside a command.");
    } else if (jobs_replayed_ == 0) {
      environment_.violation("The file holds no print job.");
    }
    break_off(job_state::disconnected);
    replaying_ = false;
    jobs_replayed_ = 0;
  }

 private:
  void catch_up() {
    engine_.catch_up();
    if (environment_.clock().now() - last_byte_ >= transfer_timeout)
      break_off(job_state::timed_out);
  }

  /// Drops whatever has been half received.
  void break_off(int state) {
    if (incoming_ && incoming_->wanted() && !replaying_) {
      engine_.record(incoming_->header().id, state);
    }
    incoming_.reset();
    pending_.clear();
    padding_allowed_ = 0;
    lost_ = false;
  }

  void take(ByteView bytes) {
    while (!bytes.empty()) {
      if (incoming_) {
        bytes = bytes.subspan(incoming_->take(bytes));
      } else if (lost_ && pending_.empty() && bytes.front() != escape) {
        const auto* next = std::memchr(bytes.data(), escape, bytes.size());
        if (next == nullptr) return;
        bytes = {static_cast<const std::uint8_t*>(next), bytes.data() + bytes.size()};
      } else {
        take_command_byte(bytes.front());
        bytes = bytes.subspan(1);
      }
      if (incoming_ && incoming_->missing() == 0) finish_incoming_job();
    }
  }

  void take_command_byte(std::uint8_t byte) {
    if (byte == 0 && padding_allowed_ > 0) {
      --padding_allowed_;
      return;
    }
    padding_allowed_ = 0;
    pending_.push_back(byte);
    const Command* command = command_starting(pending_);
    if (command == nullptr) {
      if (!lost_)
        environment_.violation(fmt::format("Byte {:02X} is not part of any command.", byte));
      lost_ = true;
      pending_.clear();
      if (byte == escape) pending_.push_back(byte);
    } else if (pending_.size() == command->length) {
      lost_ = false;
      obey(command->verb, pending_);
      pending_.clear();
    }
  }

  void obey(Verb verb, ByteView bytes) {
    const bool asks_status = verb == Verb::job_status || verb == Verb::printer_status;
    engine_.doze(asks_status ? Duration::zero() : sleep_grace);
    const Readings now = engine_.readings();
    if (asks_status) told_ = now;
    if (asks_status || verb == Verb::memory) ++polls_;
    switch (verb) {
      case Verb::wake:
        padding_allowed_ = wake_up_padding;
        return engine_.wake();
      case Verb::job_status: {
        const int id = number_at(bytes, 4) != 0 ? number_at(bytes, 4) : engine_.latest_job();
        reply_ = job_status_reply(now, id, engine_.state_of(id));
        return;
      }
      case Verb::printer_status:
        reply_ = printer_status_reply(setup_, now, bytes[3], usb_serial_);
        return;
      case Verb::memory:
        if (awake_for(now, "A memory check")) check_memory(now, bytes);
        return;
      case Verb::print:
        return start_incoming_job(now, Header(bytes, setup_));
      case Verb::cancel:
        if (awake_for(now, "A cancel command")) engine_.cancel(number_at(bytes, 2));
        return;
      case Verb::sleep_delay:
        if (bytes[3] > 60) return environment_.violation("The sleep delay is over 60 minutes.");
        return engine_.set_sleep_delay(bytes[3]);
      case Verb::usb_serial:
        usb_serial_ = bytes[3] == 0;
        return;
    }
  }

  bool awake_for(const Readings& now, std::string_view what) {
    if (now.asleep)
      environment_.violation(fmt::format("{} came while the printer was asleep.", what));
    return !now.asleep;
  }

  void check_memory(const Readings& now, ByteView bytes) {
    if ((bytes[8] != 0x00 && bytes[8] != 0x80) || bytes[9] != 0) {
      environment_.violation("The memory check does not end in 00 00 or 80 00.");
    }
    const auto asked_about = [&](const Layout& layout) {
      return layout.columns == number_at(bytes, 4) && layout.rows == number_at(bytes, 6);
    };
    const std::vector<Layout>& layouts = setup_.machine.layouts;
    checked_rows_ = number_at(bytes, 6);
    reply_ = memory_reply(now, std::any_of(layouts.begin(), layouts.end(), asked_about));
  }

  void start_incoming_job(const Readings& now, const Header& header) {
    if (!header.defect.empty()) {
      environment_.violation(
          fmt::format("The header of job {} is wrong: {}.", header.id, header.defect));
    }
    reply_awaited_in_data_ = false;
    incoming_.emplace(header, replaying_ ? header.defect.empty() : admit(now, header), setup_.draw,
                      environment_);
  }

  bool admit(const Readings& now, const Header& header) {
    if (!awake_for(now, "A job")) return false;
    const int former_state = engine_.state_of(header.id);
    const auto object = [&](std::string_view why) {
      environment_.violation(fmt::format("Job {} was sent {}.", header.id, why));
    };
    if (former_state != job_state::none && former_state < job_state::ended) {
      object("while a job with that ID was under way");
      return false;
    }
    if (!header.defect.empty()) {
      engine_.record(header.id, job_state::bad_header);
      return false;
    }
    if (now.banks_in_use == memory_banks) {
      object("while the memory was full");
      engine_.record(header.id, job_state::no_memory);
      return false;
    }

    // A fault that struck after the host last asked is not the host's doing.
    const DeckReadings& deck = now.decks[header.deck];
    const DeckReadings& known = told_ ? told_->decks[header.deck] : deck;
    const Layout& layout = *header.layout;
    if (known.error_state.code != 0 && known.error_state.code != power_cut &&
        deck.error_state.code != 0) {
      object(fmt::format("in spite of error {:02X}", known.error_state.code));
    } else if (!layout.prints_on(known.ribbon) && !layout.prints_on(deck.ribbon)) {
      object(fmt::format("as {}, which the ribbon cannot print", layout.name));
    } else if (setup_.machine.asks_pair_as_6x8 && layout.name == "two 4x6" &&
               checked_rows_ == layout.rows) {
      object("after a memory check for its true rows, and not for a 6x8's");
    }
    engine_.record(header.id, job_state::receiving);
    return true;
  }

  void finish_incoming_job() {
    if (reply_awaited_in_data_) {
      environment_.violation(
          fmt::format("A request was taken for pixels of job {}.", incoming_->header().id));
    }
    if (replaying_) ++jobs_replayed_;
    if (incoming_->wanted() && replaying_) {
      for (const Image& sheet : incoming_->sheets()) environment_.deliver(sheet);
    } else if (incoming_->wanted()) {
      job_arrived_ = true;
      environment_.count("printer-jobs", 1);
      environment_.count("polls", std::exchange(polls_, 0));
      engine_.submit(incoming_->header(), incoming_->sheets());
    }
    incoming_.reset();
  }

  Setup setup_;
  Environment& environment_;
  UsbTiming timing_;
  Engine engine_;
  double polls_ = 0;  ///< Since the last job: counting each at once would be a write to the disk.
  int checked_rows_ = 0;
  bool job_arrived_ = false;
  bool usb_serial_ = true;
  std::optional<Readings> told_;  ///< By the last status reply.

  Bytes pending_;  ///< The start of a command.
  std::size_t padding_allowed_ = 0;
  bool lost_ = false;  ///< Among stray bytes, of which only the first is a violation.
  TimePoint last_byte_;
  Bytes reply_;

  std::optional<IncomingJob> incoming_;
  /// Forgiven if the job is never completed: a host that has just started cannot know of it.
  bool reply_awaited_in_data_ = false;
  bool replaying_ = false;
  int jobs_replayed_ = 0;
};

}  // namespace
}  // namespace ribbon::simulators::d70_family

namespace ribbon::simulators {

std::unique_ptr<Simulator> make_mitsubishi(std::string_view driver_name, const Settings& settings,
                                           Environment& environment) {
  const d70_family::Machine* machine = d70_family::find_machine(driver_name);
  if (machine == nullptr) return nullptr;
  return std::make_unique<d70_family::Printer>(d70_family::Setup(*machine, settings), environment);
}

}  // namespace ribbon::simulators
