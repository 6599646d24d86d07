// The printer as its port shows it: when it takes data, and what its status lines say.

#include "simulators/compuprint/compuprint.h"

#include <algorithm>
#include <deque>

#include "simulators/compuprint/interpreter.h"

namespace ribbon::simulators {
namespace compuprint {
namespace {

struct Fault {
  const char* keyword;
  const char* label;
  PortStatus lines;
};

// Three lines cannot tell a jam from a stuck ribbon, nor an open cover from the On Line key.
constexpr std::array known_faults{
    Fault{"paper-out", "Out of paper", {.paper_out = true, .selected = false, .fault = true}},
    Fault{"ribbon-out", "Ribbon stuck", {.fault = true}},
    Fault{"jam", "Paper jam", {.fault = true}},
    Fault{"cover-open", "Cover open", {.selected = false, .fault = true}},
    Fault{"offline", "Off line", {.selected = false, .fault = true}},
};

/// It obeys no byte while it is moving or has a fault. Once its buffer is full it takes none until
/// half of that is free again.
class Compuprint final : public Simulator {
 public:
  Compuprint(const Setup& setup, Settings settings, Environment& environment)
      : setup_(setup),
        settings_(std::move(settings)),
        environment_(environment),
        mechanism_(setup_, environment) {
    switch_on();
  }

  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    if (!wait_until_ready(timeout, stop)) return 0;
    // Time passes in larger steps than one line or one byte takes at a high speed setting, so a
    // little of the wait is carried over.
    const TimePoint now = environment_.clock().now();
    if (buffer_.empty()) busy_until_ = std::max(busy_until_, now - std::chrono::milliseconds(2));
    line_free_ = std::max(line_free_, now - burst);
    std::size_t taken = 0;
    for (; taken < bytes.size() && has_room(now) && line_free_ <= now; ++taken) {
      buffer_.push_back(bytes[taken]);
      if (setup_.baud > 0) line_free_ += settings_.scaled(Duration(ten_bits) / setup_.baud);
      obey_until(now);
      full_ = full_ || (setup_.buffer > 0 && std::ssize(buffer_) >= setup_.buffer);
    }
    return taken;
  }

  std::size_t read_some(std::span<std::uint8_t> /*buffer*/, Duration timeout,
                        const std::stop_token& stop) override {
    environment_.clock().sleep(timeout, stop);
    return 0;
  }

  std::optional<PortStatus> port_status() override {
    catch_up();
    if (!setup_.status_lines) return std::nullopt;
    return lines_of_fault().value_or(PortStatus{});
  }

  [[nodiscard]] std::vector<Choice> faults() const override {
    std::vector<Choice> choices;
    choices.reserve(known_faults.size());
    for (const Fault& fault : known_faults) choices.push_back({fault.keyword, fault.label});
    return choices;
  }

  // The printer cannot tell, and stays in the middle of any command.
  void unplug() override {
    if (!mechanism_.form_is_blank()) environment_.count("forms-cut-off", 1);
  }

  void power_off() override {
    catch_up();
    buffer_.clear();
    full_ = false;
    mechanism_.drop_dots_after(0);
    if (!setup_.keeps_top_of_form) {
      mechanism_.set_top_of_form();
      mechanism_.set_form_length(setup_.default_form_length);
    }
    switch_on();
  }

  void replay(ByteView job) override {
    for (const std::uint8_t byte : job) interpreter_->take(byte);
    interpreter_->finish();
    mechanism_.take_time();
  }

 private:
  static constexpr std::chrono::seconds ten_bits{10};
  static constexpr Duration burst = std::chrono::milliseconds(20);

  void switch_on() {
    const Machine machine{setup_, environment_, mechanism_, font_};
    interpreter_ = setup_.emulation == Emulation::oki ? make_oki_interpreter(machine)
                                                      : make_escp_interpreter(machine);
    busy_until_ = {};
  }

  std::optional<PortStatus> lines_of_fault() {
    const std::string now = environment_.fault();
    for (const Fault& fault : known_faults) {
      if (now == fault.keyword) return fault.lines;
    }
    return std::nullopt;
  }

  void obey_until(TimePoint now) {
    while (!buffer_.empty() && busy_until_ <= now) {
      const std::uint8_t byte = buffer_.front();
      buffer_.pop_front();
      interpreter_->take(byte);
      busy_until_ += settings_.scaled(mechanism_.take_time());
    }
    full_ = full_ && std::ssize(buffer_) > setup_.buffer / 2;
  }

  void catch_up() {
    if (buffer_.empty()) return;
    const TimePoint now = environment_.clock().now();
    if (lines_of_fault()) {
      busy_until_ = std::max(busy_until_, now);
    } else {
      obey_until(now);
    }
  }

  [[nodiscard]] bool has_room(TimePoint now) const {
    return setup_.buffer > 0 ? !full_ : busy_until_ <= now;
  }

  bool wait_until_ready(Duration timeout, const std::stop_token& stop) {
    constexpr Duration fault_check = std::chrono::milliseconds(50);
    Clock& clock = environment_.clock();
    const TimePoint deadline = clock.now() + timeout;
    while (true) {
      catch_up();
      const TimePoint now = clock.now();
      TimePoint ready = has_room(now) ? now : busy_until_;
      if (line_free_ > now) ready = std::max(ready, line_free_ + burst / 2);
      if (lines_of_fault()) ready = now + fault_check;
      if (ready <= now) return true;
      if (now >= deadline || !clock.sleep(std::min(ready, deadline) - now, stop)) return false;
    }
  }

  Setup setup_;
  Settings settings_;
  Environment& environment_;
  Mechanism mechanism_;
  Font font_;
  std::unique_ptr<Interpreter> interpreter_;
  std::deque<std::uint8_t> buffer_;
  bool full_ = false;
  TimePoint busy_until_;
  TimePoint line_free_;
};

}  // namespace
}  // namespace compuprint

std::unique_ptr<Simulator> make_compuprint(std::string_view driver_name, const Settings& settings,
                                           Environment& environment) {
  const auto setup = compuprint::read_setup(driver_name, settings);
  if (!setup) return nullptr;
  return std::make_unique<compuprint::Compuprint>(*setup, settings, environment);
}

}  // namespace ribbon::simulators
