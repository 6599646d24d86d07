// A queue without its worker: the test is the printer's thread.

#include "queue/queue.h"

#include <gmock/gmock.h>

#include <fstream>

#include "print/catalogue.h"
#include "print/formats.h"
#include "queue/describe.h"
#include "queue/pool.h"
#include "queue/sheet_limit_reached.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::queue {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;

class OneQueue : public ::testing::Test {
 protected:
  OneQueue() { restart(); }

  void restart() {
    const Driver& driver = print::find_driver("canon_selphy-cp760");
    const Config config = queue
                              ? queue->snapshot().config
                              : Config{1, "urn:uuid:1", "a", driver.model().driver_name, "sim://a"};
    queue.reset();
    queue = std::make_shared<Queue>(
        context, config, scratch.path(),
        std::make_shared<print::Printer>(driver, config.device_uri, scratch.path()));
  }

  Upload page(const std::string& password = "", const Options& options = {}) {
    return {spool.create(), std::string(print::test_page_format), options, password};
  }
  int submit(const JobRequest& request = {}) {
    return queue->submit(queue->admit(request), page()).id;
  }
  Wait wait_of(int id) { return queue->job(id).wait; }

  /// The files that have this text in them.
  int files_with(std::string_view text) {
    int count = 0;
    for (const auto& file : std::filesystem::directory_iterator(scratch.path() / "jobs")) {
      std::ifstream stream(file.path());
      count += std::string(std::istreambuf_iterator<char>(stream), {}).find(text) != text.npos;
    }
    return count;
  }

  testing::ScratchDirectory scratch;
  storage::Spool spool{scratch.path() / "uploads", {}, [] {}};
  EventLog events;
  Context context{scratch.path(), {}, [](LogLevel, std::string_view) {}, spool, events};
  std::shared_ptr<Queue> queue;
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
  context.limits.document_timeout = -1s;
  const int empty = queue->create({}).id;
  const int begun = queue->create({}).id;
  queue->attach(begun, [&] { return page(); }, false);
  queue->tidy();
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
  queue->tidy();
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

TEST_F(OneQueue, AShortageKeepsTheJobAndItsTurn) {
  const int first = submit();
  submit();
  const ShortageError no_process("No process is to be had.");
  const std::system_error no_thread(
      std::make_error_code(std::errc::resource_unavailable_try_again));
  for (const std::exception* failure :
       std::vector<const std::exception*>{&no_process, &no_thread}) {
    ASSERT_TRUE(queue->wait_for_work(0, 0s, {}));
    const auto claim = queue->claim(0);
    EXPECT_EQ(claim->job_id(), first);
    queue->put_down(*claim, failure);
    EXPECT_EQ(wait_of(first), Wait::shortage);
    queue->resume();
  }
}

TEST_F(OneQueue, APauseCanBecomeAShutdownAndThenACancelButNotTheOtherWay) {
  const int id = submit();
  const auto claim = queue->claim(0);
  queue->pause();
  EXPECT_EQ(claim->stop_cause(), StopCause::pause);
  queue->stop_lanes(StopCause::shutdown);
  EXPECT_EQ(claim->stop_cause(), StopCause::shutdown);
  queue->cancel(id);
  queue->pause();
  EXPECT_EQ(claim->stop_cause(), StopCause::cancel);
}

TEST_F(OneQueue, ALateSheetIsStoredAgainstItsJobAndCounted) {
  const int id = submit();
  const auto claim = queue->claim(0);
  queue->report_opened(*claim, 1, "");
  queue->pause();
  queue->put_down(*claim, nullptr);
  queue->sheets_out(*queue->printer(), claim->key, 1, true);
  restart();
  EXPECT_EQ(queue->job(id).state, JobState::completed);
  queue->reset_trip();
  EXPECT_EQ(queue->snapshot().counts.sheets_printed, 1);
  EXPECT_EQ(queue->snapshot().counts.trip_sheets, 0);
}

TEST_F(OneQueue, AJobsLifeIsInTheEventLog) {
  submit();
  const auto claim = queue->claim(0);
  queue->report_opened(*claim, 1, "");
  queue->report_printed(*claim, 1, "");
  queue->put_down(*claim, nullptr);
  std::vector<Event::Kind> kinds;
  for (const Event& event : events.after(0)) {
    if (event.job) kinds.push_back(event.kind);
  }
  EXPECT_THAT(kinds,
              ::testing::ElementsAre(Event::Kind::job_created, Event::Kind::job_state_changed,
                                     Event::Kind::job_progress, Event::Kind::job_completed));
}

TEST(Pool, NamesItsMembersAndLendsThemOnlyWhatTheJobLeftOpen) {
  EXPECT_THAT(pool_member_names("pool://left,Hall%202/"), ::testing::ElementsAre("left", "Hall 2"));
  EXPECT_THROW(pool_member_names("pool://left,"), OptionError);
  EXPECT_EQ(options_on_member({{"brightness", "5"}, {"offset-x", "1"}}, {"brightness"},
                              print::find_driver("canon_selphy-cp760").model(),
                              {{"brightness", "9"}, {"offset-x", "7"}, {"copies", "3"}}),
            (Options{{"brightness", "5"}, {"offset-x", "7"}}));
}

}  // namespace
}  // namespace ribbon::queue
