#pragma once

#include <gtest/gtest.h>

#include <array>
#include <numeric>
#include <sstream>

#include "core/error.h"
#include "drivers/selphy/selphy.h"
#include "simulators/selphy/selphy.h"
#include "testsuite/unit/support/test_environment.h"
#include "testsuite/unit/support/test_feed.h"

namespace ribbon::selphy {

using namespace std::chrono_literals;

constexpr const char* postcard = "jpn_hagaki_100x148mm";
constexpr const char* card = "om_card_54x86mm";

/// A model of each job and status format.
constexpr std::array one_of_each{"es1",   "es2",   "es3",   "es40",  "cp10",
                                 "cp760", "cp900", "cp790", "cp1300"};

inline const Drivers& all_drivers() {
  static const Drivers all = drivers();
  return all;
}

inline const Driver& driver_of(std::string_view model) {
  for (const auto& driver : all_drivers()) {
    if (driver->model().driver_name == "canon_selphy-" + std::string(model)) return *driver;
  }
  throw std::out_of_range(std::string(model));
}

inline Ticket ticket_for(const Driver& driver, std::string_view media) {
  Ticket ticket = testing::default_ticket(driver.model());
  for (const Medium& medium : driver.model().media) {
    if (medium.name == media) ticket.medium = medium;
  }
  return ticket;
}

/// "40 00 FF" as bytes, padded with zeros to `size`.
inline Bytes hex(const std::string& text, std::size_t size = 0) {
  Bytes bytes;
  std::istringstream words(text);
  for (int value = 0; words >> std::hex >> value;)
    bytes.push_back(static_cast<std::uint8_t>(value));
  bytes.resize(std::max(size, bytes.size()));
  return bytes;
}

inline Bytes job_bytes(const Driver& driver, const Ticket& ticket, Image page) {
  testing::TestFeed feed(ticket);
  feed.add(std::move(page));
  Bytes job;
  driver.encode(feed, [&](ByteView part) { job.insert(job.end(), part.begin(), part.end()); });
  return job;
}

/// A TestEnvironment that also keeps the simulator's figures.
struct CountingEnvironment final : simulators::Environment {
  testing::TestEnvironment& environment;
  std::map<std::string, double> figures;

  explicit CountingEnvironment(testing::TestEnvironment& inner) : environment(inner) {}
  Clock& clock() override { return environment.clock(); }
  std::string fault() override { return environment.fault(); }
  void deliver(const Image& sheet) override { environment.deliver(sheet); }
  void violation(std::string_view what) override { environment.violation(what); }
  void count(std::string_view figure, double amount) override {
    figures[std::string(figure)] += amount;
  }
};

/// A TestFeed whose owner can say "try now".
struct RetryingFeed final : SheetFeed {
  SheetFeed& feed;
  bool try_now = false;

  explicit RetryingFeed(SheetFeed& inner) : feed(inner) {}
  [[nodiscard]] const Ticket& ticket() const override { return feed.ticket(); }
  [[nodiscard]] std::uint64_t job_key() const override { return feed.job_key(); }
  [[nodiscard]] int remaining() const override { return feed.remaining(); }
  std::shared_ptr<const Page> peek(int ahead) override { return feed.peek(ahead); }
  void printed(int count) override { feed.printed(count); }
  void report(const Status& status) override { feed.report(status); }
  [[nodiscard]] bool stop_requested() const override { return feed.stop_requested(); }
  bool take_retry_request() override { return std::exchange(try_now, false); }
};

/// Carries bytes to a simulator, taking time over it, and acts out "unplugged" and "power-off".
struct Cable final : Transport {
  testing::TestEnvironment& environment;
  simulators::Simulator& printer;
  std::size_t piece = 65536;
  Duration transfer_time{};
  std::size_t written = 0;
  std::function<void()> after_write = [] {};
  /// A write that this accepts is taken, but never reaches the printer.
  std::function<bool(ByteView)> swallows = [](ByteView) { return false; };
  Duration shortest_timeout = Duration::max();
  std::string outage;

  Cable(testing::TestEnvironment& its_room, simulators::Simulator& its_printer)
      : environment(its_room), printer(its_printer) {}

  void cross() {
    environment.time.sleep(transfer_time, {});
    if (environment.time.elapsed() > 2h) throw std::logic_error("The conversation never ends.");
    const std::string& fault = environment.current_fault;
    const bool is_new = std::exchange(outage, fault) != fault;
    if (fault != "unplugged" && fault != "power-off") return;
    if (is_new) fault == "unplugged" ? printer.unplug() : printer.power_off();
    throw TransportError("Gone.");
  }
  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    cross();
    shortest_timeout = std::min(shortest_timeout, timeout);
    if (swallows(bytes)) return bytes.size();
    if (piece == 0) environment.time.sleep(timeout, stop);
    const std::size_t taken =
        printer.write_some(bytes.first(std::min(piece, bytes.size())), timeout, stop);
    written += taken;
    after_write();
    return taken;
  }
  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    cross();
    shortest_timeout = std::min(shortest_timeout, timeout);
    return printer.read_some(buffer, timeout, stop);
  }
};

/// A driver wired to its simulator, with a job of sheets that are told apart by their shade.
struct Bench {
  const Driver& driver;
  testing::TestEnvironment environment;
  CountingEnvironment counting{environment};
  std::unique_ptr<simulators::Simulator> printer;
  Cable cable{environment, *printer};
  Link link{cable, environment.time, {}};
  std::unique_ptr<Conversation> conversation = driver.make_conversation();
  testing::TestFeed feed;
  RetryingFeed owner{feed};

  Bench(const std::string& model, int sheets, double speed = 1, const char* media = card,
        const Options& settings = {})
      : driver(driver_of(model)),
        printer(simulators::make_selphy(driver.model().driver_name, {speed, media, settings},
                                        counting)),
        feed(ticket_for(driver, media)) {
    for (int shade = 0; shade < sheets; ++shade) {
      feed.add(Image(driver.canvas(feed.ticket()).size, 3, static_cast<std::uint8_t>(shade)));
    }
  }

  /// Prints as a queue does: after losing the link, it polls until that works, then carries on.
  void print() {
    for (bool lost = false;; lost = true) {
      try {
        if (lost) conversation->poll(link);
        return conversation->print(link, owner);
      } catch (const TransportError&) {
        environment.time.sleep(500ms, {});
      }
    }
  }

  Status poll() {
    environment.time.sleep(1s, {});
    return conversation->poll(link);
  }

  /// Prints until the job is done or is stopped, at `limit`.
  void print_for(Duration limit) {
    environment.time.after(limit, [this] { feed.stop = true; });
    print();
    feed.stop = false;
  }

  void strike(const std::string& fault, Duration lasting) {
    environment.current_fault = fault;
    environment.time.after(lasting, [this] { environment.current_fault.clear(); });
  }
  void strike_after(Duration delay, const std::string& fault, Duration lasting) {
    environment.time.after(delay, [this, fault, lasting] { strike(fault, lasting); });
  }
  /// Runs `action` once, as soon as so many bytes have gone to the printer.
  void once_written(std::size_t bytes, std::function<void()> action) {
    cable.after_write = [this, bytes, action = std::move(action)]() mutable {
      if (action && cable.written >= bytes) std::exchange(action, nullptr)();
    };
  }

  [[nodiscard]] std::size_t plane_size() const {
    return std::get<Image>(*feed.sheets.at(0)).plane(0).size();
  }
  /// The bytes of a sheet up to the end of its last plane.
  [[nodiscard]] std::size_t bytes_of_planes() const { return 3 * plane_size() + 32; }
  int feeds() { return static_cast<int>(counting.figures["feeds"]); }
  int resets() { return static_cast<int>(counting.figures["resets"]); }
  [[nodiscard]] std::vector<int> shades() const {
    std::vector<int> shades;
    shades.reserve(environment.sheets.size());
    for (const Image& sheet : environment.sheets) shades.push_back(sheet.plane(0).back());
    return shades;
  }
};

/// Every sheet of the job came out once, in order, with no violation.
inline ::testing::AssertionResult printed_once(const Bench& bench) {
  std::vector<int> expected(bench.feed.sheets.size());
  std::iota(expected.begin(), expected.end(), 0);
  if (!bench.environment.violations.empty()) {
    return ::testing::AssertionFailure() << bench.environment.violations.front();
  }
  if (bench.shades() != expected || bench.feed.remaining() != 0) {
    return ::testing::AssertionFailure() << "sheets " << ::testing::PrintToString(bench.shades())
                                         << ", " << bench.feed.remaining() << " remaining";
  }
  return ::testing::AssertionSuccess();
}

inline std::vector<std::string> every_model() {
  std::vector<std::string> models;
  for (const auto& driver : all_drivers()) {
    const std::string& name = driver->model().driver_name;
    models.push_back(name.substr(name.find('-') + 1));
  }
  return models;
}

}  // namespace ribbon::selphy
