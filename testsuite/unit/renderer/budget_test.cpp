#include "renderer/budget.h"

#include <gtest/gtest.h>

#include <optional>
#include <random>
#include <thread>

#include "core/error.h"
#include "testsuite/unit/support/manual_clock.h"

namespace ribbon::renderer {
namespace {

using namespace std::chrono_literals;

class Sharing : public ::testing::Test {
 protected:
  /// Puts the turn in the line, and says whether it got its memory at once. If not, it stays there.
  static bool asks(Budget::Turn& turn, std::uint64_t bytes) {
    try {
      turn.acquire(bytes, stopped());
      return true;
    } catch (const Interrupted&) {
      return false;
    }
  }
  /// Whether it would go on, or start again, or neither just now.
  static std::optional<bool> pauses(Budget::Turn& turn, std::uint64_t filled) {
    try {
      return turn.pause(filled, stopped());
    } catch (const Interrupted&) {
      return std::nullopt;
    }
  }
  static std::stop_token stopped() {
    std::stop_source source;
    source.request_stop();
    return source.get_token();
  }
  /// A slow page of this sender's comes to nothing.
  void waste_time(const std::string& sender) {
    Budget::Turn turn(budget, {Urgency::print, sender}, "PDF");
    turn.acquire(7, {});
    EXPECT_FALSE(turn.charge(30s));
  }
  bool starts_behind(const Priority& priority, std::string_view format = "PDF") {
    const Budget::Turn turn(budget, priority, format);
    return priority.is_slow();
  }

  testing::ManualClock clock;
  Budget budget{10, 1s, clock};
};

TEST_F(Sharing, NeverOverspendsAndServesEveryone) {
  std::atomic<int> in_use = 0;
  std::atomic<int> served = 0;
  std::vector<std::jthread> threads;
  for (int size = 3; size <= 10; ++size) {
    threads.emplace_back([&, size] {
      std::minstd_rand random(size);
      for (int round = 0; round < 50; ++round) {
        Budget::Turn turn(budget, {static_cast<Urgency>(size % 3), std::to_string(size)}, "PDF");
        turn.acquire(size, {});
        EXPECT_LE(in_use += size, 10);
        for (auto step = random() % 6; step > 0; --step) {
          std::this_thread::yield();
          if (!turn.charge(1s)) continue;
          in_use -= size - 2;
          const bool goes_on = turn.pause(2, {});
          in_use -= 2;
          if (!goes_on) turn.acquire(size, {});
          EXPECT_LE(in_use += size, 10);
        }
        if (round < 40) turn.excuse();
        in_use -= size;
        ++served;
      }
    });
  }
  threads.clear();
  EXPECT_EQ(served, 400);
}

TEST_F(Sharing, APageGivesWayOnceItIsSlowAndKeepsItsWork) {
  const Priority priority;
  Budget::Turn slow(budget, priority, "PDF");
  ASSERT_TRUE(asks(slow, 7));
  std::optional<Budget::Turn> photo(std::in_place, budget, Urgency::print, "JPEG");
  EXPECT_FALSE(asks(*photo, 7));
  EXPECT_FALSE(slow.charge(999ms) || priority.is_slow());
  EXPECT_TRUE(slow.charge(1ms) && priority.is_slow());
  EXPECT_EQ(pauses(slow, 3), std::nullopt);
  EXPECT_TRUE(asks(*photo, 7));
  photo.reset();
  EXPECT_EQ(pauses(slow, 3), true);
}

TEST_F(Sharing, OnABusyMachineAPageGivesWayWithoutCountingAsSlow) {
  const Priority priority;
  Budget::Turn starved(budget, priority, "PDF");
  Budget::Turn photo(budget, Urgency::print, "JPEG");
  ASSERT_TRUE(asks(starved, 7) && !asks(photo, 7));
  EXPECT_FALSE(starved.charge(100ms, 1s));
  EXPECT_TRUE(starved.charge(100ms, 1s));
  EXPECT_FALSE(priority.is_slow());
}

TEST_F(Sharing, APausedPageLosesItsWorkOnlyIfItsMemoryIsNeeded) {
  Budget::Turn slow(budget, Urgency::print, "PDF");
  Budget::Turn photo(budget, Urgency::print, "JPEG");
  ASSERT_TRUE(asks(slow, 7) && !asks(photo, 7) && slow.charge(1s));
  EXPECT_EQ(pauses(slow, 4), false);
  EXPECT_FALSE(asks(slow, 7));
  EXPECT_TRUE(asks(photo, 7));
}

TEST_F(Sharing, PreviewsCannotMakeAPrintStartAgainForEver) {
  Budget::Turn large(budget, Urgency::print, "HEIC");
  std::optional<Budget::Turn> preview(std::in_place, budget, Urgency::preview, "JPEG");
  ASSERT_TRUE(asks(large, 10) && !asks(*preview, 7) && large.charge(1s));
  EXPECT_EQ(pauses(large, 9), false);
  preview.reset();
  ASSERT_TRUE(asks(large, 10));
  preview.emplace(budget, Urgency::preview, "JPEG");
  EXPECT_FALSE(asks(*preview, 7));
  EXPECT_FALSE(large.charge(10s));
  EXPECT_TRUE(large.charge(10s));
}

TEST_F(Sharing, APrintComesBeforeACountAndThatBeforeAPreview) {
  for (const auto& [first, second] :
       {std::pair(Urgency::print, Urgency::count), std::pair(Urgency::count, Urgency::preview)}) {
    Budget::Turn lesser(budget, second, "PDF");
    Budget::Turn urgent(budget, first, "PDF");
    ASSERT_TRUE(asks(lesser, 7) && !asks(urgent, 7));
    EXPECT_TRUE(lesser.charge(0s));
    EXPECT_EQ(pauses(lesser, 1), std::nullopt);
    EXPECT_TRUE(asks(urgent, 7));
    EXPECT_FALSE(urgent.charge(0s));
  }
}

TEST_F(Sharing, AnEndlessPageGivesWayToOneThatIsMerelySlow) {
  Budget::Turn endless(budget, Urgency::print, "PDF");
  ASSERT_TRUE(asks(endless, 5) && !endless.charge(20s));
  Budget::Turn slow(budget, Urgency::print, "PDF");
  ASSERT_TRUE(asks(slow, 5) && !slow.charge(5s));
  Budget::Turn photo(budget, Urgency::print, "JPEG");
  EXPECT_FALSE(asks(photo, 4));
  EXPECT_TRUE(endless.charge(0s));
  EXPECT_FALSE(slow.charge(0s));
}

TEST_F(Sharing, TheNextTryOfASenderWhoWastedTimeGoesToTheBackForAWhile) {
  waste_time("guest");
  {
    Budget::Turn again(budget, {Urgency::print, "guest"}, "PDF");
    Budget::Turn other(budget, {Urgency::preview, "other"}, "PDF");
    ASSERT_TRUE(asks(again, 7) && !asks(other, 7));
    EXPECT_TRUE(again.charge(0s));
  }
  EXPECT_TRUE(starts_behind({Urgency::print, "guest"}));
  EXPECT_FALSE(starts_behind({Urgency::print, "guest"}, "JPEG"));
  EXPECT_FALSE(starts_behind({Urgency::print, "other"}));
  clock.sleep(10min, {});
  EXPECT_FALSE(starts_behind({Urgency::print, "guest"}));
}

TEST_F(Sharing, ManyCountsAtOnceGiveTheirSenderOnlyOnePlace) {
  std::optional<Budget::Turn> first(std::in_place, budget, Priority(Urgency::count, "a"), "PDF");
  Budget::Turn second(budget, {Urgency::count, "a"}, "PDF");
  Budget::Turn other(budget, {Urgency::count, "b"}, "PDF");
  ASSERT_TRUE(asks(*first, 7) && !asks(second, 7) && !asks(other, 7) && first->charge(1s));
  EXPECT_EQ(pauses(*first, 1), std::nullopt);
  EXPECT_TRUE(asks(other, 7));
}

TEST_F(Sharing, ASlowPageThatComesOutCostsItsSenderNothing) {
  {
    Budget::Turn turn(budget, {Urgency::print, "guest"}, "PDF");
    ASSERT_TRUE(asks(turn, 7) && !turn.charge(30s));
    turn.excuse();
  }
  EXPECT_FALSE(starts_behind({Urgency::print, "guest"}));
}

TEST_F(Sharing, AWaitEndsAtAStopAndTheMemoryComesBack) {
  {
    Budget::Turn holder(budget, Urgency::print, "PDF");
    holder.acquire(10, {});
    std::stop_source stop;
    const std::jthread canceller([&] { stop.request_stop(); });
    EXPECT_THROW(Budget::Turn(budget, Urgency::print, "PDF").acquire(1, stop.get_token()),
                 Interrupted);
  }
  Budget::Turn next(budget, Urgency::preview, "PDF");
  EXPECT_TRUE(asks(next, 10));
}

}  // namespace
}  // namespace ribbon::renderer
