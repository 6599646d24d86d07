#include "simulators/selphy/selphy.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "simulators/selphy/faults.h"
#include "simulators/selphy/frames.h"
#include "simulators/selphy/job_reader.h"

namespace ribbon::simulators {
namespace selphy {
namespace {

/// A read after this long without one gives an old status.
constexpr std::chrono::milliseconds stale_after{500};
/// A host that has been silent for this long misses the in-between states.
constexpr std::chrono::seconds unattended_after{2};

class Printer final : public Simulator {
 public:
  Printer(const Machine& machine, const Settings& settings, bool resumes, Surroundings& room)
      : machine_(machine),
        settings_(settings),
        resumes_(resumes),
        room_(room),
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
      room_.clock().sleep(will_end ? std::min(timeout, feeding_left) : timeout, stop);
      catch_up();
      if (blocks(bytes)) return 0;
    }
    hear_host();
    try {
      receive(bytes);
    } catch (const Breach& breach) {
      room_.violation(breach.what());
      locked_ = true;
    }
    read_since_write_ = false;
    if (!locked_) old_frame_ = frame();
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
    advance();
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
        if (reader.take(job) == JobReader::Event::last_plane) room_.deliver(reader.develop());
      }
      reader.expect_end();
    } catch (const Breach& breach) {
      room_.violation(breach.what());
    }
  }

 private:
  using Role = Stage::Role;

  [[nodiscard]] TimePoint now() const { return room_.clock().now(); }
  [[nodiscard]] bool streams() const { return machine_.kind == Kind::stream; }
  [[nodiscard]] bool busy() const { return position_ < stages_.size(); }
  [[nodiscard]] const Stage& stage() const { return stages_[position_]; }
  [[nodiscard]] bool in(Role role) const { return busy() && stage().role == role; }
  [[nodiscard]] bool sheet_inside() const { return busy() && stage().role < Role::done; }
  /// No sheet has been picked up yet.
  [[nodiscard]] bool picking() const { return in(Role::feed) || (busy() && position_ == 0); }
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
    if (!busy() && symptom(fault_).while_idle) condition.error = symptom(fault_).code;
    if (fault_ == Fault::no_tray) condition.tray.reset();
    if (fault_ == Fault::cover_open && !machine_.has_cassette()) condition.ribbon.reset();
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
    return old_frame_ = frame();
  }

  void hear_host() {
    unplugged_ = false;
    heard_at_ = now();
  }

  void catch_up() {
    fault_ = fault_named(machine_.kind, room_.fault());
    advance();
    if (locked_ || !sheet_inside()) return;
    const std::uint16_t code = error_now();
    if (error_ == 0) {
      error_ = code;
      may_resume_ = resumes_ && picking() && fault_ != Fault::jam;
    } else if (may_resume_ && code == 0) {
      error_ = 0;
      enter(position_, now());
    }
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
      enter(position_ + 1, waited_for_host ? now() : stage_end());
      if (in(Role::done)) room_.deliver(reader_.develop());
    }
  }

  [[nodiscard]] bool stage_is_over() const {
    if (in(Role::want)) return reader_.planes_received() >= stage().planes;
    if (in(Role::done) && machine_.waits_for_footer()) return !reader_.footer_expected();
    if (in(Role::print) && fault_ == Fault::ribbon_snag) return false;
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
  }

  void receive(ByteView bytes) {
    // In the middle of a plane, a reset is told from picture data by coming as a transfer of its
    // own after a status read.
    if (reader_.in_mid_transfer() && read_since_write_ && JobReader::is_reset(bytes)) {
      return drop_job();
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
          drop_job();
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
    stages_ = stages_of(machine_.kind, reader_.black_and_white());
    enter(0, now());
    ++whim_;
    error_ = error_now();
    may_resume_ = resumes_ && fault_ != Fault::jam;
  }

  void expect_plane_wanted() const {
    const int plane = reader_.planes_received() + 1;
    if (in(Role::want) && stage().planes == plane) return;
    if (machine_.kind == Kind::cp10 && in(Role::feed) && plane == 1) return;
    throw Breach(fmt::format("Plane {} came before the printer asked for it.", plane));
  }

  const Machine& machine_;
  const Settings settings_;
  const bool resumes_;
  Surroundings& room_;
  const Stock stock_;
  Stock shown_stock_;  ///< As the host last saw it.
  JobReader reader_;

  std::vector<Stage> stages_;
  std::size_t position_ = 0;
  TimePoint entered_at_;
  bool stage_read_ = false;
  unsigned whim_ = 0;

  Fault fault_ = Fault::none;
  std::uint16_t error_ = 0;  ///< Of a job; held until a reset.
  bool may_resume_ = false;  ///< The error will instead end with its cause.
  bool locked_ = false;      ///< By a violation, until the power is cut.

  bool unplugged_ = false;
  bool greets_ = true;
  bool read_since_write_ = false;
  bool gave_old_frame_ = false;
  TimePoint heard_at_;
  std::optional<TimePoint> read_at_;
  StatusFrame old_frame_;  ///< The status when the host last had the printer's attention.
};

/// Whether a printer that could not feed goes on by itself once it can.
bool resumes_after_refill(const Machine& machine, const Options& settings) {
  bool resumes = machine.kind == Kind::stream;
  for (const auto& [name, value] : settings) {
    if (name != "refill" || machine.kind != Kind::stream) {
      throw OptionError(fmt::format("The simulated SELPHY {} has no setting \"{}\": remove it.",
                                    machine.name, name));
    }
    if (value != "resume" && value != "reset") {
      throw OptionError(fmt::format("refill={} is not known: use resume or reset.", value));
    }
    resumes = value == "resume";
  }
  return resumes;
}

}  // namespace
}  // namespace selphy

std::unique_ptr<Simulator> make_selphy(std::string_view driver_name, const Settings& settings,
                                       Surroundings& surroundings) {
  const selphy::Machine* machine = selphy::find_machine(driver_name);
  if (machine == nullptr) return nullptr;
  return std::make_unique<selphy::Printer>(
      *machine, settings, selphy::resumes_after_refill(*machine, settings.others), surroundings);
}

}  // namespace ribbon::simulators
