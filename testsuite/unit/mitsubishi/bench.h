#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <limits>

#include "core/error.h"
#include "drivers/mitsubishi/mitsubishi.h"
#include "drivers/mitsubishi/print_mode.h"
#include "simulators/mitsubishi/mitsubishi.h"
#include "testsuite/unit/support/test_environment.h"
#include "testsuite/unit/support/test_feed.h"

namespace ribbon::mitsubishi {

using namespace std::chrono_literals;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

inline constexpr std::size_t plane_4x6 = 4'578'304;
inline constexpr std::size_t job_4x6 = 13'735'424;

inline const Driver& driver_named(std::string_view name) {
  static const Drivers all = drivers();
  for (const auto& driver : all) {
    if (driver->model().name == name) return *driver;
  }
  throw Error("No such model.");
}

inline const Driver& d80() { return driver_named("CP-D80DW"); }

inline Ticket ticket_for(std::string_view size, Quality quality = Quality::normal,
                         const Driver& driver = d80()) {
  Ticket ticket = testing::default_ticket(driver.model());
  for (const Medium& medium : driver.model().media) {
    if (medium.name.ends_with("_" + std::string(size) + "in")) ticket.medium = medium;
  }
  ticket.quality = quality;
  return ticket;
}

inline Image flat_page(const Ticket& ticket, int level, const Driver& driver = d80()) {
  return {driver.canvas(ticket).size, 3, static_cast<std::uint8_t>(level)};
}

inline Bytes encoded(const Ticket& ticket, const Image& page, int copies = 1,
                     const Driver& driver = d80()) {
  testing::TestFeed feed(ticket);
  feed.add(page, copies);
  Bytes job;
  job.reserve(job_4x6);
  driver.encode(feed,
                [&job](ByteView bytes) { job.insert(job.end(), bytes.begin(), bytes.end()); });
  return job;
}

inline int word(ByteView bytes, std::size_t offset) {
  return bytes[offset] << 8 | bytes[offset + 1];
}

/// The way from the driver to the simulator, and what can go wrong with it.
struct Cable final : Transport {
  explicit Cable(Clock& time) : clock(time) {}

  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    require_connection();
    if (stalled) return clock.sleep(timeout, stop), 0;
    if (bytes.size() == 512 && bytes[1] == 'Z') {
      ++headers;
      last_header.assign(bytes.begin(), bytes.end());
    }
    if (bytes.size() > 1 && bytes.size() < 512 && bytes[1] == 'V') ++polls;
    if (bytes.size() > 512) {
      bytes = bytes.first(std::min(bytes.size(), plane_bytes_to_mishap));
      plane_bytes_to_mishap -= bytes.size();
    }
    const std::size_t taken = printer->write_some(bytes, timeout, stop);
    if (plane_bytes_to_mishap == 0) {
      plane_bytes_to_mishap = never;
      mishap();
    }
    return taken;
  }

  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    require_connection();
    if (!stale_reply.empty()) {
      std::copy(stale_reply.begin(), stale_reply.end(), buffer.begin());
      return std::exchange(stale_reply, {}).size();
    }
    const std::size_t length = printer->read_some(buffer, timeout, stop);
    if (length > 0 && tamper) tamper(buffer.first(length));
    return length;
  }

  void require_connection() const {
    if (!connected) throw TransportError("Unplugged.");
  }
  void after_plane_bytes(std::size_t count, std::function<void()> action) {
    plane_bytes_to_mishap = count;
    mishap = std::move(action);
  }

  static constexpr std::size_t never = std::numeric_limits<std::size_t>::max();
  Clock& clock;
  std::unique_ptr<simulators::Simulator> printer;
  bool connected = true;
  bool stalled = false;
  int headers = 0;
  int polls = 0;
  Bytes last_header;
  std::size_t plane_bytes_to_mishap = never;
  std::function<void()> mishap;
  Bytes stale_reply;
  std::function<void(std::span<std::uint8_t>)> tamper;
};

/// A job with a queue behind it.
struct QueuedFeed final : SheetFeed {
  explicit QueuedFeed(testing::TestFeed& job) : feed(job) {}

  [[nodiscard]] const Ticket& ticket() const override { return feed.ticket(); }
  [[nodiscard]] std::uint64_t job_key() const override { return feed.job_key(); }
  [[nodiscard]] int remaining() const override { return feed.remaining(); }
  std::shared_ptr<const Page> peek(int ahead) override {
    if (on_peek) on_peek(feed.done + ahead);
    return feed.peek(ahead);
  }
  void printed(int count) override { feed.printed(count); }
  void report(const Status& status) override { feed.report(status); }
  [[nodiscard]] bool stop_requested() const override { return feed.stop; }
  bool take_retry_request() override { return std::exchange(try_now, false); }
  SheetFeed* partner(const std::function<bool(const Ticket&)>& fits) override {
    if (on_partner) on_partner();
    return next != nullptr && fits(next->ticket()) ? next : nullptr;
  }
  std::vector<UpcomingSheet> upcoming() override { return later; }

  testing::TestFeed& feed;
  std::function<void(int sheet)> on_peek;
  std::function<void()> on_partner;
  bool try_now = false;
  testing::TestFeed* next = nullptr;
  std::vector<UpcomingSheet> later;
};

/// The driver, a simulator and a job, on a clock that only sleeping moves.
struct Bench : ::testing::Test {
  Bench() { switch_on({}); }
  void TearDown() override { EXPECT_THAT(environment.violations, IsEmpty()); }

  void switch_on(Options settings, double speed = 1, std::string media = {}) {
    cable.printer = simulators::make_mitsubishi(
        driver->model().driver_name, {speed, std::move(media), std::move(settings)}, environment);
  }
  /// Puts another model on the bench, with a job for it that has no pages yet.
  void use(std::string_view model, Options settings = {}, std::string media = {}) {
    driver = &driver_named(model);
    conversation = driver->make_conversation();
    switch_on(std::move(settings), 1, std::move(media));
    next_job(ticket_for("4x6", Quality::normal, *driver));
  }

  /// Each page is a flat gray that tells its number.
  void add_pages(int count) {
    for (int page = 0; page < count; ++page) {
      feed.add(
          flat_page(feed.job_ticket, 30 * (static_cast<int>(feed.sheets.size()) + 1), *driver));
    }
  }
  [[nodiscard]] std::vector<int> pages_in_tray() const {
    std::vector<int> pages;
    pages.reserve(environment.sheets.size());
    for (const Image& sheet : environment.sheets)
      pages.push_back((sheet.row(1, sheet.height() / 2)[sheet.width() / 2] + 15) / 30);
    return pages;
  }
  void next_job(Ticket ticket = ticket_for("4x6")) {
    const std::uint64_t key = feed.key;
    feed = testing::TestFeed(std::move(ticket));
    feed.key = key + 1;
    environment.sheets.clear();
    cable.headers = 0;
  }

  /// As the server does, it reconnects until the job is done or stopped.
  void print() {
    const auto pending = std::make_shared<bool>();
    environment.time.after(1h, [this, pending = std::weak_ptr(pending)] {
      if (!pending.expired()) abort.request_stop();
    });
    while (feed.remaining() > 0 && !feed.stop) {
      try {
        conversation->print(link, queued);
      } catch (const TransportError&) {
        if (!feed.stop) link.sleep(300ms);
      }
    }
  }
  Status poll() { return conversation->poll(link); }
  void wait(Duration duration) const { link.sleep(duration); }

  void fault_between(Duration from, Duration to, const std::string& fault) {
    environment.time.after(from, [this, fault] { environment.current_fault = fault; });
    environment.time.after(to, [this] { environment.current_fault.clear(); });
  }
  void unplug_for(Duration duration) {
    cable.printer->unplug();
    cable.connected = false;
    environment.time.after(duration, [this] { cable.connected = true; });
  }
  void cut_power_for(Duration duration) {
    cable.printer->power_off();
    unplug_for(duration);
  }
  void stop_after(Duration delay) {
    environment.time.after(delay, [this] { feed.stop = true; });
  }

  /// What the job showed while it waited for a person, in order.
  [[nodiscard]] std::vector<std::string> faults_reported() const {
    std::vector<std::string> seen;
    for (const Status& status : feed.reports) {
      if (!status.blocked) continue;
      const std::string text = std::string(keyword(status.reasons.at(0))) + ": " + status.message;
      if (seen.empty() || seen.back() != text) seen.push_back(text);
    }
    return seen;
  }

  const Driver* driver = &d80();
  testing::TestEnvironment environment;
  Cable cable{environment.time};
  std::stop_source abort;
  Link link{cable, environment.time, abort.get_token()};
  std::unique_ptr<Conversation> conversation = d80().make_conversation();
  testing::TestFeed feed{ticket_for("4x6", Quality::draft)};
  QueuedFeed queued{feed};
};

}  // namespace ribbon::mitsubishi
