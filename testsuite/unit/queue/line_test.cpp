#include "queue/scheduling/line.h"

#include <gtest/gtest.h>

#include <random>

namespace ribbon::queue {
namespace {

Line::Entry entry(int id, const std::string& medium = "postcard", int sheets = 1) {
  return {.id = id, .medium = medium, .sheets = sheets};
}

Line::Entry copies_of(int id, int sheets) {
  return {.id = id, .medium = "postcard", .sheets = sheets, .shared = true};
}

Line pool_line(std::vector<Line::Entry> jobs, std::size_t printers) {
  return {std::move(jobs), std::vector<Line::Printer>(printers), true};
}

void give(Line& line, int printer, SheetId sheet) {
  line.printers[printer].in_hand = {sheet};
  line.printers[printer].free = false;
}

/// Job 0 for anything but a sheet to print.
SheetId due(const Line& line, int printer = 0) {
  const Step step = next_step_for(line, printer);
  return step.kind == Step::Kind::print ? step.sheet : SheetId{};
}

TEST(Line, TheOldestJobThatFitsGoesFirstAndOneThatWasBegunBeforeIt) {
  Line line{{entry(1, "card"), entry(2), entry(3)}, {{.loaded = {"postcard"}}}};
  EXPECT_EQ(due(line).job, 2);
  line.jobs[2].begun = true;
  EXPECT_EQ(due(line).job, 3);
  line.printers[0].loaded = {"card"};
  EXPECT_EQ(due(line).job, 1);
}

TEST(Line, AHinderedJobLetsOthersPassBetweenItsAttemptsUnlessTheyAreForms) {
  Line line{{entry(1), entry(2)}, {{.hindered = {1}}}};
  EXPECT_EQ(due(line).job, 2);
  line.keeps_order = true;
  EXPECT_EQ(due(line).job, 0);
  line.printers[0].due = {1};
  EXPECT_EQ(due(line).job, 1);
}

TEST(Line, ALonePrinterWaitsOutAFaultWithItsJobButAPoolsGetsNothing) {
  Line line{{entry(1)}, {{.ready = false}}};
  EXPECT_EQ(due(line).job, 1);
  line.pooled = true;
  EXPECT_EQ(due(line).job, 0);
}

TEST(Line, AJobGoesToTheFirstFreeMemberThatHasItsMedia) {
  Line line = pool_line({entry(1)}, 3);
  line.printers[0].loaded = {"card"};
  EXPECT_EQ(std::vector({due(line, 0).job, due(line, 1).job, due(line, 2).job}),
            std::vector({0, 1, 0}));
  line.printers[1].free = false;
  EXPECT_EQ(due(line, 2).job, 1);
}

TEST(Line, CopiesAreSharedOutAndPagesAreNot) {
  EXPECT_EQ(due(pool_line({copies_of(1, 5), entry(2)}, 2), 1), (SheetId{1, 1}));
  Line pages = pool_line({entry(1, "postcard", 5), entry(2)}, 2);
  EXPECT_EQ(due(pages, 1), (SheetId{2, 0}));
  pages.jobs[0].tally.add(0);
  pages.jobs[0].last_printer = 1;
  EXPECT_EQ(due(pages, 0), (SheetId{2, 0}));
  pages.printers[1].ready = false;
  EXPECT_EQ(due(pages, 0), (SheetId{1, 1}));
}

TEST(Line, ASheetIsAskedBackFromABlockedMemberBeforeALaterJobStarts) {
  Line line = pool_line({entry(1), entry(2)}, 2);
  give(line, 0, {1, 0});
  EXPECT_EQ(due(line, 1).job, 2);
  line.printers[0].ready = false;
  line.printers[0].gives_back = true;
  const Step step = next_step_for(line, 1);
  EXPECT_EQ(std::tuple(step.kind, step.sheet.job, step.holder),
            std::tuple(Step::Kind::ask_back, 1, 0));
}

TEST(Line, AnUnsettledSheetIsForItsOwnPrinterAlone) {
  Line line = pool_line({entry(1), entry(2)}, 2);
  line.printers[1].unsettled = {{1, 0}};
  line.printers[1].ready = false;
  EXPECT_EQ(due(line, 0).job, 2);
  line.printers[1].ready = true;
  EXPECT_EQ(due(line, 1).job, 1);
}

TEST(Line, ThePartnerIsTheNextInLineUnlessAFreeMemberWillHaveIt) {
  Line line{{entry(1), entry(2, "card"), entry(3)}, {{.loaded = {"postcard"}}}};
  give(line, 0, {1, 0});
  EXPECT_EQ(partner_for(line, 0), (SheetId{3, 0}));
  line.jobs[2].frozen = true;
  EXPECT_FALSE(partner_for(line, 0));

  Line pool = pool_line({entry(1), entry(2)}, 2);
  give(pool, 0, {1, 0});
  EXPECT_FALSE(partner_for(pool, 0));
}

TEST(Line, EachMemberPreparesTheJobThatItsTurnWillBring) {
  Line line = pool_line({entry(1), entry(2), entry(3), entry(4)}, 2);
  give(line, 0, {1, 0});
  give(line, 1, {2, 0});
  line.printers[1].seconds_into_sheet = 30;
  EXPECT_EQ(likely_next(line, 1, 1), (std::vector<SheetId>{{3, 0}}));
  EXPECT_EQ(likely_next(line, 0, 1), (std::vector<SheetId>{{4, 0}}));
}

TEST(Line, AForecastCountsTheSheetsAheadAndGivesNoTimeWhileAPersonIsNeeded) {
  Line line{{entry(1, "postcard", 3), entry(2, "card"), entry(3)},
            {{.loaded = {"postcard"}, .seconds_into_sheet = 15}}};
  give(line, 0, {1, 0});
  auto forecasts = forecast(line);
  EXPECT_FALSE(forecasts.contains(2));
  EXPECT_EQ(forecasts.at(3).place, 2);
  EXPECT_NEAR(forecasts.at(3).seconds.value_or(0), 4 * 60 - 15, 0.01);
  line.printers[0].ready = false;
  EXPECT_FALSE(forecast(line).at(3).seconds);

  forecasts = forecast(pool_line({entry(1), copies_of(2, 7)}, 4));
  EXPECT_NEAR(forecasts.at(1).seconds.value_or(0), 60, 0.01);
  EXPECT_NEAR(forecasts.at(2).seconds.value_or(0), 120, 0.01);
}

/// One thing that can happen to a member. Returns the sheet that has come out, if one has.
std::optional<SheetId> stir(Line& line, int index, std::mt19937& dice) {
  Line::Printer& printer = line.printers[index];
  if (dice() % 8 == 0) printer.ready = !printer.ready;
  printer.gives_back = !printer.ready && !printer.in_hand.empty();
  if (!printer.ready) {
    if (printer.unsettled.empty() || dice() % 4 != 0) return std::nullopt;
    return std::exchange(printer.unsettled, {}).front();
  }
  if (!printer.in_hand.empty()) {
    printer.free = true;
    printer.unsettled.clear();
    return std::exchange(printer.in_hand, {}).front();
  }
  const Step step = next_step_for(line, index);
  if (step.kind == Step::Kind::print) {
    give(line, index, step.sheet);
    printer.unsettled.clear();
  } else if (step.kind == Step::Kind::ask_back) {
    Line::Printer& holder = line.printers[step.holder];
    if (dice() % 2 == 0) holder.unsettled = holder.in_hand;
    holder.in_hand.clear();
    holder.free = true;
    holder.gives_back = false;
  }
  return std::nullopt;
}

TEST(Line, WhateverBefallsAPoolEachSheetComesOutOnce) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    std::mt19937 dice(seed);
    Line line = pool_line({}, 3);
    int left = 0;
    for (int id = 1; id <= 8; ++id) {
      const int sheets = 1 + static_cast<int>(dice() % 4);
      line.jobs.push_back(dice() % 2 == 0 ? copies_of(id, sheets) : entry(id, "postcard", sheets));
      left += sheets;
    }
    for (int steps = 0; left > 0; ++steps) {
      ASSERT_LT(steps, 5000) << "seed " << seed;
      const int printer = static_cast<int>(dice() % 3);
      const std::optional<SheetId> out = stir(line, printer, dice);
      if (!out) continue;
      Line::Entry& job = line.jobs[out->job - 1];
      ASSERT_TRUE(out->sheet < job.sheets && !job.tally.has(out->sheet)) << "seed " << seed;
      job.tally.add(out->sheet);
      job.last_printer = printer;
      --left;
    }
  }
}

}  // namespace
}  // namespace ribbon::queue
