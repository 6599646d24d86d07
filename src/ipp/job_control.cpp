// The operations on jobs that are already there.

#include <algorithm>

#include "ipp/job_attributes.h"
#include "ipp/job_operations.h"
#include "print/bad_option.h"

namespace ribbon::server {
namespace {

/// The job's ID, if the caller may change that job.
int own_job(const Exchange& exchange, int id) {
  if (!exchange.caller.owner && exchange.queue->job(id).sender != exchange.sender()) {
    throw IppError(
        IPP_STATUS_ERROR_NOT_AUTHORIZED,
        fmt::format("Job {} is someone else's: only its sender or the owner can change it.", id));
  }
  return id;
}

bool among_job_ids(ipp_t* request, int id) {
  ipp_attribute_t* ids = ippFindAttribute(request, "job-ids", IPP_TAG_INTEGER);
  return ids == nullptr || ippContainsInteger(ids, id) != 0;
}

void cancel_many(Exchange& exchange, bool everyones) {
  exchange.queue->cancel_all([&](const queue::Job& job) {
    return among_job_ids(exchange.request, job.id) &&
           (everyones || job.sender == exchange.sender());
  });
}

}  // namespace

void get_job_attributes(Exchange& exchange) {
  const queue::Job job = exchange.queue->job(exchange.job_id);
  Wanted(exchange.request)
      .copy(job_attributes(exchange, job, exchange.queue->snapshot()), exchange.reply.get());
}

void get_jobs(Exchange& exchange) {
  ipp_t* request = exchange.request;
  const bool by_id = ippFindAttribute(request, "job-ids", IPP_TAG_INTEGER) != nullptr;
  const std::string which = ipp_string(request, "which-jobs", by_id ? "all" : "not-completed");
  if (which != "all" && which != "completed" && which != "not-completed") {
    throw print::BadOption("which-jobs", which, "use all, completed or not-completed");
  }
  const bool mine = ipp_is_true(request, "my-jobs");
  const queue::Sender me = exchange.sender();
  std::vector<queue::Job> jobs = exchange.queue->jobs();
  std::erase_if(jobs, [&](const queue::Job& job) {
    const bool is_mine = exchange.caller.owner ? job.sender.user == me.user : job.sender == me;
    return (which != "all" && job.is_finished() != (which == "completed")) || (mine && !is_mine) ||
           !among_job_ids(request, job.id);
  });
  // RFC 8011: waiting jobs in the order that they will print, then finished ones, latest first.
  const auto waiting = [](const queue::Job& job) { return !job.is_finished(); };
  std::reverse(std::stable_partition(jobs.begin(), jobs.end(), waiting), jobs.end());

  const Wanted wanted(request);
  const queue::Snapshot queue = exchange.queue->snapshot();
  const std::size_t first = std::max(1, ipp_integer(request, "first-index").value_or(1)) - 1;
  const int limit = ipp_integer(request, "limit").value_or(0);
  const std::size_t end = limit > 0 ? std::min(jobs.size(), first + limit) : jobs.size();
  for (std::size_t index = first; index < end; ++index) {
    if (index > first) ippAddSeparator(exchange.reply.get());
    wanted.copy(job_attributes(exchange, jobs[index], queue), exchange.reply.get());
  }
}

void cancel_job(Exchange& exchange) { exchange.queue->cancel(own_job(exchange, exchange.job_id)); }

void cancel_current_job(Exchange& exchange) {
  for (const queue::Job& job : exchange.queue->jobs()) {
    if (job.state == queue::JobState::printing &&
        (exchange.job_id == 0 || exchange.job_id == job.id)) {
      return exchange.queue->cancel(own_job(exchange, job.id));
    }
  }
  throw IppError(IPP_STATUS_ERROR_NOT_POSSIBLE, "No job is printing.");
}

// PAPPL's "cancel -a" sends this operation to mean all jobs.
void cancel_my_jobs(Exchange& exchange) {
  cancel_many(exchange, exchange.caller.peer.local_socket);
}

void cancel_jobs(Exchange& exchange) { cancel_many(exchange, true); }

void hold_job(Exchange& exchange) {
  const std::string until = ipp_string(exchange.request, "job-hold-until", "indefinite");
  if (until == "no-hold") return release_job(exchange);
  if (until != "indefinite") throw print::BadOption("job-hold-until", until, "use indefinite");
  exchange.queue->hold(own_job(exchange, exchange.job_id));
}

void release_job(Exchange& exchange) {
  exchange.queue->release(own_job(exchange, exchange.job_id));
}

}  // namespace ribbon::server
