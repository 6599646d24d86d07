#include "simulators/selphy/selphy.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "simulators/common/usb_timing.h"
#include "simulators/selphy/faults.h"
#include "simulators/selphy/frames.h"
#include "simulators/selphy/job_reader.h"
#include "simulators/selphy/quirks.h"

namespace ribbon::simulators {
namespace selphy {
namespace {

/// A read after this long without one gives an old status.
constexpr std::chrono::milliseconds stale_after{500};
/// A host that has been silent for this long misses the in-between states.
constexpr std::chrono::seconds unattended_after{2};

class Printer final : public Simulator {
 public:
  Printer(const Machine& machine, const Settings& settings, Quirks quirks, Environment& environment)
      : machine_(machine),
        settings_(settings),
        quirks_(quirks),
        environment_(environment),
        timing_(settings, environment),
        stock_(machine.stock_named(settings.media)),
        shown_stock_(stock_),
        reader_(machine),
        old_frame_(frame()) {}

  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    catch_up();
    if (bytes.empty()) return 0;
    if (blocks(bytes)) {
      const Duration feeding_left = locked_ ? timeout : stage_end() - now();
      const bool will_end = feeding_left > Duration::zero() && fault_ != Fault::stall;
      environment_.clock().sleep(will_end ? std::min(timeout, feeding_left) : timeout, stop);
      catch_up();
      if (blocks(bytes)) return 0;
    }
    const TimePoint began = now();
    hear_host();
    try {
      receive(bytes);
    } catch (const Breach& breach) {
      environment_.violation(breach.what());
      locked_ = true;
    }
    read_since_write_ = false;
    if (!locked_) old_frame_ = frame();
    timing_.carry(bytes.size(), began, stop);
    if (!waits_for_host()) timing_.go_on();
    return bytes.size();
  }

  std::size_t read_some(std::span<std::uint8_t> buffer, Duration /*timeout*/,
                        const std::stop_token& /*stop*/) override {
    const StatusFrame reply = next_reply();
    const std::size_t size = std::min(buffer.size(), reply.size());
    std::copy_n(reply.begin(), size, buffer.begin());
    return size;
  }

  /// There are no status lines, but a port may call this to let time pass.
  std::optional<PortStatus> port_status() override {
    if (unattended()) catch_up();
    return std::nullopt;
  }

  [[nodiscard]] std::vector<Choice> faults() const override { return fault_choices(machine_.kind); }

  void unplug() override {
    unplugged_ = greets_ = true;
    read_at_.reset();
    catch_up();
    timing_.forget();
  }

  void power_off() override {
    if (unattended()) advance();
    drop_job();
    locked_ = false;
    unplug();
    old_frame_ = frame();
  }

  void replay(ByteView job) override {
    try {
      if (job.empty()) throw Breach("The job is empty.");
      JobReader reader(machine_);
      while (!job.empty()) {
        if (reader.take(job) == JobReader::Event::last_plane)
          environment_.deliver(reader.develop());
      }
      reader.expect_end();
    } catch (const Breach& breach) {
      environment_.violation(breach.what());
    }
  }

 private:
  using Role = Stage::Role;

  [[nodiscard]] TimePoint now() const { return environment_.clock().now(); }
  [[nodiscard]] bool streams() const { return machine_.kind == Kind::stream; }
  [[nodiscard]] bool busy() const { return position_ < stages_.size(); }
  [[nodiscard]] const Stage& stage() const { return stages_[position_]; }
  [[nodiscard]] bool in(Role role) const { return busy() && stage().role == role; }
  [[nodiscard]] bool sheet_inside() const { return busy() && stage().role < Role::done; }
  /// No sheet has been picked up yet.
  [[nodiscard]] bool picking() const { return in(Role::feed) || (busy() && position_ == 0); }
  [[nodiscard]] bool waits_for_host() const {
    return !busy() || in(Role::want) ||
           (in(Role::done) && (streams() || machine_.waits_for_footer()));
  }
  [[nodiscard]] TimePoint stage_end() const { return entered_at_ + settings_.scaled(stage().time); }
  [[nodiscard]] bool unattended() const {
    return unplugged_ || now() - heard_at_ >= unattended_after;
  }
  [[nodiscard]] Symptom symptom(Fault fault) const { return symptom_of(machine_.kind, fault); }

  /// The CP-10 shows "wants yellow" while it feeds, and holds the data back until it has fed.
  [[nodiscard]] bool blocks(ByteView bytes) const {
    return locked_ || (machine_.kind == Kind::cp10 && in(Role::feed) && error_ == 0 &&
                       !JobReader::is_reset(bytes));
  }

  [[nodiscard]] Stock loaded(bool ribbon) const {
    const bool wrong = fault_ == Fault::wrong_media || (ribbon && fault_ == Fault::wrong_ribbon);
    if (!wrong) return stock_;
    return stock_ == Stock::p ? Stock::l : Stock::p;
  }

  [[nodiscard]] StatusFrame frame() const {
    Condition condition{busy() ? &stage() : nullptr,  error_, loaded(false), loaded(true),
                        fault_ == Fault::battery_low, whim_};
    const Fault shown = handling_reads_ > 0 ? handling_ : fault_;
    if (!busy() && symptom(shown).while_idle) condition.error = symptom(shown).code;
    if (shown == Fault::no_tray) condition.tray.reset();
    if (shown == Fault::cover_open && !machine_.has_cassette()) condition.ribbon.reset();
    if (!busy() || in(Role::done)) quirks_.distort_idle(condition);
    return frame_of(machine_, condition);
  }

  StatusFrame next_reply() {
    read_since_write_ = true;
    if (std::exchange(greets_, false) && streams()) {
      // The greeting takes the place of the old status, unless that is of a sheet.
      if (old_frame_[0] == 1) read_at_ = now();
      return greeting;
    }
    const bool paused = !read_at_ || now() - *read_at_ >= stale_after;
    // A host that reads only once a second must still get fresh readings.
    gave_old_frame_ = paused && (!gave_old_frame_ || !read_at_);
    read_at_ = now();
    if (gave_old_frame_ || locked_) return old_frame_;

    catch_up();
    hear_host();
    stage_read_ = true;
    shown_stock_ = loaded(true);
    old_frame_ = frame();
    if (handling_reads_ > 0) --handling_reads_;
    return old_frame_;
  }

  void hear_host() {
    unplugged_ = false;
    heard_at_ = now();
  }

  void catch_up() {
    note_fault(fault_named(machine_.kind, environment_.fault()));
    advance();
    if (locked_ || !sheet_inside()) return;
    const std::uint16_t code = error_now();
    if (error_ == 0) {
      halt(code);
    } else if (may_resume_ && code == 0 && handling_reads_ == 0) {
      error_ = 0;
      environment_.count("feeds", 1);
      enter(position_, now());
      advance();
    }
  }

  void note_fault(Fault fault) {
    if (fault != Fault::none) timing_.forget();
    if (fault != fault_) {
      // Nobody cures a fault that the printer has not run into, and with the cable out nobody sees.
      const bool cured = std::exchange(fault_met_, false) && fault == Fault::none && !unplugged_;
      handling_ = cured ? handling_of(machine_.kind, fault_) : Fault::none;
      handling_reads_ = handling_ == Fault::none ? 0 : 2;
    }
    fault_ = fault;
  }

  void halt(std::uint16_t code) {
    // An empty tray is found by trying it.
    const bool no_sheet = fault_ == Fault::paper_out || fault_ == Fault::misfeed;
    finds_no_sheet_ = code != 0 && no_sheet && in(Role::feed);
    if (code == 0 || (finds_no_sheet_ && now() < stage_end())) return;
    error_ = code;
    finds_no_sheet_ = false;
    fault_met_ = true;
    may_resume_ = quirks_.resumes && picking() && fault_ != Fault::jam;
  }

  /// The error that would halt the sheet where it is now, or 0.
  [[nodiscard]] std::uint16_t error_now() const {
    if (fault_ == Fault::jam || fault_ == Fault::cover_open) return symptom(fault_).code;
    if (fault_ == Fault::ribbon_snag && in(Role::print)) return symptom(fault_).code;
    if (!picking()) return 0;
    if (loaded(false) != reader_.stock()) return symptom(Fault::wrong_media).code;
    if (loaded(true) != reader_.stock()) return symptom(Fault::wrong_ribbon).code;
    const bool harmless = fault_ == Fault::wrong_media || fault_ == Fault::ribbon_snag;
    return harmless ? 0 : symptom(fault_).code;
  }

  /// Moves through every stage that is over by now.
  void advance() {
    while (busy() && error_ == 0 && !locked_ && fault_ != Fault::stall && stage_is_over()) {
      const bool waited_for_host =
          in(Role::want) || (in(Role::done) && machine_.waits_for_footer());
      const bool stood = waits_for_host();
      enter(position_ + 1, waited_for_host ? now() : stage_end());
      if (!stood && waits_for_host() && settings_.speed > 0) timing_.stand_from(entered_at_);
      if (in(Role::done)) deliver();
    }
  }

  void deliver() {
    const TimePoint began = now();
    environment_.deliver(reader_.develop());
    Duration moving{};
    for (const Stage& one : stages_) moving += settings_.scaled(one.time);
    if (settings_.speed > 0) {
      environment_.count("printing-seconds", std::chrono::duration<double>(moving).count());
    }
    timing_.excuse(began);
  }

  [[nodiscard]] bool stage_is_over() const {
    if (in(Role::want)) return reader_.planes_received() >= stage().planes;
    if (in(Role::done) && machine_.waits_for_footer()) return !reader_.footer_expected();
    if (finds_no_sheet_ || (in(Role::print) && fault_ == Fault::ribbon_snag)) return false;
    return now() >= stage_end() && (stage_read_ || !must_be_read());
  }

  /// With no timing each state lasts for one read, or a host would meet none of them. With timing
  /// that goes only for "done", or for the overcoat where that is the last sign of the sheet.
  [[nodiscard]] bool must_be_read() const {
    if (in(Role::done) && !streams()) return !unplugged_;
    if (unattended() || (machine_.kind == Kind::cp10 && in(Role::feed))) return false;
    return settings_.speed <= 0 || (streams() && position_ + 2 >= stages_.size());
  }

  void enter(std::size_t position, TimePoint time) {
    position_ = position;
    entered_at_ = time;
    stage_read_ = false;
  }

  void drop_job() {
    reader_ = JobReader(machine_);
    stages_.clear();
    error_ = 0;
    finds_no_sheet_ = false;
  }

  void reset() {
    environment_.count("resets", 1);
    drop_job();
  }

  void receive(ByteView bytes) {
    // In the middle of a plane, a reset is told from picture data by coming as a transfer of its
    // own after a status read.
    if (reader_.in_mid_transfer() && read_since_write_) {
      if (JobReader::is_reset(bytes)) return reset();
      throw Breach("The status was read in the middle of a plane.");
    }
    while (!bytes.empty()) {
      switch (reader_.take(bytes)) {
        case JobReader::Event::init:
          start_sheet();
          break;
        case JobReader::Event::plane_header:
          expect_plane_wanted();
          break;
        case JobReader::Event::footer:
          if (sheet_inside()) throw Breach("The footer came before the sheet was done.");
          break;
        case JobReader::Event::reset:
          reset();
          break;
        case JobReader::Event::last_plane:
        case JobReader::Event::none:
          break;
      }
      advance();
    }
  }

  void start_sheet() {
    if (busy() && !(streams() && in(Role::done))) {
      throw Breach("A job began before the printer was idle.");
    }
    // These three have an error code for it. A host is not to blame for a change since it looked.
    const bool forgiving = streams() || machine_.kind == Kind::es3 || machine_.kind == Kind::cp790;
    if (!forgiving && reader_.stock() != shown_stock_ && reader_.stock() != loaded(true)) {
      throw Breach("The page code is not that of the media loaded.");
    }
    stages_ = stages_of(machine_, reader_.black_and_white());
    enter(0, now());
    ++whim_;
    handling_reads_ = 0;
    environment_.count("feeds", 1);
    halt(error_now());
  }

  void expect_plane_wanted() const {
    const int plane = reader_.planes_received() + 1;
    if (in(Role::want) && stage().planes == plane) return;
    if (machine_.kind == Kind::cp10 && in(Role::feed) && plane == 1) return;
    throw Breach(fmt::format("Plane {} came before the printer asked for it.", plane));
  }

  const Machine& machine_;
  const Settings settings_;
  const Quirks quirks_;
  Environment& environment_;
  UsbTiming timing_;
  const Stock stock_;
  Stock shown_stock_;  ///< As the host last saw it.
  JobReader reader_;

  std::vector<Stage> stages_;
  std::size_t position_ = 0;
  TimePoint entered_at_;
  bool stage_read_ = false;
  unsigned whim_ = 0;

  Fault fault_ = Fault::none;
  bool fault_met_ = false;  ///< It has halted a sheet.
  Fault handling_ = Fault::none;
  int handling_reads_ = 0;       ///< How many more statuses show `handling_`.
  bool finds_no_sheet_ = false;  ///< The feed is running, and will fail.
  std::uint16_t error_ = 0;      ///< Of a job; held until a reset.
  bool may_resume_ = false;      ///< The error will instead end with its cause.
  bool locked_ = false;          ///< By a violation, until the power is cut.

  bool unplugged_ = false;
  bool greets_ = true;
  bool read_since_write_ = false;
  bool gave_old_frame_ = false;
  TimePoint heard_at_;
  std::optional<TimePoint> read_at_;
  StatusFrame old_frame_;  ///< The status when the host last had the printer's attention.
};

}  // namespace
}  // namespace selphy

std::unique_ptr<Simulator> make_selphy(std::string_view driver_name, const Settings& settings,
                                       Environment& environment) {
  const selphy::Machine* machine = selphy::find_machine(driver_name);
  if (machine == nullptr) return nullptr;
  return std::make_unique<selphy::Printer>(
      *machine, settings, selphy::Quirks::from(*machine, settings.others), environment);
}

}  // namespace ribbon::simulators
