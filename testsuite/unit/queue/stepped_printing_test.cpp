// A queue, its printer's loop, a real driver and its simulator, all on a stepped clock.

#include <fstream>

#include "queue/workers/printer_thread.h"
#include "testsuite/unit/queue/queue_rig.h"

namespace ribbon::queue {
namespace {

using namespace std::chrono_literals;

struct FaultCase {
  std::string driver;
  std::vector<std::string> faults;
};

class SteppedPrinting : public QueueRig, public ::testing::WithParamInterface<FaultCase> {
 protected:
  void set_fault(const std::string& fault) {
    create_directories(queue->simulator()->directory());
    std::ofstream(queue->simulator()->directory() / "fault") << fault;
  }

  /// Runs the printer's loop as its thread would, until the job has printed.
  void print(int id) {
    // Renderers work in real time. On a busy machine the job would give way, and this clock run on.
    const std::vector<Work> next = source->upcoming(1);
    ASSERT_EQ(next.size(), 1U);
    const auto drawn = preparations.find_or_begin(next.front());
    drawn->sheets([] { return false; });

    const TimePoint deadline = clock.now() + 5min;
    while (!queue->job(id).is_finished() && clock.now() < deadline) {
      if (!source->wait_for_work(0s, {})) pass(PrinterThread::poll_interval);
      thread.step(0s, {});
      queue->run_timers();
    }
    ASSERT_EQ(queue->job(id).state, JobState::completed);
  }

  const Driver& driver = print::find_driver(GetParam().driver);
  std::shared_ptr<Queue> queue = open(driver, config_for(1, "a", driver, "sim://a"));
  std::unique_ptr<WorkSource> source = std::move(queue->work_sources().front());
  Preparations preparations{[this](int id) { return source->mark_preparing(id); }, scratch.path()};
  PrinterThread thread{*source, preparations, clock};
};

TEST_P(SteppedPrinting, ResumesWithinTwoSecondsOfTheFix) {
  const TimePoint start = clock.now();
  print(submit_to(*queue));
  const Duration undisturbed = clock.now() - start;
  Duration lasts = 20s;
  for (const std::string& fault : GetParam().faults) {
    SCOPED_TRACE(fault);
    pass(1min);
    thread.step(0s, {});
    set_fault(fault);
    lasts += 370ms;  // So that the fixes fall at different points between two polls.
    const TimePoint fixed = clock.now() + lasts;
    bool blocked = false;
    clock.after(lasts, [&] {
      blocked = queue->snapshot().status.blocked;
      set_fault("");
    });
    print(submit_to(*queue));
    ASSERT_TRUE(blocked);
    EXPECT_LE(std::chrono::duration<double>(clock.now() - fixed - undisturbed).count(), 2.0);
  }
  const std::filesystem::path tray = queue->simulator()->directory();
  EXPECT_EQ(simulators::list_sheets(tray).size(), GetParam().faults.size() + 1);
  EXPECT_FALSE(exists(tray / "violations.log"));
}

INSTANTIATE_TEST_SUITE_P(
    Families, SteppedPrinting,
    ::testing::Values(FaultCase{"canon_selphy-cp760", {"unplugged", "power-off", "no-tray"}},
                      FaultCase{"mitsubishi_cp-d80dw", {"unplugged", "paper-out", "cover-open"}},
                      FaultCase{"dnp_qw410", {"unplugged", "paper-out", "cover-open"}},
                      FaultCase{"compuprint_3046-escpk", {"unplugged", "paper-out"}}));

}  // namespace
}  // namespace ribbon::queue
