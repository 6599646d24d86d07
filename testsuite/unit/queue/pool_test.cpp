// A pool of two on a stepped clock: the test is both printers' threads.

#include "queue/pool.h"

#include <gmock/gmock.h>

#include "queue/describe.h"
#include "queue/sheet_limit_reached.h"
#include "testsuite/unit/queue/queue_rig.h"

namespace ribbon::queue {
namespace {

using namespace std::chrono_literals;

class TwoPrinters : public QueueRig {
 protected:
  TwoPrinters() { restart_pool(); }

  void restart_pool() {
    slots.clear();
    pool.reset();
    pool = open(left_driver, config_for(3, "pool", left_driver, "pool://left,right"));
    pool->use_members({left, right});
    pool->listen_to_printers();
    slots = pool->work_sources();
  }

  int submit_copies(int copies) {
    return submit_to(*pool, {.options = {{"copies", std::to_string(copies)}}});
  }

  /// Claims a sheet, and opens its job, which has one page.
  std::shared_ptr<Claim> begin(int slot) {
    auto claim = slots[slot]->claim();
    if (claim) slots[slot]->opened(*claim, pool->job(claim->job_id()).copies(), "");
    return claim;
  }

  void finish(Claim& claim) {
    slots[claim.slot]->printed(claim, 1, "");
    slots[claim.slot]->release(claim, nullptr);
  }

  const Status out_of_paper{{Reason::media_empty}, true, "Out of paper."};
  const Status unplugged{{Reason::offline}, true, "Unplugged."};
  MuteDriver left_driver{"canon_selphy-cp760"};
  MuteDriver right_driver{"canon_selphy-cp760"};
  std::shared_ptr<Queue> left = open(left_driver, config_for(1, "left", left_driver, "sim://l"));
  std::shared_ptr<Queue> right =
      open(right_driver, config_for(2, "right", right_driver, "sim://r"));
  std::shared_ptr<Queue> pool;
  std::vector<std::unique_ptr<WorkSource>> slots;
};

TEST_F(TwoPrinters, ShareAJobsCopiesAndRememberThoseThatCameOutOfOrder) {
  const int id = submit_copies(3);
  EXPECT_EQ(pool->printer(), nullptr);
  EXPECT_EQ(begin(0)->work.first, (SheetId{id, 0}));
  finish(*begin(1));
  restart_pool();
  const auto first = begin(0);
  const auto third = begin(1);
  EXPECT_EQ(std::pair(first->work.first.sheet, third->work.first.sheet), std::pair(0, 2));
  finish(*first);
  finish(*third);
  EXPECT_EQ(pool->job(id).state, JobState::completed);
  EXPECT_THAT(pool->job(id).printers, ::testing::ElementsAre("right", "left"));
  EXPECT_EQ(pool->snapshot().counts.sheets_printed, 3);
}

TEST_F(TwoPrinters, TheFirstHasHalfASecondToTakeASheetThatIsLeftForIt) {
  submit_copies(1);
  slots[0]->wait_for_work(0s, {});
  pass(400ms);
  EXPECT_EQ(begin(1), nullptr);
  pass(200ms);
  EXPECT_NE(begin(1), nullptr);
}

TEST_F(TwoPrinters, ABlockedOneGivesItsSheetBackAndRestsForFiveSeconds) {
  const int id = submit_copies(1);
  const auto stuck = begin(0);
  slots[0]->report(out_of_paper);
  EXPECT_EQ(begin(1), nullptr);
  EXPECT_TRUE(stuck->stop_requested());
  slots[0]->release(*stuck, nullptr);
  EXPECT_EQ(begin(1)->job_id(), id);

  submit_copies(1);
  slots[0]->report({});  // An idle SELPHY looks well with an empty tray.
  EXPECT_EQ(pool->snapshot().members.front().status, out_of_paper);
  pass(4900ms);
  EXPECT_EQ(begin(0), nullptr);
  pass(200ms);
  EXPECT_NE(begin(0), nullptr);
}

TEST_F(TwoPrinters, OneThatShowsItsFaultWhileIdleIsBelievedWhenItShowsTheCure) {
  submit_copies(1);
  const auto stuck = begin(0);
  slots[0]->report(out_of_paper);
  EXPECT_EQ(begin(1), nullptr);
  slots[0]->release(*stuck, nullptr);

  slots[0]->report(out_of_paper);
  slots[0]->report({});
  EXPECT_FALSE(pool->snapshot().members.front().status.blocked);
}

TEST_F(TwoPrinters, ASheetThatIsNotGivenBackHoldsUpTheNextForTwoSeconds) {
  submit_copies(1);
  const int next = submit_copies(1);
  begin(0);
  slots[0]->report(out_of_paper);
  EXPECT_EQ(begin(1), nullptr);
  pass(2s);
  EXPECT_EQ(begin(1)->job_id(), next);
}

TEST_F(TwoPrinters, ASheetThatMayStillComeOutGoesToNoOther) {
  const int id = submit_copies(1);
  const auto claim = begin(0);
  slots[0]->report(unplugged);
  begin(1);
  slots[0]->report_unconfirmed({claim->key});
  slots[0]->release(*claim, nullptr);
  pass(1h);
  pool->run_timers();
  EXPECT_EQ(begin(1), nullptr);
  EXPECT_EQ(pool->job(id).wait, Wait::printer);

  left_driver.late_sheets(claim->key, 1);
  restart_pool();
  EXPECT_EQ(pool->job(id).state, JobState::completed);
  EXPECT_EQ(pool->snapshot().counts.sheets_printed, 1);
  EXPECT_EQ(left->snapshot().counts.sheets_printed, 1);
  EXPECT_EQ(right->snapshot().counts.sheets_printed, 0);
}

TEST_F(TwoPrinters, AJobThatOneRefusesGoesToTheOtherAndFailsOnlyWhenBothHave) {
  const Error rejected("The printer rejected the job's header.");
  const int first = submit_copies(1);
  const int second = submit_copies(1);
  slots[1]->report(out_of_paper);
  for (const int id : {first, second}) {
    const auto claim = begin(0);
    EXPECT_EQ(claim->job_id(), id);
    slots[0]->release(*claim, &rejected);
  }
  pass(1h);
  EXPECT_EQ(begin(0), nullptr);
  EXPECT_THAT(describe(pool->job(first), pool->snapshot()),
              ::testing::HasSubstr("left has refused it. The printer rejected"));

  slots[1]->report({});
  finish(*begin(1));
  slots[1]->release(*begin(1), &rejected);
  EXPECT_EQ(pool->job(first).state, JobState::completed);
  EXPECT_EQ(pool->job(second).state, JobState::aborted);
  EXPECT_EQ(pool->job(second).message, rejected.what());
}

TEST_F(TwoPrinters, ABadDocumentFailsAtOnce) {
  const int id = submit_copies(1);
  const DocumentError damaged("The picture is damaged.");
  slots[0]->release(*begin(0), &damaged);
  EXPECT_EQ(pool->job(id).state, JobState::aborted);
}

TEST_F(TwoPrinters, ThePoolsLimitsHoldOnItsMembersForAsLongAsTheyAreIn) {
  const JobRequest guest{.sender = {"a", "10.0.0.2"}, .guest = true};
  EXPECT_EQ(left->pool_for_guests(), "");
  pool->configure({{"guest-sheets", "3"}, {"guest-approval", "true"}, {"guest-copies", "2"}});
  right->configure({{"guest-sheets", "1"}});
  EXPECT_EQ(left->pool_for_guests(), "pool");
  EXPECT_THROW(left->check({.options = {{"copies", "3"}}, .guest = true}), OptionError);
  EXPECT_EQ(right->job(submit_to(*right, guest)).wait, Wait::approval);
  EXPECT_THROW(submit_to(*right, guest), SheetLimitReached);
  EXPECT_EQ(left->sheets_allowed(guest), 2);
  submit_to(*left, guest);
  submit_to(*pool, guest);
  for (const auto& each : {left, pool}) EXPECT_THROW(submit_to(*each, guest), SheetLimitReached);
  EXPECT_EQ(left->job(submit_to(*left)).wait, Wait::turn);

  slots.clear();
  pool->use_members({right});
  EXPECT_EQ(left->job(submit_to(*left, guest)).wait, Wait::turn);
  EXPECT_EQ(left->sheets_allowed(guest), std::nullopt);
  pool->close();
  EXPECT_EQ(right->settings_for_guests().get("guest-approval"), "false");
}

TEST_F(TwoPrinters, AFormerMembersCrashNoteKeepsItsSheetFromTheOthersAfterARestart) {
  const int id = submit_copies(2);
  left_driver.noted_jobs = {begin(0)->key};
  left = open(left_driver, left->snapshot().config);
  restart_pool();
  pool->use_members({right}, {left, right});
  slots = pool->work_sources();
  EXPECT_EQ(pool->snapshot().members.size(), 1U);
  slots[1]->report(unplugged);
  finish(*begin(0));
  EXPECT_EQ(begin(0), nullptr);
  pass(1s);
  pool->run_timers();
  EXPECT_EQ(pool->job(id).wait_detail, "left");

  slots[1]->report({});
  slots[1]->report_unconfirmed({});  // It is back, and has lost the sheet.
  EXPECT_TRUE(slots[1]->is_retired());
  EXPECT_EQ(begin(1), nullptr);
  EXPECT_EQ(begin(0)->work.first, (SheetId{id, 0}));
}

TEST_F(TwoPrinters, ThePoolFollowsAMembersPauseAndSettings) {
  submit_copies(2);
  right->configure({{"offset-x", "7"}});
  const auto claim = begin(0);
  left->pause();
  pool->run_timers();
  EXPECT_TRUE(claim->stop_requested());
  slots[0]->release(*claim, nullptr);
  EXPECT_EQ(begin(0), nullptr);
  EXPECT_EQ(begin(1)->work.options.at("offset-x"), "7");
  left->resume();
  EXPECT_FALSE(begin(0)->work.options.contains("offset-x"));
}

TEST_F(TwoPrinters, AJobThatLacksAFileOnBothIsTriedOnceASecond) {
  const int id = submit_copies(1);
  const OptionError missing("The profile is missing.");
  for (const int slot : {0, 1}) slots[slot]->release(*begin(slot), &missing);
  EXPECT_EQ(pool->job(id).wait, Wait::owner);
  pass(900ms);
  EXPECT_EQ(begin(0), nullptr);
  pass(100ms);
  finish(*begin(0));
  EXPECT_EQ(pool->job(id).state, JobState::completed);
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
