#include "queue/dispatch/schedule.h"

#include <gtest/gtest.h>

#include <random>

namespace ribbon::queue {
namespace {

Schedule::Entry entry(int id, const std::string& medium = "postcard", int sheets = 1) {
  return {.id = id, .medium = medium, .sheets = sheets};
}

Schedule::Entry copies_of(int id, int sheets) {
  return {.id = id, .medium = "postcard", .sheets = sheets, .shared = true};
}

Schedule pool_schedule(std::vector<Schedule::Entry> jobs, std::size_t printers) {
  return {std::move(jobs), std::vector<Schedule::Printer>(printers), true};
}

void give(Schedule& schedule, int printer, SheetId sheet) {
  schedule.printers[printer].claimed = {sheet};
  schedule.printers[printer].free = false;
}

/// Job 0 for anything but a sheet to print.
SheetId due(const Schedule& schedule, int printer = 0) {
  const Step step = next_step_for(schedule, printer);
  return step.kind == Step::Kind::print ? step.sheet : SheetId{};
}

TEST(Schedule, TheOldestJobThatFitsGoesFirstAndOneThatWasBegunBeforeIt) {
  Schedule schedule{{entry(1, "card"), entry(2), entry(3)}, {{.loaded = {"postcard"}}}};
  EXPECT_EQ(due(schedule).job, 2);
  schedule.jobs[2].begun = true;
  EXPECT_EQ(due(schedule).job, 3);
  schedule.printers[0].loaded = {"card"};
  EXPECT_EQ(due(schedule).job, 1);
}

TEST(Schedule, AHinderedJobLetsOthersPassBetweenItsAttemptsUnlessTheyAreForms) {
  Schedule schedule{{entry(1), entry(2)}, {{.deferred = {1}}}};
  EXPECT_EQ(due(schedule).job, 2);
  schedule.keeps_order = true;
  EXPECT_EQ(due(schedule).job, 0);
  schedule.printers[0].due = {1};
  EXPECT_EQ(due(schedule).job, 1);
}

TEST(Schedule, ALonePrinterWaitsOutAFaultWithItsJobButAPoolsGetsNothing) {
  Schedule schedule{{entry(1)}, {{.ready = false}}};
  EXPECT_EQ(due(schedule).job, 1);
  schedule.pooled = true;
  EXPECT_EQ(due(schedule).job, 0);
}

TEST(Schedule, AJobGoesToTheFirstFreeMemberThatHasItsMedia) {
  Schedule schedule = pool_schedule({entry(1)}, 3);
  schedule.printers[0].loaded = {"card"};
  EXPECT_EQ(std::vector({due(schedule, 0).job, due(schedule, 1).job, due(schedule, 2).job}),
            std::vector({0, 1, 0}));
  schedule.printers[1].free = false;
  EXPECT_EQ(due(schedule, 2).job, 1);
}

TEST(Schedule, CopiesAreSharedOutAndPagesAreNot) {
  EXPECT_EQ(due(pool_schedule({copies_of(1, 5), entry(2)}, 2), 1), (SheetId{1, 1}));
  Schedule pages = pool_schedule({entry(1, "postcard", 5), entry(2)}, 2);
  EXPECT_EQ(due(pages, 1), (SheetId{2, 0}));
  pages.jobs[0].tally.add(0);
  pages.jobs[0].last_printer = 1;
  EXPECT_EQ(due(pages, 0), (SheetId{2, 0}));
  pages.printers[1].ready = false;
  EXPECT_EQ(due(pages, 0), (SheetId{1, 1}));
}

TEST(Schedule, ASheetIsAskedBackFromABlockedMemberBeforeALaterJobStarts) {
  Schedule schedule = pool_schedule({entry(1), entry(2)}, 2);
  give(schedule, 0, {1, 0});
  EXPECT_EQ(due(schedule, 1).job, 2);
  schedule.printers[0].ready = false;
  schedule.printers[0].gives_back = true;
  const Step step = next_step_for(schedule, 1);
  EXPECT_EQ(std::tuple(step.kind, step.sheet.job, step.holder),
            std::tuple(Step::Kind::ask_back, 1, 0));
}

TEST(Schedule, AnUnsettledSheetIsForItsOwnPrinterAlone) {
  Schedule schedule = pool_schedule({entry(1), entry(2)}, 2);
  schedule.printers[1].unconfirmed = {{1, 0}};
  schedule.printers[1].ready = false;
  EXPECT_EQ(due(schedule, 0).job, 2);
  schedule.printers[1].ready = true;
  EXPECT_EQ(due(schedule, 1).job, 1);
}

TEST(Schedule, ThePartnerIsTheNextInLineUnlessAFreeMemberWillHaveIt) {
  Schedule schedule{{entry(1), entry(2, "card"), entry(3)}, {{.loaded = {"postcard"}}}};
  give(schedule, 0, {1, 0});
  EXPECT_EQ(partner_for(schedule, 0), (SheetId{3, 0}));
  schedule.jobs[2].frozen = true;
  EXPECT_FALSE(partner_for(schedule, 0));

  Schedule pool = pool_schedule({entry(1), entry(2)}, 2);
  give(pool, 0, {1, 0});
  EXPECT_FALSE(partner_for(pool, 0));
}

TEST(Schedule, EachMemberPreparesTheJobThatItsTurnWillBring) {
  Schedule schedule = pool_schedule({entry(1), entry(2), entry(3), entry(4)}, 2);
  give(schedule, 0, {1, 0});
  give(schedule, 1, {2, 0});
  schedule.printers[1].seconds_into_sheet = 30;
  EXPECT_EQ(likely_next(schedule, 1, 1), (std::vector<SheetId>{{3, 0}}));
  EXPECT_EQ(likely_next(schedule, 0, 1), (std::vector<SheetId>{{4, 0}}));
}

TEST(Schedule, AForecastCountsTheSheetsAheadAndGivesNoTimeWhileAPersonIsNeeded) {
  Schedule schedule{{entry(1, "postcard", 3), entry(2, "card"), entry(3)},
                    {{.loaded = {"postcard"}, .seconds_into_sheet = 15}}};
  give(schedule, 0, {1, 0});
  auto forecasts = forecast(schedule);
  EXPECT_FALSE(forecasts.contains(2));
  EXPECT_EQ(forecasts.at(3).place, 2);
  EXPECT_NEAR(forecasts.at(3).seconds.value_or(0), 4 * 60 - 15, 0.01);
  schedule.printers[0].ready = false;
  EXPECT_FALSE(forecast(schedule).at(3).seconds);

  forecasts = forecast(pool_schedule({entry(1), copies_of(2, 7)}, 4));
  EXPECT_NEAR(forecasts.at(1).seconds.value_or(0), 60, 0.01);
  EXPECT_NEAR(forecasts.at(2).seconds.value_or(0), 120, 0.01);
}

/// One thing that can happen to a member. Returns the sheet that has come out, if one has.
std::optional<SheetId> stir(Schedule& schedule, int index, std::mt19937& dice) {
  Schedule::Printer& printer = schedule.printers[index];
  if (dice() % 8 == 0) printer.ready = !printer.ready;
  printer.gives_back = !printer.ready && !printer.claimed.empty();
  if (!printer.ready) {
    if (printer.unconfirmed.empty() || dice() % 4 != 0) return std::nullopt;
    return std::exchange(printer.unconfirmed, {}).front();
  }
  if (!printer.claimed.empty()) {
    printer.free = true;
    printer.unconfirmed.clear();
    return std::exchange(printer.claimed, {}).front();
  }
  const Step step = next_step_for(schedule, index);
  if (step.kind == Step::Kind::print) {
    give(schedule, index, step.sheet);
    printer.unconfirmed.clear();
  } else if (step.kind == Step::Kind::ask_back) {
    Schedule::Printer& holder = schedule.printers[step.holder];
    if (dice() % 2 == 0) holder.unconfirmed = holder.claimed;
    holder.claimed.clear();
    holder.free = true;
    holder.gives_back = false;
  }
  return std::nullopt;
}

TEST(Schedule, WhateverBefallsAPoolEachSheetComesOutOnce) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    std::mt19937 dice(seed);
    Schedule schedule = pool_schedule({}, 3);
    int left = 0;
    for (int id = 1; id <= 8; ++id) {
      const int sheets = 1 + static_cast<int>(dice() % 4);
      schedule.jobs.push_back(dice() % 2 == 0 ? copies_of(id, sheets)
                                              : entry(id, "postcard", sheets));
      left += sheets;
    }
    for (int steps = 0; left > 0; ++steps) {
      ASSERT_LT(steps, 5000) << "seed " << seed;
      const int printer = static_cast<int>(dice() % 3);
      const std::optional<SheetId> out = stir(schedule, printer, dice);
      if (!out) continue;
      Schedule::Entry& job = schedule.jobs[out->job - 1];
      ASSERT_TRUE(out->sheet < job.sheets && !job.tally.has(out->sheet)) << "seed " << seed;
      job.tally.add(out->sheet);
      job.last_printer = printer;
      --left;
    }
  }
}

}  // namespace
}  // namespace ribbon::queue
