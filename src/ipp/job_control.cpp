// The operations on jobs that are already there.

#include <algorithm>

#include "ipp/holds.h"
#include "ipp/job_attributes.h"
#include "ipp/job_operations.h"
#include "ipp/job_options.h"
#include "print/bad_option.h"
#include "queue/reprint.h"

namespace ribbon::ipp {
namespace {

/// The job's ID, if the caller may change that job.
int own_job(const Request& request, int id) {
  if (!request.caller.owner && !request.queue->job(id).sender.belongs_to_user(request.sender())) {
    throw IppError(
        IPP_STATUS_ERROR_NOT_AUTHORIZED,
        fmt::format("Job {} is someone else's: only its sender or the owner can change it.", id));
  }
  return id;
}

bool among_job_ids(ipp_t* asked, int id) {
  ipp_attribute_t* ids = ippFindAttribute(asked, "job-ids", IPP_TAG_INTEGER);
  return ids == nullptr || ippContainsInteger(ids, id) != 0;
}

void cancel_many(Request& request, bool everyones) {
  const queue::SaveWarning warning = request.queue->cancel_all([&](const queue::Job& job) {
    return among_job_ids(request.asked, job.id) &&
           (everyones || job.sender.belongs_to_user(request.sender()));
  });
  request.status_message = warning.value_or("");
}

void cancel_one(Request& request, int id) {
  request.status_message = request.queue->cancel(own_job(request, id)).value_or("");
}

queue::By who_holds(const Request& request) {
  return request.caller.owner ? queue::By::owner : queue::By::sender;
}

}  // namespace

void get_job_attributes(Request& request) {
  const queue::Job job = request.queue->job(request.job_id);
  request.add_wanted_group(job_attributes(request, job, request.queue->snapshot()));
}

void get_jobs(Request& request) {
  ipp_t* asked = request.asked;
  const bool by_id = ippFindAttribute(asked, "job-ids", IPP_TAG_INTEGER) != nullptr;
  const std::string which = ipp_keyword(asked, "which-jobs", by_id ? "all" : "not-completed");
  if (which != "all" && which != "completed" && which != "not-completed") {
    throw print::BadOption("which-jobs", which, "use all, completed or not-completed");
  }
  const bool mine = ipp_is_true(asked, "my-jobs");
  const queue::Sender me = request.sender();
  std::vector<queue::Job> jobs = request.queue->jobs();
  std::erase_if(jobs, [&](const queue::Job& job) {
    const bool is_mine =
        request.caller.owner ? job.sender.user == me.user : job.sender.belongs_to_user(me);
    return (which != "all" && job.is_finished() != (which == "completed")) || (mine && !is_mine) ||
           !among_job_ids(asked, job.id);
  });
  // RFC 8011: waiting jobs in the order that they will print, then finished ones, latest first.
  const auto waiting = [](const queue::Job& job) { return !job.is_finished(); };
  const auto finished = std::stable_partition(jobs.begin(), jobs.end(), waiting);
  std::reverse(finished, jobs.end());
  std::stable_sort(finished, jobs.end(),
                   [](const queue::Job& a, const queue::Job& b) { return a.ended > b.ended; });
  std::stable_sort(jobs.begin(), finished, [](const queue::Job& a, const queue::Job& b) {
    return a.place != 0 && (b.place == 0 || a.place < b.place);
  });

  const queue::Snapshot queue = request.queue->snapshot();
  const std::size_t first = std::max(1, ipp_integer(asked, "first-index").value_or(1)) - 1;
  const int limit = ipp_integer(asked, "limit").value_or(0);
  const std::size_t end = limit > 0 ? std::min(jobs.size(), first + limit) : jobs.size();
  for (std::size_t index = first; index < end; ++index) {
    request.add_wanted_group(job_attributes(request, jobs[index], queue));
  }
}

void cancel_job(Request& request) { cancel_one(request, request.job_id); }

void cancel_current_job(Request& request) {
  for (const queue::Job& job : request.queue->jobs()) {
    if (job.state == queue::JobState::printing &&
        (request.job_id == 0 || request.job_id == job.id)) {
      return cancel_one(request, job.id);
    }
  }
  throw IppError(IPP_STATUS_ERROR_NOT_POSSIBLE, "No job is printing.");
}

// PAPPL's "cancel -a" sends this operation to mean all jobs.
void cancel_my_jobs(Request& request) { cancel_many(request, request.caller.peer.local_socket); }

void cancel_jobs(Request& request) { cancel_many(request, true); }

void hold_job(Request& request) {
  const int id = own_job(request, request.job_id);
  const Hold hold = read_hold(request.asked, "indefinite");
  if (hold.held) return request.queue->hold(id, who_holds(request), hold.until);
  // The period that was named has begun.
  if (request.queue->job(id).is_held()) release_job(request);
}

void resubmit_job(Request& request) {
  const queue::Job job = queue::reprint(*request.queue, request.service.queues.spool(),
                                        request.job_id, read_job_request(request));
  request.add_group(job_receipt(request, job, request.queue->snapshot()));
}

void release_job(Request& request) {
  request.queue->release(own_job(request, request.job_id), who_holds(request));
}

}  // namespace ribbon::ipp
