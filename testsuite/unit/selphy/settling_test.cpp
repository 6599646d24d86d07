// What becomes of a sheet whose job has stopped, or whose printer was out of reach.

#include <gmock/gmock.h>

#include "drivers/selphy/encoder.h"
#include "storage/note_file.h"
#include "testsuite/unit/selphy/bench.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::selphy {
namespace {

using Keys = std::vector<std::uint64_t>;

struct Settling : Bench {
  Keys late;
  testing::ScratchDirectory notes;
  storage::NoteFile note_file{notes.path() / "printers" / "one"};

  explicit Settling(const char* model, int sheets = 1) : Bench(model, sheets) { restart(); }

  void restart() {
    conversation = driver.make_conversation();
    conversation->keep_notes_in(note_file);
    conversation->on_late_sheets(
        [this](std::uint64_t key, int count) { late.insert(late.end(), count, key); });
  }

  void print_until_the_link_is_lost() {
    EXPECT_THROW(conversation->print(link, feed), TransportError);
  }
  /// Prints until the cable is pulled, once so many bytes have gone.
  void lose_link_at(std::size_t bytes) {
    once_written(bytes, [this] { environment.current_fault = "unplugged"; });
    print_until_the_link_is_lost();
  }
  void lose_link_while_out_of_paper() {
    environment.current_fault = "paper-out";
    environment.time.after(5s, [this] { environment.current_fault = "unplugged"; });
    print_until_the_link_is_lost();
  }
  void plug_in_after(Duration delay, const char* fault = "") {
    environment.time.sleep(delay, {});
    environment.current_fault = fault;
  }
  void poll_for(Duration time) {
    for (auto seconds = time / 1s; seconds > 0; --seconds) poll();
  }
  [[nodiscard]] Keys unsettled() const { return conversation->unsettled_jobs(); }
};

TEST(Settling, ASheetThatCameOutWhileUnpluggedIsStoredAtTheFirstPoll) {
  for (const char* model : one_of_each) {
    SCOPED_TRACE(model);
    Settling bench(model);
    bench.lose_link_at(bench.bytes_of_planes());
    EXPECT_EQ(bench.unsettled(), Keys{1});
    bench.plug_in_after(1min);
    bench.poll();
    EXPECT_EQ(bench.late, Keys{1});
    EXPECT_EQ(bench.unsettled(), Keys{});
    bench.poll_for(10s);
    EXPECT_EQ(bench.late, Keys{1});
    EXPECT_EQ(bench.feed.done, 0);
    EXPECT_EQ(bench.shades(), std::vector{0});
  }
}

TEST(Settling, ItIsStoredDuringAnotherJobToo) {
  for (const char* model : one_of_each) {
    Settling bench(model, 2);
    bench.lose_link_at(bench.bytes_of_planes());
    bench.plug_in_after(2s);
    bench.feed.key = 2;
    bench.feed.done = 1;
    bench.print();
    EXPECT_EQ(bench.late, Keys{1}) << model;
    EXPECT_TRUE(printed_once(bench)) << model;
  }
}

TEST(Settling, ASheetThatThePrinterHadAllOfOutlastsAKilledServer) {
  for (const char* model : one_of_each) {
    for (const Duration downtime : {Duration(1s), Duration(2min)}) {
      SCOPED_TRACE(model);
      Settling bench(model, 2);
      bench.environment.time.after(35s, [] { throw std::bad_exception(); });
      EXPECT_THROW(bench.print(), std::bad_exception);
      bench.environment.time.sleep(downtime, {});
      bench.restart();
      EXPECT_EQ(bench.unsettled(), Keys{1});
      bench.print();
      EXPECT_TRUE(printed_once(bench));
      bench.restart();
      EXPECT_EQ(bench.unsettled(), Keys{});
    }
  }
}

TEST(Settling, ANoteIsNotBelievedOnceThePrinterHasBeenOffOrIfItIsDamaged) {
  Settling bench("cp760");
  bench.lose_link_at(bench.bytes_of_planes());
  bench.printer->power_off();
  bench.plug_in_after(1min);
  bench.restart();
  bench.print();
  EXPECT_TRUE(printed_once(bench));

  for (const std::string note : {"1 7 3 sent", "", "1 7 3", "2 7 3 sent", "1 7 99999999999 sent"}) {
    bench.notes.write("printers/one", note);
    bench.restart();
    EXPECT_EQ(bench.unsettled(), note == "1 7 3 sent" ? Keys{7} : Keys{}) << note;
  }
}

TEST(Settling, AFaultFoundOnReturnHidesAFinishedSheetOnlyWhereTheManualSays) {
  std::vector<std::string> doubts;
  for (const char* model : one_of_each) {
    for (const Choice& fault : Bench(model, 0).printer->faults()) {
      if (fault.keyword == "stall" || fault.keyword == "ribbon-snag") continue;
      Settling bench(model);
      bench.lose_link_at(bench.bytes_of_planes());
      bench.environment.time.sleep(1min, {});
      bench.printer->port_status();
      bench.environment.current_fault = fault.keyword;
      bench.poll_for(10s);
      ASSERT_EQ(bench.shades(), std::vector{0});
      EXPECT_EQ(bench.unsettled(), Keys{});
      if (bench.late.empty()) doubts.push_back(std::string(model) + " " + fault.keyword);
    }
  }
  EXPECT_THAT(doubts, ::testing::ElementsAre("es1 jam", "es1 cover-open", "es1 no-tray", "es2 jam",
                                             "es2 cover-open", "es2 no-tray", "cp1300 jam"));
}

TEST(Settling, ASheetLostToAPowerCutIsNotCounted) {
  for (const char* model : one_of_each) {
    Settling bench(model);
    bench.lose_link_at(bench.bytes_of_planes());
    bench.printer->power_off();
    bench.plug_in_after(1min);
    bench.poll();
    EXPECT_EQ(bench.late, Keys{}) << model;
    EXPECT_EQ(bench.unsettled(), Keys{}) << model;
  }
}

TEST(Settling, AHeldSheetThatWasRefilledWhileUnpluggedCounts) {
  Settling bench("cp1300");
  bench.lose_link_while_out_of_paper();
  EXPECT_EQ(bench.unsettled(), Keys{1});
  bench.plug_in_after(1min);
  bench.poll();
  EXPECT_EQ(bench.shades(), std::vector{0});
  EXPECT_EQ(bench.late, Keys{1});
}

TEST(Settling, AWithdrawnSheetDoesNotComeOutAfterARefill) {
  Settling bench("cp1300");
  bench.lose_link_while_out_of_paper();
  EXPECT_THROW(bench.conversation->withdraw(bench.link), TransportError);
  EXPECT_EQ(bench.unsettled(), Keys{1});

  bench.plug_in_after(0s, "paper-out");
  bench.conversation->withdraw(bench.link);
  EXPECT_EQ(bench.unsettled(), Keys{});
  bench.environment.current_fault.clear();
  bench.poll_for(2min);
  EXPECT_EQ(bench.shades(), std::vector<int>{});
  EXPECT_EQ(bench.late, Keys{});
}

TEST(Settling, ASheetStaysWithAPrinterThatIgnoresTheReset) {
  Settling bench("cp1300");
  int resets = 0;
  bench.cable.swallows = [&](ByteView bytes) {
    return std::ranges::equal(bytes, reset_command) && ++resets > 0;
  };
  bench.environment.current_fault = "paper-out";
  bench.print_for(5s);
  EXPECT_LT(bench.environment.time.elapsed(), 6100ms);
  for (int second = 0; second < 60; ++second) {
    bench.conversation->withdraw(bench.link);
    EXPECT_TRUE(bench.poll().blocked);
  }
  EXPECT_EQ(bench.unsettled(), Keys{1});
  EXPECT_EQ(resets, 1);

  bench.environment.current_fault.clear();
  bench.poll_for(1min);
  EXPECT_EQ(bench.shades(), std::vector{0});
  EXPECT_EQ(bench.late, Keys{1});
}

TEST(Settling, AMovingSheetCannotBeWithdrawnAndOneThatLacksAPlaneNeedNotBe) {
  for (const char* model : one_of_each) {
    SCOPED_TRACE(model);
    for (const bool whole : {true, false}) {
      Settling bench(model);
      bench.lose_link_at(bench.bytes_of_planes() / (whole ? 1 : 2));
      EXPECT_EQ(bench.unsettled().size(), whole ? 1U : 0U);
      bench.plug_in_after(3s);
      bench.conversation->withdraw(bench.link);
      EXPECT_EQ(bench.unsettled().size(), whole ? 1U : 0U);
      bench.poll_for(1min);
      EXPECT_EQ(bench.shades().size(), whole ? 1U : 0U);
      EXPECT_EQ(bench.late.size(), whole ? 1U : 0U);
    }
  }
}

TEST(Settling, ABegunPageIsNotFinishedInPlaceOfAnotherOfItsJob) {
  Settling bench("es3", 2);
  bench.strike_after(5s, "unplugged", 5s);
  bench.print_until_the_link_is_lost();
  bench.feed.done = 1;
  bench.print();
  EXPECT_EQ(bench.shades(), std::vector{1});
}

}  // namespace
}  // namespace ribbon::selphy
