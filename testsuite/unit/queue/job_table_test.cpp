#include "queue/jobs/job_table.h"

#include <gtest/gtest.h>

#include "queue/jobs/job_files.h"
#include "testsuite/unit/support/manual_clock.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::queue {
namespace {

using namespace std::chrono_literals;

class JobsOnDisk : public ::testing::Test {
 protected:
  static constexpr std::time_t year = std::time_t{365} * 24 * 3600;

  /// With the machine's date so many seconds from the true one.
  JobTable start(std::time_t error = 0) {
    return {files.load(no_log), limits, clock, no_log, std::time(nullptr) + error};
  }

  void add(JobTable& jobs, JobState state) {
    const std::vector<JobFile> documents{{spool.create()}};
    const Job job{
        .id = jobs.next_id(), .documents = {{"image/png"}}, .state = state, .ended = jobs.now()};
    files.save(job, jobs.now(), documents);
    jobs.accept(job, documents);
  }

  void save(JobTable& jobs) {
    const JobChanges changes = jobs.take_changes();
    for (const int id : changes.unsaved) files.save(jobs.at(id), jobs.now());
    for (const int id : changes.forgotten) files.remove(id);
  }

  void prune(JobTable& jobs, int records = 9) {
    jobs.prune({1h, 9, records}, [](const Job&) { return false; });
    save(jobs);
  }

  const Log no_log = [](LogLevel, std::string_view) {};
  const Limits limits{};
  testing::ScratchDirectory scratch;
  testing::ManualClock clock;
  storage::Spool spool{scratch.path() / "uploads", {}, [] {}};
  JobFiles files{scratch.path() / "jobs", spool};
};

TEST_F(JobsOnDisk, AKeptDocumentOutlastsAJumpOfYearsButNotItsHour) {
  JobTable first = start();
  add(first, JobState::completed);
  for (const std::time_t jump : {5 * year, -5 * year}) {
    JobTable jobs = start(jump);
    prune(jobs);
    EXPECT_TRUE(jobs.at(1).has_document);
  }
  JobTable jobs = start(-5 * year);
  clock.sleep(61min, {});
  prune(jobs);
  EXPECT_FALSE(jobs.at(1).has_document);
}

TEST_F(JobsOnDisk, ANightSwitchedOffCountsAsTime) {
  JobTable evening = start();
  add(evening, JobState::completed);
  JobTable morning = start(std::time_t{10} * 3600);
  prune(morning);
  EXPECT_FALSE(morning.at(1).has_document);
}

TEST_F(JobsOnDisk, HistoryKeepsTheJobsThatFinishedLastAndTheHighestId) {
  JobTable jobs = start();
  add(jobs, JobState::held);
  for (int count = 0; count < 3; ++count) add(jobs, JobState::completed);
  clock.sleep(1s, {});
  jobs.finish(1, JobState::completed, "");
  prune(jobs, 1);
  const JobTable again = start();
  EXPECT_TRUE(again.at(1).has_document);
  EXPECT_EQ(again.all().size(), 2U);
  EXPECT_EQ(again.next_id(), 5);
}

TEST_F(JobsOnDisk, SheetsThatCameOutOfOrderAreRemembered) {
  JobTable jobs = start();
  add(jobs, JobState::printing);
  jobs.set_sheet_count(1, 5, "");
  for (const int sheet : {0, 2}) jobs.add_printed(1, sheet, 1, "", "");
  save(jobs);
  const Tally tally = start().at(1).tally();
  EXPECT_EQ(std::pair(tally.next_from(0), tally.next_from(2)), std::pair(1, 3));
}

}  // namespace
}  // namespace ribbon::queue
