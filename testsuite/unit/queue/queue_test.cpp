// A queue without its worker: the test is the printer's thread.

#include "queue/queue.h"

#include <gmock/gmock.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "core/stable_hash.h"
#include "queue/describe.h"
#include "queue/sheet_limit_reached.h"
#include "testsuite/unit/queue/queue_rig.h"

namespace ribbon::queue {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;

class OneQueue : public QueueRig {
 protected:
  OneQueue() { restart(); }

  void restart() {
    const Config config = queue ? queue->snapshot().config : config_for(1, "a", driver, "sim://a");
    source.reset();
    queue.reset();
    queue = open(driver, config);
    source = std::move(queue->work_sources().front());
  }

  int submit(const JobRequest& request = {}) { return submit_to(*queue, request); }
  [[nodiscard]] std::filesystem::path job_file(const std::string& name) const {
    return scratch.path() / "1" / "jobs" / name;
  }
  Wait wait_of(int id) { return queue->job(id).wait; }

  /// The files that have this text in them.
  int files_with(std::string_view text) {
    int count = 0;
    for (const auto& file : std::filesystem::directory_iterator(job_file(""))) {
      std::ifstream stream(file.path());
      count += std::string(std::istreambuf_iterator<char>(stream), {}).find(text) != text.npos;
    }
    return count;
  }

  MuteDriver driver{"canon_selphy-cp760"};
  std::shared_ptr<Queue> queue;
  std::unique_ptr<WorkSource> source;
};

TEST_F(OneQueue, DocumentsAndTheirPasswordsOutlastARestartUntilTheJobEnds) {
  const int id = queue->create({}).id;
  queue->attach(id, [&] { return page("", {{"zoom", "150"}}); }, false);
  queue->attach(id, [&] { return page("open sesame"); }, false);
  restart();
  EXPECT_EQ(queue->close_job(id).state, JobState::pending);
  EXPECT_EQ(queue->documents(id).at(0).options.at("zoom"), "150");
  EXPECT_EQ(queue->documents(id).at(1).password, "open sesame");
  EXPECT_EQ(files_with("sesame"), 1);
  queue->cancel(id);
  EXPECT_EQ(queue->documents(id).at(1).password, "");
  EXPECT_EQ(files_with("sesame"), 0);
}

TEST_F(OneQueue, AJobThatIsNeverClosedPrintsWhatItHas) {
  const int empty = queue->create({}).id;
  const int begun = queue->create({}).id;
  queue->attach(begun, [&] { return page(); }, false);
  pass(context.limits.document_timeout);
  queue->run_timers();
  EXPECT_EQ(queue->job(empty).state, JobState::incoming);
  pass(1s);
  queue->run_timers();
  EXPECT_EQ(queue->job(empty).state, JobState::aborted);
  EXPECT_EQ(queue->job(begun).state, JobState::pending);
}

TEST_F(OneQueue, ANoteStaysInTheMessageInEveryState) {
  const int id = submit({.hold = true, .note = "Printed one-sided."});
  restart();
  EXPECT_THAT(describe(queue->job(id), queue->snapshot()), HasSubstr("one-sided"));
  queue->cancel(id);
  EXPECT_EQ(describe(queue->job(id), queue->snapshot()), "Cancelled. Printed one-sided.");
}

TEST_F(OneQueue, ASenderCannotLiftTheOwnersHoldNorTimeItOut) {
  const int id = submit({.guest = true});
  queue->hold(id, By::owner);
  restart();
  EXPECT_THROW(queue->release(id, By::sender), Refusal);
  EXPECT_THROW(queue->hold(id, By::sender, 1), Refusal);
  EXPECT_EQ(wait_of(id), Wait::held_by_owner);
  queue->release(id, By::owner);
  EXPECT_EQ(wait_of(id), Wait::turn);
}

TEST_F(OneQueue, GuestsJobsAwaitApprovalWhichReleasingNewJobsDoesNotGive) {
  queue->configure({{"guest-approval", "true"}});
  queue->hold_new_jobs(true);
  const int guests = submit({.guest = true});
  const int owners = submit();
  EXPECT_EQ(wait_of(owners), Wait::new_jobs_held);
  queue->hold_new_jobs(false);
  EXPECT_THROW(queue->release(guests, By::sender), Refusal);
  EXPECT_EQ(std::pair(wait_of(guests), wait_of(owners)), std::pair(Wait::approval, Wait::turn));
  queue->release(guests, By::owner);
  EXPECT_EQ(queue->job(guests).place, 1);
}

TEST_F(OneQueue, ADateThatHasPassedHoldsNothing) {
  EXPECT_EQ(wait_of(submit({.hold = true, .hold_until = std::time(nullptr) - 5})), Wait::turn);
  const int later = submit({.hold_until = std::time(nullptr) + 3600});
  queue->run_timers();
  EXPECT_EQ(wait_of(later), Wait::held_by_sender);
}

TEST_F(OneQueue, ACancelledJobGivesItsSheetsBackToTheGuest) {
  queue->configure({{"guest-sheets", "3"}});
  const JobRequest two{.sender = {"a", "10.0.0.2"}, .options = {{"copies", "2"}}, .guest = true};
  const int first = queue->create(two).id;
  EXPECT_THROW(queue->create(two), SheetLimitReached);
  EXPECT_NO_THROW(queue->create({"", {"a", "10.0.0.3"}, two.options, false, true}));
  queue->cancel(first);
  EXPECT_NO_THROW(queue->create(two));
}

TEST_F(OneQueue, AHeldJobCountsUntilAnHourAfterItHasPrinted) {
  queue->configure({{"guest-sheets", "2"}});
  JobRequest request{.sender = {"a", "10.0.0.2"}, .options = {{"copies", "2"}}, .guest = true};
  const int banked = submit(request);
  queue->hold(banked);
  pass(3h);
  EXPECT_THROW(submit(request), SheetLimitReached);
  queue->release(banked);
  const auto claim = source->claim();
  source->opened(*claim, 2, "");
  source->printed(*claim, 2, "");
  source->release(*claim, nullptr);
  pass(59min);
  EXPECT_EQ(queue->sheets_allowed(request), 0);
  pass(1min);
  EXPECT_EQ(queue->sheets_allowed(request), 2);
}

TEST_F(OneQueue, AGuestHasAShareOfTheQueueAndTheOwnerAlwaysHasRoom) {
  context.limits.waiting_jobs = 20;
  const auto fill = [&](Queue& target, JobRequest request) {
    request.guest = !request.sender.address.empty();
    for (int taken = 0;; ++taken) {
      try {
        submit_to(target, request);
      } catch (const Refusal& refusal) {
        EXPECT_EQ(refusal.cause(), Refusal::Cause::too_many);
        return taken;
      }
    }
  };
  const auto guest = [](const std::string& address, bool hold = false) {
    return JobRequest{.sender = {"", address, "mac-" + address.substr(0, 1)}, .hold = hold};
  };
  for (const char* address : {"1", "2", "3", "4"}) {
    EXPECT_EQ(fill(*queue, guest(address)), 5);
    EXPECT_EQ(fill(*queue, guest(std::string(address) + " over IPv6")), 0);
  }
  EXPECT_EQ(fill(*queue, guest("5")), 0);
  EXPECT_EQ(fill(*queue, {}), 2);

  const MuteDriver dot_matrix("compuprint_3046-escpk");
  const auto forms = open(dot_matrix, config_for(2, "forms", dot_matrix, "sim://forms"));
  EXPECT_EQ(fill(*forms, guest("1")), 20);
  EXPECT_EQ(fill(*forms, guest("2", true)), 5);
  EXPECT_EQ(fill(*forms, {}), 2);
}

TEST_F(OneQueue, AGuestHasAShareOfTheSpool) {
  context.limits.spool_size = 4000;
  context.limits.document_size = 800;
  const auto send = [&](const std::string& address) {
    Upload document = page();
    document.file->append(Bytes(600));
    return queue->submit(queue->admit({.sender = {"", address}, .guest = true}),
                         std::move(document));
  };
  const int first = send("10.0.0.2").id;
  restart();
  EXPECT_THROW(send("10.0.0.2"), Refusal);
  EXPECT_NO_THROW(send("10.0.0.3"));
  queue->cancel(first);
  EXPECT_NO_THROW(send("10.0.0.2"));
}

TEST_F(OneQueue, NoNumberOfARecordIsCutDownToFit) {
  const nlohmann::json sound = job_to_json(queue->job(submit()));
  for (const char* name : {"id", "sheets", "sheets-done", "deaths"}) {
    nlohmann::json damaged = sound;
    damaged[name] = damaged[name].get<std::int64_t>() + (std::int64_t{1} << 32);
    EXPECT_THROW(job_from_json(damaged), Error) << name;
  }
}

TEST_F(OneQueue, AShortageKeepsTheJobAndItsTurn) {
  const int first = submit();
  submit();
  const ShortageError no_process("No process is to be had.");
  const std::system_error no_thread(
      std::make_error_code(std::errc::resource_unavailable_try_again));
  for (const std::exception* failure :
       std::vector<const std::exception*>{&no_process, &no_thread}) {
    ASSERT_TRUE(source->wait_for_work(0s, {}));
    const auto claim = source->claim();
    EXPECT_EQ(claim->job_id(), first);
    source->release(*claim, failure);
    EXPECT_EQ(wait_of(first), Wait::shortage);
    queue->resume();
  }
}

TEST_F(OneQueue, APauseCanBecomeAShutdownAndThenACancelButNotTheOtherWay) {
  const int id = submit();
  const auto claim = source->claim();
  queue->pause();
  EXPECT_EQ(claim->stop_cause(), StopCause::pause);
  queue->stop_dispatching(StopCause::shutdown);
  EXPECT_EQ(claim->stop_cause(), StopCause::shutdown);
  queue->cancel(id);
  queue->pause();
  EXPECT_EQ(claim->stop_cause(), StopCause::cancel);
}

TEST_F(OneQueue, ALateSheetIsStoredAgainstItsJobAndCounted) {
  const int id = submit();
  const auto claim = source->claim();
  source->opened(*claim, 1, "");
  queue->pause();
  source->release(*claim, nullptr);
  driver.late_sheets(claim->key, 1);
  restart();
  EXPECT_EQ(queue->job(id).state, JobState::completed);
  queue->reset_trip();
  EXPECT_EQ(queue->snapshot().counts.sheets_printed, 1);
  EXPECT_EQ(queue->snapshot().counts.trip_sheets, 0);
}

TEST_F(OneQueue, AJobsLifeIsInTheEventLog) {
  submit();
  const auto claim = source->claim();
  source->opened(*claim, 1, "");
  source->printed(*claim, 1, "");
  source->release(*claim, nullptr);
  std::vector<Event::Kind> kinds;
  for (const Event& event : events.after(0)) {
    if (event.job) kinds.push_back(event.kind);
  }
  EXPECT_THAT(kinds,
              ::testing::ElementsAre(Event::Kind::job_created, Event::Kind::job_state_changed,
                                     Event::Kind::job_progress, Event::Kind::job_completed));
}

TEST_F(OneQueue, AJobKeepsTheKeyThatAnEarlierReleaseGaveIt) {
  const Job job = queue->job(submit());
  EXPECT_EQ(job.key, stable_hash(job.uuid));
  nlohmann::json record = nlohmann::json::parse(std::ifstream(job_file("1.json")));
  record.erase("key");
  record["version"] = 2;
  std::ofstream(job_file("1.json")) << record;
  restart();
  queue->hold(job.id);
  queue->release(job.id);
  restart();
  EXPECT_EQ(source->claim()->key, std::hash<std::string>()(job.uuid));
}

TEST_F(OneQueue, AStatusIsStoredLaterAndNotByThePrintersThread) {
  source->report({.loaded_media = std::vector{driver.model().media.back().name}});
  EXPECT_EQ(queue->settings().get("media-ready"), driver.model().media.back().name);
  const std::filesystem::path config = scratch.path() / "1" / "queue.json";
  EXPECT_FALSE(exists(config));
  queue->save_changes();
  EXPECT_TRUE(exists(config));
}

TEST_F(OneQueue, ASheetThatCannotBeStoredStopsThePrinterUntilItIs) {
  const int id = submit({.options = {{"copies", "3"}}});
  const auto claim = source->claim();
  source->opened(*claim, 3, "");
  create_directory(job_file("1.json.new"));
  source->printed(*claim, 1, "");
  EXPECT_TRUE(claim->stop_requested());
  source->release(*claim, nullptr);
  EXPECT_THROW(queue->hold(id), Error);
  EXPECT_EQ(queue->job(id).state, JobState::pending);
  queue->save_changes();
  EXPECT_EQ(source->claim(), nullptr);

  remove(job_file("1.json.new"));
  queue->save_changes();
  EXPECT_TRUE(source->wait_for_work(0s, {}));
  restart();
  EXPECT_EQ(queue->job(id).sheets_done, 1);
}

TEST_F(OneQueue, ACancelThatCannotBeStoredSaysSoAndTheJobNeverPrints) {
  const int id = submit();
  create_directory(job_file("1.json.new"));
  EXPECT_THAT(queue->cancel(id).value_or(""), HasSubstr("could not be stored"));
  remove(job_file("1.json.new"));
  restart();
  EXPECT_TRUE(queue->job(id).is_finished());
}

TEST_F(OneQueue, ACancelWaitsForTheSheetUnlessThePrinterItselfIsSilent) {
  const int id = submit();
  const auto claim = source->claim();
  queue->cancel(id);
  pass(1min);  // As for a lock, the disk or a page.
  queue->run_timers();
  EXPECT_EQ(queue->job(id).state, JobState::stopping);
  claim->printer->port()->heartbeat().sleep(1100ms, {});
  queue->run_timers();
  EXPECT_EQ(queue->job(id).state, JobState::canceled);
}

}  // namespace
}  // namespace ribbon::queue
