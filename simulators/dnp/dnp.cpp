#include "simulators/dnp/dnp.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/plain_text.h"
#include "simulators/common/usb_timing.h"
#include "simulators/dnp/replies.h"
#include "simulators/dnp/sheets.h"

namespace ribbon::simulators::dnp {
namespace {

constexpr std::size_t header_length = 32;
/// A plane of the largest size at 300x600 dpi is shorter.
constexpr int longest_payload = 20'000'000;
constexpr std::string_view command_start = "\033P";

std::string_view trimmed(std::string_view field) {
  return field.substr(0, field.find_last_not_of(' ') + 1);
}

/// The printer's end of the cable: it frames commands, answers queries, and checks that the host
/// acts on what it has been told.
class Printer final : public Simulator {
 public:
  Printer(Setup setup, Environment& environment)
      : setup_(std::move(setup)),
        environment_(environment),
        timing_(setup_.pace, environment),
        engine_(setup_, environment),
        incoming_(setup_.machine) {}

  std::size_t write_some(ByteView bytes, Duration /*timeout*/,
                         const std::stop_token& stop) override {
    const TimePoint began = environment_.clock().now();
    engine_.catch_up();
    take(bytes);
    timing_.carry(bytes.size(), began, stop);
    return bytes.size();
  }

  /// The last sheet also comes out for a host that sends it and leaves, as Gutenprint does.
  std::optional<PortStatus> port_status() override {
    engine_.catch_up();
    return std::nullopt;
  }

  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    engine_.catch_up();
    if (reply_.empty()) {
      environment_.clock().sleep(timeout, stop);
      return 0;
    }
    std::string& part = reply_.front();
    const std::size_t length = std::min(buffer.size(), part.size());
    std::copy_n(part.begin(), length, buffer.begin());
    if (part.erase(0, length).empty()) reply_.pop_front();
    return length;
  }

  [[nodiscard]] std::vector<Choice> faults() const override { return Engine::faults(); }

  /// An unread reply stays, for the next connection to find.
  void unplug() override {
    engine_.catch_up();
    if (!setup_.keeps_partial_job) forget_input();
  }

  void power_off() override {
    engine_.catch_up();
    engine_.power_off();
    forget_input();
    reply_.clear();
    last_was_matte_.reset();
  }

  void replay(ByteView job) override {
    replaying_ = true;
    take(job);
    if (!header_.empty() || incoming_.has_begun()) {
      environment_.violation("The file ends inside a job.");
    }
    forget_input();
    replaying_ = false;
  }

 private:
  void forget_input() {
    header_.clear();
    payload_ = {};
    missing_ = 0;
    lost_ = false;
    incoming_ = IncomingJob(setup_.machine);
  }

  void take(ByteView bytes) {
    while (!bytes.empty()) {
      if (header_.size() < header_length) {
        take_header_byte(static_cast<char>(bytes.front()));
        bytes = bytes.subspan(1);
      } else {
        const ByteView part = bytes.first(std::min(bytes.size(), missing_));
        payload_.insert(payload_.end(), part.begin(), part.end());
        missing_ -= part.size();
        bytes = bytes.subspan(part.size());
      }
      if (header_.size() == header_length && missing_ == 0) {
        const std::string command = command_name();
        header_.clear();
        obey(command, std::exchange(payload_, {}));
      }
    }
  }

  void take_header_byte(char byte) {
    if (header_.size() < command_start.size() && byte != command_start[header_.size()]) {
      if (!std::exchange(lost_, true)) environment_.violation("A command does not begin ESC P.");
      header_.clear();
      return;
    }
    header_ += byte;
    if (header_.size() < header_length) return;
    lost_ = false;
    const std::string_view field = std::string_view(header_).substr(24);
    const std::optional<int> length = trimmed(field).empty() ? 0 : digits_in(field);
    if (!length || *length > longest_payload) {
      environment_.violation(command_name() + " has a bad length field.");
      header_.clear();
      lost_ = true;
      return;
    }
    // Gutenprint leaves this command's length blank.
    missing_ = *length == 0 && command_name() == "CNTRL SET_SYS_TIME" ? 16 : *length;
    payload_.reserve(missing_);
  }

  /// "INFO MEDIA"
  [[nodiscard]] std::string command_name() const {
    const std::string_view header = header_;
    return plain_text(
        trimmed(fmt::format("{} {}", trimmed(header.substr(2, 6)), header.substr(8, 16))));
  }

  void obey(const std::string& command, Bytes payload) {
    const std::size_t length = payload.size();
    if (!incoming_.has_begun()) free_at_first_byte_ = engine_.free_buffers();
    if (incoming_.take(command, std::move(payload))) return;
    if (command == "CNTRL START" && length == 0) return start();
    if (command == "CNTRL CANCEL" && length == 0) return engine_.cancel();
    if (command == "CNTRL SET_SYS_TIME" && setup_.machine.kind == Kind::qw410) return;
    if (command == "MNT_WT STANDBY_TIME" && setup_.machine.sleeps() && length == 8) return;
    if (command.starts_with("FW_UPD") || command.starts_with("TBL_WT") ||
        command.starts_with("TBL_CL")) {
      return environment_.violation(command + " would rewrite the firmware or a table.");
    }
    const std::optional<std::string> text = answer(command, setup_, engine_);
    if (!text || length != 0) {
      return environment_.violation(fmt::format("The printer has no command {}.", command));
    }
    if (!reply_.empty()) environment_.violation(command + " comes while a reply is unread.");
    // A host that has lost a job's rest begins again with a query. A job that goes on after one
    // then lacks its first part.
    incoming_ = IncomingJob(setup_.machine);
    if (command == "STATUS") told_status_ = engine_.status();
    if (command == "INFO MEDIA") told_media_ = engine_.media_code();
    if (!replaying_) reply(command, *text);
  }

  void reply(const std::string& query, std::string text) {
    const bool unterminated = query == "INFO FVER" && setup_.machine.kind == Kind::rx1;
    if (!text.empty()) text += unterminated ? "\x01\x7F" : "\r";
    if (setup_.replies == Setup::Replies::padded) text.resize((text.size() + 7) / 8 * 8, ' ');
    std::string length = fmt::format("{:08}", text.size());
    if (engine_.fault() == "garbled-replies") length[3] = '?';
    if (engine_.fault() == "short-replies") text.resize(text.size() / 2);
    reply_.clear();
    if (setup_.replies == Setup::Replies::joined || text.empty()) {
      reply_.push_back(length + text);
    } else {
      reply_ = {length, text};
    }
  }

  void start() {
    IncomingJob incoming = std::exchange(incoming_, IncomingJob(setup_.machine));
    std::optional<Job> job = incoming.finish();
    if (!job) {
      environment_.violation(incoming.defect());
      return engine_.reject_data();
    }
    if (replaying_) {
      for (int copy = 0; copy < job->copies; ++copy) {
        deliver_sheets(*job, setup_.machine.head, setup_.draw, environment_);
      }
      return;
    }
    if (const std::string mistake = hosts_mistake(*job); !mistake.empty()) {
      environment_.violation(mistake);
    }
    last_was_matte_ = job->matte;
    engine_.catch_up();
    if (free_at_first_byte_ > 0) engine_.start(std::move(*job));
  }

  /// Why the host should not have sent a job that is sound in itself. Empty if it was right to.
  [[nodiscard]] std::string hosts_mistake(const Job& job) const {
    const int code = job.layout->code;
    const int buffers = last_was_matte_ == job.matte ? engine_.buffers_for(job) : 2;
    if (told_status_ >= 1000) return fmt::format("A job was sent during error {}.", told_status_);
    if (engine_.fault() == "update-mode") return "A job was sent in firmware-update mode.";
    if (free_at_first_byte_ < buffers) return "A job was sent without enough free buffers.";
    const int media = told_media_.value_or(engine_.roll().code);
    if (!job.layout->prints_on(media)) {
      return fmt::format("Size code {} does not fit media {}.", code, media);
    }
    if (job.rewind && !is_half_panel(code, media)) {
      return fmt::format("Size code {} cannot be rewound on media {}.", code, media);
    }
    if (job.matte && setup_.sticker) return "Sticker paper takes only gloss.";
    return {};
  }

  Setup setup_;
  Environment& environment_;
  UsbTiming timing_;
  Engine engine_;

  std::string header_;
  Bytes payload_;
  std::size_t missing_ = 0;  ///< Of the payload.
  bool lost_ = false;        ///< It is skipping bytes until a command begins.
  bool replaying_ = false;
  IncomingJob incoming_;
  std::deque<std::string> reply_;  ///< Each part takes a read of its own.

  int told_status_ = 0;
  std::optional<int> told_media_;
  int free_at_first_byte_ = 2;
  std::optional<bool> last_was_matte_;
};

}  // namespace
}  // namespace ribbon::simulators::dnp

namespace ribbon::simulators {

std::unique_ptr<Simulator> make_dnp(std::string_view driver_name, const Settings& settings,
                                    Environment& environment) {
  std::optional<dnp::Machine> machine = dnp::machine_for(driver_name);
  if (!machine) return nullptr;
  return std::make_unique<dnp::Printer>(dnp::Setup(std::move(*machine), settings), environment);
}

}  // namespace ribbon::simulators
