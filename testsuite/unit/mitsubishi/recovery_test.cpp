#include <random>

#include "testsuite/unit/mitsubishi/bench.h"

namespace ribbon::mitsubishi {
namespace {

using Recovery = Bench;

TEST_F(Recovery, ResumesAtTheSpoiledSheetWithinTwoSecondsOfTheCure) {
  const std::map<std::string, std::string> faults{{"paper-out", "media-empty: The paper ran out"},
                                                  {"ribbon-out", "marker-supply-empty"},
                                                  {"jam", "media-jam"},
                                                  {"cover-open", "cover-open"}};
  for (const auto& fault : faults) {
    switch_on({});
    next_job(ticket_for("4x6", Quality::draft));
    add_pages(3);
    fault_between(27s, 10min, fault.first);  // The pair is out after 21 s.
    environment.time.after(10min - 1s, [this] { EXPECT_EQ(cable.headers, 2); });
    environment.time.after(10min + 2s, [this] { EXPECT_EQ(cable.headers, 3); });
    print();
    EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2, 3));
    EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr(fault.second)));
    EXPECT_THAT(feed.reports.back().reasons, IsEmpty());
  }
}

TEST_F(Recovery, HeedsAFaultThatAnyReplyBeforeTheJobShows) {
  // The printer's status, the memory check, and two on job IDs.
  for (const int replies_before : {1, 2, 3}) {
    switch_on({});
    next_job(ticket_for("4x6", Quality::draft));
    add_pages(1);
    cable.tamper = [this, left = replies_before](auto) mutable {
      if (--left == 0) environment.current_fault = "cover-open";
    };
    environment.time.after(1min, [this] {
      EXPECT_EQ(cable.headers, 0);
      environment.current_fault.clear();
    });
    print();
    EXPECT_THAT(pages_in_tray(), ElementsAre(1));
    EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr("cover-open")));
  }
}

TEST_F(Recovery, WakesAPrinterThatFallsAsleepBetweenTheRepliesBeforeTheJob) {
  for (const int replies_before : {1, 2, 3}) {
    switch_on({{"sleep-minutes", "1"}});
    next_job(ticket_for("4x6", Quality::draft));
    add_pages(1);
    wait(1min - 50ms);
    cable.tamper = [this, left = replies_before](auto) mutable {
      if (--left == 0) wait(100ms);
    };
    print();
    EXPECT_THAT(pages_in_tray(), ElementsAre(1));
    EXPECT_EQ(cable.headers, 1);
  }
}

TEST_F(Recovery, PrintsOnceAfterAnUnplugInAnyPlane) {
  feed.job_ticket.media_type = "photographic-matte";
  add_pages(1);
  std::size_t plane = 0;
  std::function<void()> pull = [&] {
    unplug_for(3s);
    if (++plane < 4) cable.after_plane_bytes(plane * plane_4x6 + 1001, pull);
  };
  cable.after_plane_bytes(1001, pull);
  print();
  EXPECT_EQ(cable.headers, 5);
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
  EXPECT_EQ(poll().supply, (Supply{398, 400}));
}

TEST_F(Recovery, DoesNotRepeatASheetThatThePrinterFinishedWhileUnplugged) {
  for (const Duration away : {2s, 1200s}) {
    next_job();
    add_pages(1);
    cable.after_plane_bytes(3 * plane_4x6, [&] { unplug_for(away); });
    print();
    EXPECT_EQ(cable.headers, 1);
    EXPECT_THAT(pages_in_tray(), ElementsAre(1));
  }
}

TEST_F(Recovery, DoesNotRepeatASheetThatWasOutBeforeThePowerWent) {
  add_pages(1);
  environment.time.after(2s, [this] { unplug_for(40s); });
  environment.time.after(30s, [this] { cable.printer->power_off(); });
  print();
  EXPECT_EQ(cable.headers, 1);
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

TEST_F(Recovery, RepeatsASheetThatAPowerCutSpoiled) {
  add_pages(1);
  environment.time.after(5s, [this] { cut_power_for(60s); });
  environment.time.after(67s, [this] { EXPECT_EQ(cable.headers, 2); });
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
  EXPECT_THAT(feed.reports.back().reasons, IsEmpty());
}

TEST_F(Recovery, OffersASheetOnlyOnceToAPrinterThatKeepsItsPowerCutError) {
  environment.current_fault = "error-0C";
  fault_between(0s, 5min, "error-0C");
  add_pages(1);
  print();
  EXPECT_EQ(cable.headers, 2);
  EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr("error 0C")));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

TEST_F(Recovery, DoesNotCreditANewJobWithTheSheetOfACancelledOne) {
  add_pages(1);
  environment.time.after(2s, [this] { unplug_for(1min); });
  stop_after(5s);
  print();
  next_job();
  add_pages(1);
  print();
  EXPECT_EQ(cable.headers, 1);
  EXPECT_EQ(environment.sheets.size(), 2U);
}

TEST_F(Recovery, WaitsForAPersonAfterThreeFailuresThatLeaveNoError) {
  switch_on({{"misfeeds", "4"}});
  add_pages(1);
  environment.time.after(29min, [this] { EXPECT_EQ(cable.headers, 3); });
  fault_between(30min, 31min, "cover-open");
  print();
  EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr("failed 3 times"), HasSubstr("cover-open")));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

TEST_F(Recovery, TriesAgainAfterThreeFailuresWhenTheOwnerSaysSo) {
  switch_on({{"misfeeds", "3"}});
  add_pages(1);
  environment.time.after(10min, [this] { queued.try_now = cable.headers == 3; });
  environment.time.after(10min + 2s, [this] { EXPECT_EQ(cable.headers, 4); });
  print();
  EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr("failed 3 times")));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

TEST_F(Recovery, DoesNotTakeAnotherPrintersJobForTheSheet) {
  add_pages(1);
  environment.time.after(2s, [this] { cable.connected = false; });
  environment.time.after(10s, [this] {
    switch_on({{"serial", "OTHER"}}, 0);
    cable.printer->write_some(encoded(feed.job_ticket, flat_page(feed.job_ticket, 150)), 1s, {});
    cable.connected = true;
  });
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(5, 1));
}

TEST_F(Recovery, WaitsForAPersonWhenEveryPrintTripsThePower) {
  add_pages(1);
  std::function<void()> trip = [&] {
    environment.time.after(4s, [this] { cut_power_for(2s); });
    if (cable.headers < 3) cable.after_plane_bytes(3 * plane_4x6, trip);
  };
  cable.after_plane_bytes(3 * plane_4x6, trip);
  environment.time.after(5min, [this] {
    EXPECT_EQ(cable.headers, 3);
    cut_power_for(5s);
  });
  print();
  EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr("failed 3 times")));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

struct Restart : Bench {
  /// The process before this one died in the middle of a job's data.
  Restart() {
    const Bytes job = encoded(feed.job_ticket, flat_page(feed.job_ticket, 0));
    link.write(ByteView(job).first(65536), 1s);
    add_pages(1);
  }
};

TEST_F(Restart, LetsAPrinterFoundInMidTransferTimeOut) {
  print();
  EXPECT_THAT(faults_reported(),
              ElementsAre(AllOf(HasSubstr("offline"), HasSubstr("interrupted job"))));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
  EXPECT_LT(environment.time.elapsed(), 35s);
}

TEST_F(Restart, DoesNotKeepTheTransferAliveByPolling) {
  EXPECT_THROW(poll(), TransportError);
  for (int second = 0; second < 20 && poll().blocked; ++second) wait(1s);
  EXPECT_THAT(poll().reasons, IsEmpty());
}

TEST_F(Restart, GoesOnAtOnceWhenTheCableIsPluggedInAgain) {
  environment.time.after(16s, [this] { unplug_for(1s); });
  environment.time.after(18s, [this] { EXPECT_EQ(cable.headers, 1); });
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

TEST_F(Recovery, SendsTheSheetAgainAfterAStallInItsData) {
  add_pages(1);
  cable.after_plane_bytes(plane_4x6, [this] { cable.stalled = true; });
  environment.time.after(40s, [this] { cable.stalled = false; });
  print();
  EXPECT_EQ(cable.headers, 2);
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

TEST_F(Recovery, SaysWhichPhaseHasPassedItsDeadline) {
  struct Case {
    std::size_t reply_length;
    std::size_t offset;
    std::uint8_t stuck_at;
    int after_headers;
    std::string message;
  };
  for (const Case& stuck :
       {Case{256, 5, 0x40, 0, "does not wake up"}, Case{256, 128, 0x80, 0, "stays busy"},
        Case{26, 8, 0x70, 1, "come to a halt"}}) {
    next_job();
    add_pages(1);
    cable.tamper = [&](auto reply) {
      if (reply.size() == stuck.reply_length && cable.headers >= stuck.after_headers) {
        reply[stuck.offset] = stuck.stuck_at;
      }
    };
    environment.time.after(2min, [this] { cable.tamper = nullptr; });
    print();
    EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr(stuck.message)));
    EXPECT_THAT(pages_in_tray(), ElementsAre(1));
  }
}

TEST_F(Recovery, PrintsEverySheetOnceAndInOrderWhateverStrikesWhenever) {
  const std::vector<Choice> faults = cable.printer->faults();
  for (unsigned seed = 0; seed < 6; ++seed) {
    std::mt19937 random(seed);
    const auto up_to = [&random](std::chrono::milliseconds limit) {
      return std::chrono::milliseconds(1 + random() % limit.count());
    };
    const auto strike = [&](Duration length) {
      const auto kind = random() % 4;
      if (kind == 0) return unplug_for(length);
      if (kind == 1) return cut_power_for(length);
      environment.current_fault = faults[random() % faults.size()].keyword;
      environment.time.after(length, [this] { environment.current_fault.clear(); });
    };

    switch_on({{"prints-left", std::to_string(100 + seed)}, {"sleep-minutes", "1"}});
    next_job(ticket_for("4x6", Quality::draft));
    add_pages(4);
    cable.after_plane_bytes(1 + random() % job_4x6, [&] { strike(up_to(1s)); });
    Duration when = 1s;
    for (int blow = 0; blow < 4; ++blow) {
      when += up_to(25s);
      const Duration length = up_to(random() % 2 == 0 ? 1s : 90s);
      environment.time.after(when, [&strike, length] { strike(length); });
      when += length;
    }
    fault_between(when + 3min, when + 3min + 2s, "cover-open");  // Someone comes to look.
    print();
    EXPECT_EQ(feed.done, 4) << "seed " << seed;

    for (Duration left = when + 4min; left > 0s; left -= 1s) wait(1s);
    EXPECT_FALSE(poll().blocked) << "seed " << seed;
    EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2, 3, 4)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace ribbon::mitsubishi
