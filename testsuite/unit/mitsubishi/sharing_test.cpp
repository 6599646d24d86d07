// Panels that jobs share, sheets that end out of sight, and work done ahead.

#include "drivers/mitsubishi/print_run.h"
#include "storage/note_file.h"
#include "testsuite/unit/mitsubishi/bench.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::mitsubishi {
namespace {

using ::testing::Pair;

/// A job with page 1, and behind it one with page 2.
struct TwoJobs : Bench {
  TwoJobs() {
    conversation->on_late_sheets([this](std::uint64_t key, int count) { late[key] += count; });
    add_pages(1);
    other.key = 77;
    other.add(flat_page(other.job_ticket, 60));
    queued.next = &other;
  }

  testing::TestFeed other{feed.job_ticket};
  std::map<std::uint64_t, int> late;
};

using Sharing = TwoJobs;

TEST_F(Sharing, PutsBothOnOnePanelInOrder) {
  print();
  EXPECT_EQ(cable.headers, 1);
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2));
  EXPECT_EQ(other.done, 1);
  EXPECT_THAT(late, IsEmpty());
}

TEST_F(Sharing, NeedsTheSameSizeSpeedFinishAndCutAndAJobThatIsWanted) {
  const std::vector<std::function<void()>> differences{
      [this] { other.job_ticket.medium = ticket_for("6x8").medium; },
      [this] { other.job_ticket.quality = Quality::high; },
      [this] { other.job_ticket.media_type = "photographic-matte"; },
      [this] { other.job_ticket.trim = true; },
      [this] { other.stop = true; },
      [this] { other.sheets = {std::make_shared<const Page>(TextPage{})}; },
  };
  switch_on({{"draw", "false"}}, 0);
  for (const auto& differ : differences) {
    next_job(ticket_for("4x6", Quality::draft));
    add_pages(1);
    other.job_ticket = feed.job_ticket;
    other.stop = false;
    differ();
    print();
    EXPECT_EQ(environment.sheets.size(), 1U);
    EXPECT_EQ(other.done, 0);
  }
}

TEST_F(Sharing, LeavesAWaitingHalfPanelToOneSheet) {
  switch_on({{"prints-left", "301"}});
  print();
  EXPECT_EQ(other.done, 0);
  EXPECT_EQ(poll().supply, (Supply{300, 400}));
}

TEST_F(Sharing, WakesAPrinterThatFellAsleepWhileThePartnersPageWasMade) {
  switch_on({{"sleep-minutes", "1"}});
  wait(55s);
  queued.on_partner = [this] { wait(10s); };
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2));
}

TEST_F(Sharing, CreditsNeitherForASpoiledPanelAndDropsAPartnerCancelledMeanwhile) {
  fault_between(8s, 1min, "jam");
  environment.time.after(30s, [this] { other.stop = true; });
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
  EXPECT_EQ(other.done, 0);
}

TEST_F(Sharing, CreditsBothWhenTheFirstIsCancelledInMidPrint) {
  stop_after(8s);
  print();
  EXPECT_EQ(feed.done + other.done, 2);
}

TEST_F(Sharing, TellsOfThePartnersSheetAsLateAfterAReconnection) {
  environment.time.after(8s, [this] { unplug_for(1min); });
  print();
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2));
  EXPECT_EQ(feed.done, 1);
  EXPECT_EQ(other.done, 0);
  EXPECT_THAT(late, ElementsAre(Pair(77, 1)));
}

struct OutOfSight : TwoJobs {
  /// The cable is pulled once the panel is in the printer, and the queue is paused.
  void lose_sight() {
    environment.time.after(3s, [this] { unplug_for(4s); });
    stop_after(5s);
    print();
    wait(3s);
    feed.stop = false;
  }
};

TEST_F(OutOfSight, SheetsAreToldOnceByThePollThatSeesThemOut) {
  lose_sight();
  conversation->withdraw(link);
  poll();
  EXPECT_THAT(conversation->unsettled_jobs(), ElementsAre(1, 77));
  EXPECT_THAT(late, IsEmpty());
  wait(1min);
  poll();
  poll();
  EXPECT_THAT(late, ElementsAre(Pair(1, 1), Pair(77, 1)));
  EXPECT_THAT(conversation->unsettled_jobs(), IsEmpty());
  EXPECT_EQ(environment.sheets.size(), 2U);
}

TEST_F(OutOfSight, SheetsAreToldDuringAThirdJobsPrint) {
  lose_sight();
  queued.next = nullptr;
  next_job();
  add_pages(1);
  print();
  EXPECT_THAT(late, ElementsAre(Pair(1, 1), Pair(77, 1)));
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2, 1));
}

TEST_F(OutOfSight, APanelThatHasNotStartedIsWithdrawnForGood) {
  environment.current_fault = "preheating";
  lose_sight();
  EXPECT_THAT(conversation->unsettled_jobs(), ElementsAre(1, 77));
  conversation->withdraw(link);
  EXPECT_THAT(conversation->unsettled_jobs(), IsEmpty());
  environment.current_fault.clear();
  poll();
  wait(1min);
  poll();
  EXPECT_THAT(environment.sheets, IsEmpty());
  EXPECT_THAT(late, IsEmpty());
}

TEST_F(OutOfSight, HalfAPanelsDataLeavesNothingInDoubt) {
  cable.after_plane_bytes(plane_4x6, [this] { unplug_for(1s); });
  EXPECT_THROW(conversation->print(link, queued), TransportError);
  EXPECT_THAT(conversation->unsettled_jobs(), IsEmpty());
}

struct Restarted : OutOfSight {
  Restarted() { restart(); }

  void restart() {
    conversation = d80().make_conversation();
    conversation->keep_notes_in(note_file);
    conversation->on_late_sheets([this](std::uint64_t key, int count) { late[key] += count; });
  }

  testing::ScratchDirectory state;
  std::filesystem::path notes = state.path() / "printers/notes";
  storage::NoteFile note_file{notes};
};

TEST_F(Restarted, TheServerLearnsOnceOfSheetsThatCameOutWithoutIt) {
  lose_sight();
  wait(1min);
  cut_power_for(1s);
  wait(2s);
  for (int start = 0; start < 2; ++start) {
    restart();
    EXPECT_EQ(conversation->unsettled_jobs().size(), start == 0 ? 2U : 0U);
    poll();
    wait(1s);
    poll();
    EXPECT_THAT(late, ElementsAre(Pair(1, 1), Pair(77, 1)));
  }
}

TEST_F(Restarted, TheServerFollowsAPanelThatIsStillPrinting) {
  lose_sight();
  restart();
  print();
  EXPECT_EQ(cable.headers, 1);
  EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2));
  EXPECT_FALSE(exists(notes));
}

TEST_F(Restarted, TheServerBelievesNoPartOfADamagedNote) {
  const std::string whole = "1 7 0 0 10 =SIM001 1 1 77 1 end";
  create_directory(notes.parent_path());
  for (std::size_t length = 0; length <= whole.size(); ++length) {
    state.write("printers/notes", whole.substr(0, length));
    restart();
    EXPECT_EQ(conversation->unsettled_jobs().size(), length == whole.size() ? 2U : 0U) << length;
  }
}

struct WorkingAhead : Bench {
  PrinterRecord record{model_rows().front()};

  [[nodiscard]] bool prepared(const Panel::Pages& pages) const {
    const PrintMode mode = print_mode(record.model, feed.job_ticket);
    return record.planes && record.planes->panel() == Panel(mode, load_tables(mode, false), pages);
  }
};

TEST_F(WorkingAhead, PreparesTheJobsNextPanelAndKeepsNothingAtItsEnd) {
  add_pages(3);
  bool ready = false;
  environment.time.after(3s, [&] { ready = prepared({feed.sheets[2]}); });
  print_feed(link, queued, record);
  EXPECT_TRUE(ready);
  EXPECT_EQ(record.planes, nullptr);
}

TEST_F(WorkingAhead, PreparesAPanelOfTwoLaterJobsAndSendsThoseVeryPlanes) {
  add_pages(3);
  const Panel::Pages pair{feed.sheets[1], feed.sheets[2]};
  feed.sheets.resize(1);
  queued.later = {{feed.job_ticket, pair[0]}, {feed.job_ticket, pair[1]}};
  print_feed(link, queued, record);
  ASSERT_TRUE(prepared(pair));
  // A panel that is prepared afresh would hold these objects in place of the ones above.
  const auto stand_in = [](const auto& page) {
    return std::shared_ptr<const Page>(page.get(), [](auto*) {});
  };
  testing::TestFeed second(feed.job_ticket);
  second.key = 77;
  second.sheets = {stand_in(pair[1])};
  next_job(feed.job_ticket);
  feed.sheets = {stand_in(pair[0])};
  queued.later.clear();
  queued.next = &second;
  bool reused = false;
  cable.after_plane_bytes(1000, [&] { reused = pair[0].use_count() > 1; });
  print_feed(link, queued, record);
  EXPECT_TRUE(reused);
  EXPECT_THAT(pages_in_tray(), ElementsAre(2, 3));
}

TEST_F(WorkingAhead, NeverPrintsAWrongGuess) {
  add_pages(1);
  queued.later = {{feed.job_ticket, std::make_shared<const Page>(flat_page(feed.job_ticket, 150))}};
  print_feed(link, queued, record);
  next_job(feed.job_ticket);
  add_pages(1);
  print_feed(link, queued, record);
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

}  // namespace
}  // namespace ribbon::mitsubishi
