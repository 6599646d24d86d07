#include "queue/storage/job_list.h"

#include <gtest/gtest.h>

#include "testsuite/unit/support/manual_clock.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::queue {
namespace {

using namespace std::chrono_literals;

class StoredJobs : public ::testing::Test {
 protected:
  static constexpr std::time_t year = std::time_t{365} * 24 * 3600;

  /// With the machine's date so many seconds from the true one.
  JobList start(std::time_t error = 0) {
    return {scratch.path() / "jobs", spool, [](LogLevel, std::string_view) {},
            SteadyCalendar(clock, std::time(nullptr) + error)};
  }

  void add(JobList& jobs, JobState state) {
    std::vector<Upload> documents;
    documents.push_back({spool.create(), "image/png"});
    jobs.commit(
        {.id = jobs.next_id(), .documents = {{"image/png"}}, .state = state, .ended = jobs.now()},
        std::move(documents));
  }

  static void prune(JobList& jobs, int records = 9) {
    jobs.prune({1h, 9, records}, [](const Job&) { return false; });
  }

  testing::ScratchDirectory scratch;
  testing::ManualClock clock;
  storage::Spool spool{scratch.path() / "uploads", {}, [] {}};
};

TEST_F(StoredJobs, AKeptDocumentOutlastsAJumpOfYearsButNotItsHour) {
  JobList first = start();
  add(first, JobState::completed);
  for (const std::time_t jump : {5 * year, -5 * year}) {
    JobList jobs = start(jump);
    prune(jobs);
    EXPECT_TRUE(jobs.at(1).has_document);
  }
  JobList jobs = start(-5 * year);
  clock.sleep(61min, {});
  prune(jobs);
  EXPECT_FALSE(jobs.at(1).has_document);
}

TEST_F(StoredJobs, ANightSwitchedOffCountsAsTime) {
  JobList evening = start();
  add(evening, JobState::completed);
  JobList morning = start(std::time_t{10} * 3600);
  prune(morning);
  EXPECT_FALSE(morning.at(1).has_document);
}

TEST_F(StoredJobs, HistoryKeepsTheJobsThatFinishedLastAndTheHighestId) {
  JobList jobs = start();
  add(jobs, JobState::held);
  for (int count = 0; count < 3; ++count) add(jobs, JobState::completed);
  clock.sleep(1s, {});
  Job late = jobs.at(1);
  late.state = JobState::completed;
  late.ended = jobs.now();
  jobs.record(late);
  prune(jobs, 1);
  const JobList again = start();
  EXPECT_TRUE(again.at(1).has_document);
  EXPECT_EQ(again.all().size(), 2U);
  EXPECT_EQ(again.next_id(), 5);
}

TEST_F(StoredJobs, SheetsThatCameOutOfOrderAreRemembered) {
  JobList jobs = start();
  add(jobs, JobState::printing);
  Job job = jobs.at(1);
  job.sheets = 5;
  job.sheets_done = 2;
  job.skipped = {1};
  jobs.record(job);
  const Tally tally = start().at(1).tally();
  EXPECT_EQ(std::pair(tally.next_from(0), tally.next_from(2)), std::pair(1, 3));
}

}  // namespace
}  // namespace ribbon::queue
