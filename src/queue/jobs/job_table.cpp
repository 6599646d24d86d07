#include "queue/jobs/job_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/plain_text.h"
#include "document/document.h"

namespace ribbon::queue {
namespace {

constexpr int most_deaths = 2;

/// After a change to its holds.
void follow_holds(Job& job) {
  if (job.state == JobState::pending || job.state == JobState::held)
    job.state = job.state_when_waiting();
}

Refusal wrong_state(const Job& job, std::string_view wish) {
  return {Refusal::Cause::not_possible,
          fmt::format("Job {} is {}, so it cannot {}.", job.id, keyword(job.state), wish)};
}

Refusal held_by_owner(const Job& job) {
  return {Refusal::Cause::forbidden,
          fmt::format("Job {} is held for the owner, who alone can release it.", job.id)};
}

}  // namespace

JobTable::JobTable(StoredJobs stored, const Limits& limits, const Clock& clock, Log log,
                   std::time_t today)
    : limits_(limits),
      clock_(clock),
      log_(std::move(log)),
      calendar_(clock, today),
      highest_id_(stored.highest_id) {
  if (stored.last_saved) calendar_.carry_on_from(*stored.last_saved);
  for (StoredJobs::Entry& entry : stored.entries) {
    const int id = entry.job.id;
    entry.job.has_document = !entry.files.empty();
    if (entry.job.has_document) files_[id] = std::move(entry.files);
    jobs_[id] = std::move(entry.job);
    recover(id, entry.was_preparing);
  }
  changes_.transitions.clear();  // No client has seen the earlier states in this run.
}

/// Takes up a job as the last run left it.
void JobTable::recover(int id, bool was_preparing) {
  Job& job = jobs_.at(id);
  if (job.state == JobState::printing) job.state = job.state_when_waiting();
  update_job_state(id, false);
  if (job.is_finished()) return;
  if (!job.has_document && (job.state != JobState::incoming || !job.documents.empty())) {
    finish(id, JobState::aborted, "The document is missing from the server's disk: send it again.");
  } else if (job.state == JobState::incoming) {
    document_due_[id] = clock_.now() + limits_.document_timeout;
  } else if (was_preparing && job.is_in_line()) {
    changes_.unsaved.insert(id);
    if (++job.deaths < most_deaths) return;
    job.state = JobState::held;
    job.owner_hold = OwnerHold::set_aside;
    log_(LogLevel::error,
         fmt::format("Job {} ({}) is set aside: the server died twice while preparing it. "
                     "Release it to try again, or cancel it.",
                     id, job.name));
  }
}

const Job& JobTable::at(int id) const {
  const auto found = jobs_.find(id);
  if (found == jobs_.end())
    throw Refusal(Refusal::Cause::not_found, fmt::format("There is no job {}.", id));
  return found->second;
}

int JobTable::unfinished() const {
  return static_cast<int>(std::count_if(
      jobs_.begin(), jobs_.end(), [](const auto& entry) { return !entry.second.is_finished(); }));
}

std::vector<StoredDocument> JobTable::documents(int id) const {
  std::vector<StoredDocument> documents;
  const auto found = files_.find(id);
  if (found == files_.end()) return documents;
  for (const JobFile& file : found->second) {
    const Document& document = jobs_.at(id).documents.at(documents.size());
    documents.push_back({file.content, document.format, document.options, file.password});
  }
  return documents;
}

Job JobTable::held(int id, By by, std::time_t until, bool printer_blocked) const {
  Job job = at(id);
  const bool held_up = by == By::owner && job.state == JobState::printing && printer_blocked;
  if (job.state > JobState::pending && !held_up) throw wrong_state(job, "be held");
  // Or the sender's time would end the owner's hold.
  if (by == By::sender && job.owner_hold == OwnerHold::asked) throw held_by_owner(job);
  set_hold_time(job, until);
  const bool holds = until == 0 || job.hold_until != 0;
  if (by == By::sender) {
    job.hold = holds;
  } else if (holds || job.owner_hold == OwnerHold::asked) {
    job.owner_hold = holds ? OwnerHold::asked : OwnerHold::none;
  }
  follow_holds(job);
  return job;
}

Job JobTable::released(int id, By by) const {
  Job job = at(id);
  if (!job.is_held() || job.is_finished()) throw wrong_state(job, "be released");
  if (by == By::sender && job.owner_hold != OwnerHold::none) throw held_by_owner(job);
  // Or a guest could add documents that the owner has not seen.
  if (job.state == JobState::incoming && job.owner_hold == OwnerHold::approval)
    throw wrong_state(job, "be approved yet");
  if (job.owner_hold == OwnerHold::set_aside) job.deaths = 0;
  job.hold = false;
  job.owner_hold = OwnerHold::none;
  set_hold_time(job, 0);
  follow_holds(job);
  return job;
}

Job JobTable::with_documents(Job job, const std::vector<Document>& documents, bool last) {
  if (job.state != JobState::incoming) throw wrong_state(job, "take a document");
  job.documents.insert(job.documents.end(), documents.begin(), documents.end());
  if (!job.documents.empty()) job.format = job.documents.front().format;
  if (last) job.state = job.state_when_waiting();
  return job;
}

void JobTable::set_hold_time(Job& job, std::time_t until) const {
  const std::chrono::seconds wait(std::int64_t{until} - std::time(nullptr));
  const bool ahead = until != 0 && wait.count() > 0;
  job.hold_until = ahead ? until : 0;
  job.hold_ends = ahead ? now() + wait : SteadyDate();
}

void JobTable::accept(Job job, std::vector<JobFile> new_files) {
  const auto old = jobs_.find(job.id);
  const bool is_new = old == jobs_.end();
  if (job.state == JobState::incoming) {
    if (is_new || !new_files.empty())
      document_due_[job.id] = clock_.now() + limits_.document_timeout;
  } else if (is_new || old->second.state == JobState::incoming) {
    log_(LogLevel::info,
         fmt::format("Job {} is accepted: {} from {}.", job.id, job.format, job.sender.address));
  }
  for (JobFile& file : new_files) {
    file.content->keep(true);
    files_[job.id].push_back(std::move(file));
  }
  highest_id_ = std::max(highest_id_, job.id);
  replace(std::move(job));
}

void JobTable::begin_upload(int id) {
  if (at(id).state != JobState::incoming) throw wrong_state(at(id), "take a document");
  check_no_upload(id);
  document_due_[id] = TimePoint::max();
}

void JobTable::check_no_upload(int id) const {
  if (const auto due = document_due_.find(id);
      due != document_due_.end() && due->second == TimePoint::max()) {
    throw Refusal(Refusal::Cause::not_possible,
                  fmt::format("A document for job {} is already on its way.", id));
  }
}

void JobTable::cancel(int id, bool claimed) {
  Job job = at(id);
  if (job.is_finished()) throw wrong_state(job, "be cancelled");
  if (!claimed) return finish(id, JobState::canceled, {});
  job.state = JobState::stopping;
  change(std::move(job));
}

void JobTable::finish(int id, JobState state, std::string_view message) {
  Job job = at(id);
  job.message = plain_text(message, longest_job_message);
  job.state = state;
  job.finished = std::time(nullptr);
  job.ended = now();
  if (const auto found = files_.find(id); found != files_.end()) {
    for (JobFile& file : found->second) file.password.clear();
  }
  log_(state == JobState::aborted ? LogLevel::warning : LogLevel::info,
       fmt::format("Job {} is {}, after {} of {} sheets. {}", id, keyword(state), job.sheets_done,
                   job.sheets, job.message));
  change(std::move(job));
}

void JobTable::fail(int id, const std::exception& failure) {
  Job& job = jobs_.at(id);
  job.bad_document = dynamic_cast<const DocumentError*>(&failure) != nullptr;
  job.bad_password = dynamic_cast<const document::PasswordError*>(&failure) != nullptr;
  finish(id, JobState::aborted, failure.what());
}

void JobTable::start_printing(int id) {
  Job job = at(id);
  if (job.state != JobState::pending) return;
  job.state = JobState::printing;
  if (job.started == 0) job.started = std::max<std::time_t>(std::time(nullptr), 1);
  change(std::move(job));
}

void JobTable::set_sheet_count(int id, int sheets, std::string_view note) {
  Job job = at(id);
  const std::string message = plain_text(note, longest_job_message);
  sheets = std::max(sheets, job.tally().frontier());
  const bool is_news = job.sheets != sheets || (job.message.empty() && !message.empty());
  if (job.is_finished() || !is_news) return;
  job.sheets = sheets;
  job.message = message;
  change(std::move(job));
}

void JobTable::set_options(int id, Options options) {
  Job job = at(id);
  job.options = std::move(options);
  change(std::move(job));
}

void JobTable::settle_media(int id, const std::string& medium) {
  Job job = at(id);
  job.options["media"] = medium;
  job.media_assumed = false;
  change(std::move(job));
}

void JobTable::add_printed(int id, int first_sheet, int count, const std::string& member,
                           std::string_view note) {
  Job job = at(id);
  Tally tally = job.tally();
  for (int sheet = first_sheet; sheet < std::min(first_sheet + count, job.sheets); ++sheet)
    tally.add(sheet);
  job.sheets_done = tally.done;
  job.skipped = std::move(tally.skipped);
  job.deaths = 0;
  if (!job.is_finished() && !note.empty()) job.message = plain_text(note, longest_job_message);
  if (!member.empty() && std::count(job.printers.begin(), job.printers.end(), member) == 0)
    job.printers.push_back(member);
  change(std::move(job));
}

void JobTable::update_job_state(int id, bool carries_on) {
  Job job = at(id);
  if (job.is_finished()) return;
  if (job.state == JobState::stopping) {
    finish(id, JobState::canceled, {});
  } else if (job.sheets > 0 && job.sheets_done == job.sheets) {
    finish(id, JobState::completed, job.message);
  } else if (job.state == JobState::printing && (!carries_on || job.is_held())) {
    job.state = job.state_when_waiting();
    change(std::move(job));
  }
}

void JobTable::expire_uploads() {
  for (const auto& [id, due] : std::map(document_due_)) {
    if (due >= clock_.now()) continue;
    if (at(id).documents.empty()) {
      finish(id, JobState::aborted,
             fmt::format("No document came within {} seconds.", limits_.document_timeout.count()));
      continue;
    }
    change(with_documents(at(id), {}, true));
    log_(LogLevel::info, fmt::format("Job {} was never closed, and prints what it has.", id));
  }
}

/// A timed hold ends when its time has run, or at its date, unless the clock is far past that.
void JobTable::expire_holds(bool holding_new_jobs) {
  for (const auto& entry : jobs_) {
    const Job& waiting = entry.second;
    if (waiting.is_finished() || !waiting.is_held()) continue;
    const std::chrono::seconds late(std::int64_t{std::time(nullptr)} - waiting.hold_until);
    const bool due =
        waiting.hold_until != 0 &&
        (now() >= waiting.hold_ends || (late.count() >= 0 && late <= longest_believable_gap));
    const bool lifted = waiting.owner_hold == OwnerHold::new_jobs && !holding_new_jobs;
    if (!due && !lifted) continue;
    Job job = waiting;
    if (lifted || job.owner_hold == OwnerHold::asked) job.owner_hold = OwnerHold::none;
    if (due) {
      job.hold = false;
      set_hold_time(job, 0);
    }
    follow_holds(job);
    change(std::move(job));
  }
}

void JobTable::prune(const Retention& keep, const std::function<bool(const Job&)>& needed) {
  std::vector<const Job*> finished;
  for (const auto& entry : jobs_) {
    if (entry.second.is_finished()) finished.push_back(&entry.second);
  }
  if (std::ssize(finished) <= keep.records)
    std::erase_if(finished, [](const Job* job) { return !job->has_document; });
  std::sort(finished.begin(), finished.end(), [](const Job* a, const Job* b) {
    return std::pair(a->ended, a->id) > std::pair(b->ended, b->id);
  });
  int documents_left = keep.documents;
  int records_left = keep.records;
  for (const Job* job : finished) {
    const int id = job->id;
    const bool old = --records_left < 0;
    if (job->has_document &&
        (old || job->ended + keep.documents_for <= now() || --documents_left < 0)) {
      drop_documents(id);
    }
    // The highest ID stays, so that no ID is given twice.
    if (!old || id == highest_id_ || changes_.unsaved.contains(id) || needed(*job)) continue;
    changes_.forgotten.insert(id);
    jobs_.erase(id);
  }
}

void JobTable::drop_documents(int id) {
  if (auto files = files_.extract(id)) changes_.dropped_files[id] = std::move(files.mapped());
  jobs_.at(id).has_document = false;
}

void JobTable::change(Job job) {
  changes_.unsaved.insert(job.id);
  replace(std::move(job));
}

void JobTable::replace(Job job) {
  job.has_document = files_.contains(job.id);
  if (job.state != JobState::incoming) document_due_.erase(job.id);
  const auto [entry, is_new] = jobs_.try_emplace(job.id);
  Job& old = entry->second;
  if (is_new) {
    changes_.transitions.push_back({std::nullopt, 0, job});
  } else if (job.state != old.state || job.sheets_done != old.sheets_done) {
    changes_.transitions.push_back({old.state, old.sheets_done, job});
  }
  old = std::move(job);
}

}  // namespace ribbon::queue
