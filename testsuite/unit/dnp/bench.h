#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <map>

#include "core/error.h"
#include "drivers/dnp/dnp.h"
#include "drivers/dnp/print_mode.h"
#include "simulators/dnp/dnp.h"
#include "testsuite/unit/support/manual_clock.h"
#include "testsuite/unit/support/test_feed.h"

namespace ribbon::dnp {

using namespace std::chrono_literals;

inline constexpr const char* size_4x6 = "na_index-4x6_4x6in";
inline constexpr const char* size_6x8 = "na_index-4x6-ext_6x8in";

inline const Driver& driver_named(std::string_view name) {
  static const Drivers all = drivers();
  for (const auto& driver : all) {
    if (driver->model().driver_name == name) return *driver;
  }
  throw std::invalid_argument(std::string(name));
}

inline Ticket ticket_for(const Driver& driver, std::string_view media = {}) {
  Ticket ticket = testing::default_ticket(driver.model());
  for (const Medium& medium : driver.model().media) {
    if (medium.name == media) ticket.medium = medium;
  }
  ticket.trim = ticket.medium.strip;
  return ticket;
}

/// A page with a band of that shade across its middle. Pages are large, so they are used again.
inline std::shared_ptr<const Page> page_with_shade(PixelSize size, int shade) {
  static std::vector<std::shared_ptr<Page>> pages;
  auto spare = std::find_if(pages.begin(), pages.end(), [&](const auto& page) {
    return page.use_count() == 1 && std::get<Image>(*page).size() == size;
  });
  if (spare == pages.end()) spare = pages.insert(spare, std::make_shared<Page>(Image(size, 3)));
  for (int y = size.height / 2 - 2; y < size.height / 2 + 2; ++y) {
    std::memset(std::get<Image>(**spare).row(0, y).data(), shade, size.width);
  }
  return *spare;
}

/// Keeps only the shade of each sheet, which is its number.
struct Tray final : simulators::Environment {
  testing::ManualClock time;
  std::string current_fault;
  std::vector<int> shades;
  std::vector<std::string> violations;
  std::map<std::string, double, std::less<>> figures;

  Clock& clock() override { return time; }
  std::string fault() override { return current_fault; }
  void deliver(const Image& sheet) override { shades.push_back(sheet.plane(0)[0]); }
  void violation(std::string_view what) override { violations.emplace_back(what); }
  void count(std::string_view figure, double amount) override {
    figures[std::string(figure)] += amount;
  }
};

struct MemoryNotes final : NoteStore {
  std::optional<std::string> text;

  [[nodiscard]] std::optional<std::string> read() const override { return text; }
  void write(std::string_view fresh, Survive /*survive*/) override { text = fresh; }
  bool erase(Survive /*survive*/) override {
    text.reset();
    return true;
  }
};

/// Thrown from the clock, to end the server as kill -9 does.
struct Killed {};

/// A simulated printer, its cable, and a queue of jobs that it is given one after another.
class Bench : private Transport {
 public:
  struct Job final : SheetFeed {
    Bench& bench;
    Ticket job_ticket;
    std::uint64_t key;
    std::vector<int> shades;
    int done = 0;
    std::optional<StopCause> stop;
    std::string error;
    int bad_sheet = -1;

    Job(Bench& owner, Ticket ticket, std::uint64_t id)
        : bench(owner), job_ticket(std::move(ticket)), key(id) {}
    [[nodiscard]] bool is_due() const { return remaining() > 0 && !stop && error.empty(); }

    [[nodiscard]] const Ticket& ticket() const override { return job_ticket; }
    [[nodiscard]] std::uint64_t job_key() const override { return key; }
    [[nodiscard]] int remaining() const override { return static_cast<int>(shades.size()) - done; }
    std::shared_ptr<const Page> peek(int ahead) override {
      if (done + ahead == bad_sheet) throw DocumentError("The page is damaged.");
      return page_with_shade(bench.driver.canvas(job_ticket).size, shades.at(done + ahead));
    }
    [[nodiscard]] std::string sheet_name(int ahead) const override {
      return "sheet " + std::to_string(shades.at(done + ahead));
    }
    void printed(int count) override {
      done += count;
      // No sheet may be credited before it is out, unless the user is told of the doubt.
      const std::vector<int>& out = bench.tray.shades;
      for (int sheet = done - count; sheet < done; ++sheet) {
        if (std::count(out.begin(), out.end(), shades.at(sheet)) == 0) {
          bench.credited_unseen.push_back(shades.at(sheet));
        }
      }
    }
    void report(const Status& status) override { bench.hear(status); }
    [[nodiscard]] bool stop_requested() const override { return stop.has_value(); }
    [[nodiscard]] StopCause stop_cause() const override { return stop.value_or(StopCause::cancel); }
    bool take_retry_request() override { return std::exchange(bench.try_now, false); }
    SheetFeed* following(int place, const std::function<bool(const Ticket&)>& fits) override {
      std::vector<Job*>& taken = bench.claimed_;
      if (place < std::ssize(taken)) return taken[place];
      for (Job& job : bench.jobs) {
        if (!job.is_due() || std::count(taken.begin(), taken.end(), &job) > 0) continue;
        return fits(job.job_ticket) ? taken.emplace_back(&job) : nullptr;
      }
      return nullptr;
    }
  };

  explicit Bench(std::string_view model, Options settings = {}, std::string media = {})
      : driver(driver_named(model)) {
    settings["draw"] = "false";
    printer = simulators::make_dnp(model, {.media = std::move(media), .others = settings}, tray);
    restart();
  }
  ~Bench() override { EXPECT_THAT(tray.violations, ::testing::IsEmpty()); }

  /// Its sheets are numbered on from the last job's, from 1.
  Job& add(int sheets = 1, std::string_view media = {}) {
    Job& job = jobs.emplace_back(*this, ticket_for(driver, media), jobs.size() + 1);
    for (; sheets > 0; --sheets) job.shades.push_back(++sheets_added_);
    return job;
  }

  void restart() {
    conversation = driver.make_conversation();
    conversation->keep_notes_in(notes);
    conversation->on_late_sheets(
        [this](std::uint64_t key, int count) { jobs.at(key - 1).printed(count); });
  }

  /// Runs the queue until no job is due, reconnecting and restarting as need be.
  void print() {
    const TimePoint deadline = tray.time.now() + 2h;
    tray.time.after(2h, [] { throw std::runtime_error("The jobs take for ever."); });
    while (tray.time.now() < deadline) {
      const auto due = std::find_if(jobs.begin(), jobs.end(), std::mem_fn(&Job::is_due));
      if (due == jobs.end()) return;
      claimed_ = {&*due};
      try {
        conversation->print(link, *due);
      } catch (const TransportError& error) {
        hear({.reasons = {Reason::offline}, .blocked = true, .message = error.what()});
        tray.time.sleep(300ms, {});
      } catch (const Error& error) {
        due->error = error.what();
      } catch (const Killed&) {
        printer->unplug();
        tray.time.sleep(downtime, {});
        restart();
      }
    }
  }

  Status poll() {
    tray.time.sleep(800ms, {});
    Status status = conversation->poll(link);
    hear(status);
    return status;
  }
  void poll_for(Duration time) {
    for (const TimePoint end = tray.time.now() + time; tray.time.now() < end;) poll();
  }

  void at(Duration delay, std::function<void()> action) {
    tray.time.after(delay, std::move(action));
  }
  /// Any of the simulator's faults, "unplugged" or "power-off".
  void fault(Duration delay, const std::string& name, Duration length) {
    at(delay, [this, name] {
      tray.current_fault = name;
      if (name == "power-off") printer->power_off();
      if (name == "unplugged") printer->unplug();
    });
    at(delay + length, [this] { tray.current_fault.clear(); });
  }

  [[nodiscard]] std::vector<int> all_sheets() const {
    std::vector<int> numbers;
    for (int number = 1; number <= sheets_added_; ++number) numbers.push_back(number);
    return numbers;
  }
  [[nodiscard]] bool was_told(std::string_view words) const {
    return std::any_of(messages.begin(), messages.end(), [&](const std::string& message) {
      return message.find(words) != std::string::npos;
    });
  }

  const Driver& driver;
  Tray tray;
  std::unique_ptr<simulators::Simulator> printer;
  MemoryNotes notes;
  std::unique_ptr<Conversation> conversation;
  Link link{*this, tray.time, {}};
  std::deque<Job> jobs;
  bool try_now = false;
  Duration downtime = 5s;

  std::vector<std::string> messages;  ///< Each status's reasons and message, without repeats.
  std::vector<int> credited_unseen;
  std::vector<int> size_codes;  ///< Of the jobs that were sent.
  std::size_t bytes_written = 0;
  std::function<void()> on_write;

 private:
  void hear(const Status& status) {
    std::string message;
    for (const Reason reason : status.reasons) message.append(keyword(reason)).append(": ");
    message += status.message;
    if (!message.empty() && (messages.empty() || messages.back() != message)) {
      messages.push_back(message);
    }
  }

  simulators::Simulator& reach() {
    if (tray.current_fault == "unplugged" || tray.current_fault == "power-off") {
      throw TransportError("The printer is not connected.");
    }
    return *printer;
  }
  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    if (on_write) on_write();
    const std::size_t taken = reach().write_some(bytes, timeout, stop);
    bytes_written += taken;
    const std::string start(bytes.begin(),
                            bytes.begin() + std::min<std::ptrdiff_t>(400, std::ssize(bytes)));
    if (const std::size_t found = start.find("MULTICUT"); found != std::string::npos) {
      size_codes.push_back(std::stoi(start.substr(found + 24, 8)));
    }
    return taken;
  }
  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    return reach().read_some(buffer, timeout, stop);
  }

  int sheets_added_ = 0;
  std::vector<Job*> claimed_;
};

/// RIBBON_ROUNDS=N runs these tests at full length, and the random ones N times. Otherwise 0.
inline int long_rounds() {
  const char* const given = std::getenv("RIBBON_ROUNDS");
  return given != nullptr ? std::stoi(given) : 0;
}

/// Settings of what is not known about the real printers: at full length every combination, and
/// otherwise every fifth, among which each value occurs.
inline std::vector<Options> all_unknowns() {
  std::vector<Options> all;
  int combination = 0;
  for (const char* after_error : {"resume", "drop-one", "drop-all"}) {
    for (const char* counter_steps : {"start", "end"}) {
      for (const char* buffer_frees : {"start", "middle", "end"}) {
        for (const char* counts : {"prints", "panels"}) {
          if (combination++ % 5 != 0 && long_rounds() == 0) continue;
          all.push_back({{"after-error", after_error},
                         {"counter-steps", counter_steps},
                         {"buffer-frees", buffer_frees},
                         {"counts", counts}});
        }
      }
    }
  }
  return all;
}

inline std::string spelled(const Options& settings) {
  std::string text;
  for (const auto& [name, value] : settings) text.append(name).append("=").append(value) += ' ';
  return text;
}

}  // namespace ribbon::dnp
