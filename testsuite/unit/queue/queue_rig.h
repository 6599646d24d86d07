#pragma once

#include <gtest/gtest.h>

#include "print/catalogue.h"
#include "print/formats.h"
#include "queue/queue.h"
#include "queue/workers/work_source.h"
#include "testsuite/unit/support/manual_clock.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::queue {

/// A real model's driver whose conversations do nothing, so that a test can speak for them.
class MuteDriver final : public Driver {
 public:
  explicit MuteDriver(std::string_view name) : real_(print::find_driver(name)) {}

  [[nodiscard]] const Model& model() const override { return real_.model(); }
  [[nodiscard]] Canvas canvas(const Ticket& ticket) const override { return real_.canvas(ticket); }
  void encode(SheetFeed& feed, const ByteSink& sink) const override { real_.encode(feed, sink); }
  [[nodiscard]] std::unique_ptr<Conversation> make_conversation() const override {
    return std::make_unique<Mute>(*this);
  }

  /// Reports sheets that have come out late, on the latest printer to be made.
  mutable LateSheets late_sheets;
  /// What the next printer to be made finds in its crash note.
  std::vector<std::uint64_t> noted_jobs;

 private:
  struct Mute final : Conversation {
    explicit Mute(const MuteDriver& owner) : driver(owner) {}
    [[nodiscard]] std::vector<std::uint64_t> unsettled_jobs() const override {
      return driver.noted_jobs;
    }
    void on_late_sheets(const LateSheets& store) override { driver.late_sheets = store; }
    Status poll(const Link& /*link*/) override { return {}; }
    void print(const Link& /*link*/, SheetFeed& /*feed*/) override {}
    const MuteDriver& driver;
  };

  const Driver& real_;
};

/// Queues without threads, on a clock that only the test moves.
class QueueRig : public ::testing::Test {
 protected:
  /// Opens what an earlier queue with this ID has stored.
  std::shared_ptr<Queue> open(const Driver& driver, const Config& config) {
    const std::filesystem::path directory = scratch.path() / std::to_string(config.id);
    create_directories(directory);
    std::shared_ptr<print::Printer> printer;
    if (!config.is_pool()) {
      printer = std::make_shared<print::Printer>(driver, config.device_uri, scratch.path(), nullptr,
                                                 std::make_shared<print::Port>(clock));
    }
    auto opened = std::make_shared<Queue>(context, driver, config, directory, printer);
    opened->listen_to_printers();
    return opened;
  }

  static Config config_for(int id, const std::string& name, const Driver& driver,
                           const std::string& uri) {
    return {id, "urn:uuid:" + name, name, driver.model().driver_name, uri};
  }

  Upload page(const std::string& password = "", const Options& options = {}) {
    return {spool.create(), std::string(print::test_page_format), options, password};
  }
  int submit_to(Queue& target, const JobRequest& request = {}) {
    return target.submit(target.admit(request), page()).id;
  }
  void pass(Duration time) { clock.sleep(time, {}); }

  testing::ScratchDirectory scratch;
  testing::ManualClock clock;
  storage::Spool spool{scratch.path() / "uploads", {}, [] {}};
  EventLog events{512, clock};
  std::vector<std::string> log;
  Context context{
      scratch.path(), {},     [this](LogLevel, std::string_view line) { log.emplace_back(line); },
      spool,          events, clock};
};

}  // namespace ribbon::queue
