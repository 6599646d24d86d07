#include "testsuite/unit/mitsubishi/bench.h"

namespace ribbon::mitsubishi {
namespace {

using Printing = Bench;

TEST_F(Printing, MakesFiveSheetsInThreePrinterJobs) {
  add_pages(5);
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2, 3, 4, 5));
  EXPECT_EQ(cable.headers, 3);
  EXPECT_EQ(feed.reports.back().supply, (Supply{394, 400}));
}

TEST_F(Printing, LosesTheOtherHalfOfAPanelOnlyAtFineAndInMatte) {
  struct Case {
    Quality quality;
    bool matte;
    int inhibit;
  };
  for (const Case& print_of : {Case{Quality::draft, false, 1}, Case{Quality::normal, false, 0},
                               Case{Quality::high, false, 0}, Case{Quality::high, true, 1}}) {
    switch_on({{"draw", "false"}});
    next_job(ticket_for("4x6", print_of.quality));
    if (print_of.matte) feed.job_ticket.media_type = "photographic-matte";
    add_pages(1);
    print();
    EXPECT_EQ(word(cable.last_header, 6), print_of.inhibit << 8);
    EXPECT_EQ(poll().supply, (Supply{399 - print_of.inhibit, 400}));
  }
}

TEST_F(Printing, PollsAtMostAHundredTimesHoweverLongAPrintTakes) {
  for (const double speed : {50.0, 1.0, 0.5, 0.09}) {
    for (const int sheets : {1, 2}) {
      switch_on({{"draw", "false"}, {"asleep", speed == 1 ? "true" : "false"}}, speed);
      next_job(ticket_for("4x6", sheets == 1 ? Quality::draft : Quality::normal));
      add_pages(sheets);
      cable.polls = 0;
      print();
      EXPECT_LE(cable.polls, 100) << sheets << " at speed " << speed;
      EXPECT_EQ(cable.headers, 1);
      EXPECT_THAT(faults_reported(), IsEmpty());
    }
  }
}

TEST_F(Printing, UsesAWaitingHalfPanelFirst) {
  switch_on({{"prints-left", "301"}});
  add_pages(3);
  print();
  std::vector<int> counts;
  counts.reserve(feed.reports.size());
  for (const Status& status : feed.reports) counts.push_back(status.supply.value().prints_left);
  counts.erase(std::unique(counts.begin(), counts.end()), counts.end());
  EXPECT_THAT(counts, ElementsAre(301, 300, 298));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2, 3));
}

TEST_F(Printing, NeverSleepsOnAnInstantPrinter) {
  switch_on({}, 0);
  add_pages(3);
  print();
  EXPECT_EQ(environment.sheets.size(), 3U);
  EXPECT_EQ(environment.time.elapsed(), 0s);
}

TEST_F(Printing, KeepsThePrinterWaitingUnderAHundredthOfTheTime) {
  constexpr auto sheet_time = 2 * 1500ms + 4 * (300ms + 1228 * 1500us) + job_4x6 * 40ns;
  feed.job_ticket.trim = true;
  add_pages(3);
  print();
  EXPECT_GE(environment.time.elapsed(), 3 * sheet_time);
  EXPECT_LE(environment.time.elapsed(), 3 * sheet_time * 101 / 100);
}

TEST_F(Printing, WakesASleepingPrinterAndWaitsThroughItsPreheating) {
  switch_on({{"asleep", "true"}});
  add_pages(1);
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
  EXPECT_THAT(faults_reported(), IsEmpty());
  EXPECT_THAT(feed.reports,
              ::testing::Contains(::testing::Field(&Status::message, HasSubstr("warming up"))));
}

TEST_F(Printing, WaitsThroughLongCoolingAndPreheating) {
  for (const std::string fault : {"cooling", "preheating"}) {
    next_job();
    add_pages(1);
    environment.current_fault = fault;
    environment.time.after(5min, [&] {
      EXPECT_EQ(cable.headers, fault == "cooling" ? 0 : 1);
      EXPECT_THAT(feed.reports.back().message, HasSubstr("by itself"));
      EXPECT_THAT(environment.sheets, IsEmpty());
      environment.current_fault.clear();
    });
    print();
    EXPECT_THAT(pages_in_tray(), ElementsAre(1));
    EXPECT_THAT(faults_reported(), IsEmpty());
  }
}

TEST_F(Printing, NamesBothSizesWhileTheWrongRibbonIsLoaded) {
  environment.current_fault = "wrong-media";
  fault_between(0s, 10min, "wrong-media");
  add_pages(1);
  print();
  EXPECT_THAT(faults_reported(),
              ElementsAre("media-needed: A 4x6 print needs a 6x8 ribbon, but a 5x7 "
                          "ribbon is loaded: change the ribbon and paper, or cancel "
                          "the job."));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

TEST_F(Printing, UsesTheRibbonToItsEndAndGoesOnWithTheNext) {
  switch_on({{"prints-left", "1"}});
  add_pages(2);
  environment.time.after(50s, [this] { EXPECT_THAT(pages_in_tray(), ElementsAre(1)); });
  fault_between(60s, 61s, "ribbon-out");
  print();
  EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr("marker-supply-empty")));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2));
}

TEST_F(Printing, DoesNotStartAWholePanelOnHalfOfOne) {
  switch_on({{"prints-left", "1"}});
  next_job(ticket_for("6x6"));
  add_pages(1);
  stop_after(10s);
  print();
  EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr("Too little ribbon is left for a 6x6")));
  EXPECT_EQ(cable.headers, 0);
}

TEST_F(Printing, WaitsWhileTheMemoryIsFull) {
  cable.tamper = [this](auto reply) {
    if (reply.size() == 6 && environment.time.elapsed() < 20s) reply[3] = 0x01;
  };
  environment.time.after(19s, [this] { EXPECT_EQ(cable.headers, 0); });
  add_pages(1);
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

TEST_F(Printing, FailsAJobWhoseSizeThePrinterRefuses) {
  cable.tamper = [](auto reply) {
    if (reply.size() == 6) reply[4] = 0x01;
  };
  add_pages(1);
  EXPECT_THAT([this] { print(); }, ThrowsMessage<Error>(HasSubstr("cannot print 4 x 6")));
}

TEST_F(Printing, FailsAJobWhoseHeaderThePrinterRejects) {
  cable.tamper = [this](auto reply) {
    if (reply.size() == 26 && cable.headers > 0) reply[8] = reply[9] = 0x80;
  };
  add_pages(1);
  EXPECT_THAT([this] { print(); }, ThrowsMessage<Error>(HasSubstr("rejected")));
}

TEST_F(Printing, DoesNotReuseAnIdThatThePrinterRemembers) {
  add_pages(1);
  print();
  conversation = d80().make_conversation();
  next_job();
  add_pages(1);
  int last_id = 0;
  cable.tamper = [&last_id, first = true](auto reply) mutable {
    if (reply.size() != 26) return;
    if (std::exchange(first, false)) reply[5] = 0;  // It does not name its latest job.
    last_id = word(reply, 4);
  };
  print();
  EXPECT_EQ(last_id, 2);
}

TEST_F(Printing, PreparesTheNextPairEarlyButSeesThisOneOutIfThatFails) {
  add_pages(4);
  std::vector<int> done_when_asked;
  queued.on_peek = [&](int sheet) {
    if (sheet < 2) return;
    done_when_asked.push_back(feed.done);
    throw DocumentError("Page 3 is damaged.");
  };
  EXPECT_THROW(print(), DocumentError);
  EXPECT_THAT(done_when_asked, ElementsAre(0, 2));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2));
}

using Stopping = Bench;

TEST_F(Stopping, FinishesTheMovingPanelAndDropsTheRest) {
  add_pages(4);
  stop_after(5s);
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2));
  EXPECT_EQ(feed.done, 2);
}

TEST_F(Stopping, CompletesTheDataAndThenCancelsAJobThatHasNotStarted) {
  environment.current_fault = "preheating";
  cable.after_plane_bytes(1000, [this] { feed.stop = true; });
  add_pages(1);
  print();
  EXPECT_LT(environment.time.elapsed(), 1s + job_4x6 * 40ns);
  environment.current_fault.clear();
  poll();
  wait(1min);
  EXPECT_EQ(poll().supply, (Supply{400, 400}));
  EXPECT_THAT(environment.sheets, IsEmpty());
}

TEST_F(Stopping, EndsEveryWaitOnAPrinterThatAnswersWithinAQuarterOfASecond) {
  for (const char* fault : {"paper-out", "wrong-media", "cooling", "preheating"}) {
    next_job();
    add_pages(1);
    environment.current_fault = fault;
    const TimePoint start = environment.time.now();
    stop_after(5s);
    print();
    EXPECT_LE(environment.time.now() - start, 5250ms) << fault;
    EXPECT_THAT(environment.sheets, IsEmpty());
  }
}

}  // namespace
}  // namespace ribbon::mitsubishi
