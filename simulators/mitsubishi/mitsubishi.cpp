#include "simulators/mitsubishi/mitsubishi.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "simulators/mitsubishi/reception.h"
#include "simulators/mitsubishi/replies.h"

namespace ribbon::simulators::d80 {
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
  Printer(const Setup& setup, Surroundings& room) : room_(room), engine_(setup, room) {}

  std::size_t write_some(ByteView bytes, Duration /*timeout*/,
                         const std::stop_token& /*stop*/) override {
    catch_up();
    take(bytes);
    // Read afterwards, so that the time taken to draw a sheet is not held against the host.
    if (!bytes.empty()) last_byte_ = room_.clock().now();
    return bytes.size();
  }

  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    catch_up();
    if (reply_.empty()) {
      reply_awaited_in_data_ = reception_.has_value();
      room_.clock().sleep(timeout, stop);
      return 0;
    }
    const std::size_t length = std::min(buffer.size(), reply_.size());
    std::copy_n(reply_.begin(), length, buffer.begin());
    reply_.erase(reply_.begin(), reply_.begin() + static_cast<std::ptrdiff_t>(length));
    return length;
  }

  [[nodiscard]] std::vector<Choice> faults() const override { return Engine::faults(); }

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
    if (reception_) {
      room_.violation(fmt::format("The file ends {} bytes before job {} does.",
                                  reception_->missing(), reception_->header().id));
    } else if (!pending_.empty()) {
      room_.violation("The file ends inside a command.");
    } else if (jobs_replayed_ == 0) {
      room_.violation("The file holds no print job.");
    }
    break_off(job_state::disconnected);
    replaying_ = false;
    jobs_replayed_ = 0;
  }

 private:
  void catch_up() {
    engine_.catch_up();
    if (room_.clock().now() - last_byte_ >= transfer_timeout) break_off(job_state::timed_out);
  }

  /// Drops whatever has been half received.
  void break_off(int state) {
    if (reception_ && reception_->wanted() && !replaying_) {
      engine_.record(reception_->header().id, state);
    }
    reception_.reset();
    pending_.clear();
    padding_allowed_ = 0;
    lost_ = false;
  }

  void take(ByteView bytes) {
    while (!bytes.empty()) {
      if (reception_) {
        bytes = bytes.subspan(reception_->take(bytes));
      } else {
        take_command_byte(bytes.front());
        bytes = bytes.subspan(1);
      }
      if (reception_ && reception_->missing() == 0) finish_reception();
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
      if (!lost_) room_.violation(fmt::format("Byte {:02X} is not part of any command.", byte));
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
        reply_ = printer_status_reply(now, bytes[3], usb_serial_);
        return;
      case Verb::memory:
        if (awake_for(now, "A memory check")) check_memory(now, bytes);
        return;
      case Verb::print:
        return start_reception(now, Header(bytes));
      case Verb::cancel:
        if (awake_for(now, "A cancel command")) engine_.cancel(number_at(bytes, 2));
        return;
      case Verb::sleep_delay:
        if (bytes[3] > 60) return room_.violation("The sleep delay is over 60 minutes.");
        return engine_.set_sleep_delay(bytes[3]);
      case Verb::usb_serial:
        usb_serial_ = bytes[3] == 0;
        return;
    }
  }

  bool awake_for(const Readings& now, std::string_view what) {
    if (now.asleep) room_.violation(fmt::format("{} came while the printer was asleep.", what));
    return !now.asleep;
  }

  void check_memory(const Readings& now, ByteView bytes) {
    if ((bytes[8] != 0x00 && bytes[8] != 0x80) || bytes[9] != 0) {
      room_.violation("The memory check does not end in 00 00 or 80 00.");
    }
    reply_ = memory_reply(now, size_is_listed(number_at(bytes, 4), number_at(bytes, 6)));
  }

  void start_reception(const Readings& now, const Header& header) {
    if (!header.defect.empty()) {
      room_.violation(fmt::format("The header of job {} is wrong: {}.", header.id, header.defect));
    }
    reply_awaited_in_data_ = false;
    reception_.emplace(header, replaying_ ? header.defect.empty() : admit(now, header), room_);
  }

  bool admit(const Readings& now, const Header& header) {
    if (!awake_for(now, "A job")) return false;
    const int former_state = engine_.state_of(header.id);
    const auto object = [&](std::string_view why) {
      room_.violation(fmt::format("Job {} was sent {}.", header.id, why));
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
    const Readings& known = told_ ? *told_ : now;
    if (known.trouble.code != 0 && known.trouble.code != power_cut && now.trouble.code != 0) {
      object(fmt::format("in spite of error {:02X}", known.trouble.code));
    } else if (const auto needed = header.layout->ribbon.type;
               known.ribbon.type != needed && now.ribbon.type != needed) {
      object(fmt::format("as {}, which the ribbon cannot print", header.layout->name));
    }
    engine_.record(header.id, job_state::receiving);
    return true;
  }

  void finish_reception() {
    if (reply_awaited_in_data_) {
      room_.violation(
          fmt::format("A request was taken for pixels of job {}.", reception_->header().id));
    }
    if (replaying_) ++jobs_replayed_;
    if (reception_->wanted() && replaying_) {
      for (const Image& sheet : reception_->sheets()) room_.deliver(sheet);
    } else if (reception_->wanted()) {
      engine_.submit(reception_->header(), reception_->sheets());
    }
    reception_.reset();
  }

  Surroundings& room_;
  Engine engine_;
  bool usb_serial_ = true;
  std::optional<Readings> told_;  ///< By the last status reply.

  Bytes pending_;  ///< The start of a command.
  std::size_t padding_allowed_ = 0;
  bool lost_ = false;  ///< Among stray bytes, of which only the first is a violation.
  TimePoint last_byte_;
  Bytes reply_;

  std::optional<Reception> reception_;
  /// Forgiven if the job is never completed: a host that has just started cannot know of it.
  bool reply_awaited_in_data_ = false;
  bool replaying_ = false;
  int jobs_replayed_ = 0;
};

}  // namespace
}  // namespace ribbon::simulators::d80

namespace ribbon::simulators {

std::unique_ptr<Simulator> make_mitsubishi(std::string_view driver_name, const Settings& settings,
                                           Surroundings& surroundings) {
  if (driver_name != "mitsubishi_cp-d80dw") return nullptr;
  return std::make_unique<d80::Printer>(d80::Setup(settings), surroundings);
}

}  // namespace ribbon::simulators
