#include "ipp/android.h"

#include <algorithm>
#include <ctime>

#include "ipp/job_attributes.h"

namespace ribbon::ipp::android {
namespace {

AndroidPhones::Key phone_key(const Request& request) {
  return {request.queue->id(), request.caller.peer.address,
          std::string(request.http.header(HTTP_FIELD_USER_AGENT))};
}

bool is_phones(const Request& request, ipp_op_t operation) {
  return request.operation == operation && request.queue &&
         request.service.android_phones.find(phone_key(request));
}

/// Whether the phone should show the job as blocked. It follows any other for 345 seconds at most.
bool is_held_up(const queue::Job& job, const queue::Snapshot& queue) {
  constexpr std::time_t longest_wait_seconds = 280;
  if (job.is_finished() || job.state == queue::JobState::stopping) return false;
  if (job.state == queue::JobState::printing) return queue.status.blocked;
  if (queue.status.blocked || queue.config.paused || job.is_held()) return true;
  if (job.wait != queue::Wait::none && job.wait != queue::Wait::turn) return true;
  const auto to_come = job.time_left.value_or(std::chrono::seconds()).count();
  return std::time(nullptr) - job.created + to_come > longest_wait_seconds;
}

/// While it follows a job, it asks after that job with each poll. One that never asks is given
/// nearly the 300 polls that a new job would wait.
bool has_stopped_following(const AndroidPhones::Phone& phone) {
  return phone.polls > (phone.asks_after_jobs ? 10 : 280);
}

void set_enum(ipp_t* response, const char* name, int value) {
  ipp_attribute_t* attribute = ippFindAttribute(response, name, IPP_TAG_ENUM);
  if (attribute != nullptr) ippSetInteger(response, &attribute, 0, value);
}

/// It may have been forgotten since the reply was made.
std::optional<queue::Job> find_job(const Request& request, int id) {
  for (queue::Job& job : request.queue->jobs()) {
    if (job.id == id) return std::move(job);
  }
  return std::nullopt;
}

/// Without an ID from Print-Job, the phone can find its job only in this list of unfinished ones.
void list_refused_job_first(const Request& request, int id, ipp_t* response) {
  const auto job = find_job(request, id);
  if (!job || ipp_keyword(request.asked, "which-jobs", "not-completed") != "not-completed") return;
  const std::vector<IppMessage> others = ipp_groups(response, IPP_TAG_JOB);
  for (ipp_attribute_t* attribute : ipp_attributes(response)) {
    if (ippGetGroupTag(attribute) == IPP_TAG_JOB) ippDeleteAttribute(response, attribute);
  }
  Wanted(request.asked).copy(job_attributes(request, *job, request.queue->snapshot()), response);
  for (const IppMessage& other : others) {
    ippAddSeparator(response);
    ippCopyAttributes(response, other.get(), 0, nullptr, nullptr);
  }
}

}  // namespace

bool is_polling(const Request& request) {
  return asks_for_exactly(request.asked, {"printer-make-and-model", "printer-state",
                                          "printer-state-message", "printer-state-reasons"}) &&
         request.operation == IPP_OP_GET_PRINTER_ATTRIBUTES && request.queue;
}

bool is_printing(const Request& request) { return is_phones(request, IPP_OP_PRINT_JOB); }

bool is_offering_a_job(const Request& request) {
  return is_printing(request) || is_phones(request, IPP_OP_VALIDATE_JOB);
}

bool is_asking_after_a_job(const Request& request) {
  return is_phones(request, IPP_OP_GET_JOB_ATTRIBUTES) || is_phones(request, IPP_OP_GET_JOBS);
}

void tell_printer_state(const Request& request, ipp_t* response) {
  const AndroidPhones::Phone phone = request.service.android_phones.note_poll(phone_key(request));
  const queue::Snapshot now = request.queue->snapshot();
  const queue::Sender sender = request.sender();
  std::vector<queue::Job> jobs = request.queue->jobs();
  std::erase_if(jobs, [&](const queue::Job& job) {
    return job.is_finished() || !job.sender.belongs_to(sender);
  });
  if (!jobs.empty() && !has_stopped_following(phone)) {
    const bool stopped = std::any_of(jobs.begin(), jobs.end(),
                                     [&](const queue::Job& job) { return is_held_up(job, now); });
    set_enum(response, "printer-state", stopped ? IPP_PSTATE_STOPPED : IPP_PSTATE_PROCESSING);
  } else if (now.config.accepting &&
             now.waiting_jobs < request.service.queues.context().limits.waiting_jobs) {
    set_enum(response, "printer-state", IPP_PSTATE_IDLE);
  }
}

void mark_warnings(const Request& request, ipp_t* response) {
  ipp_attribute_t* reasons = ippFindAttribute(response, "printer-state-reasons", IPP_TAG_KEYWORD);
  const bool blocked = request.queue->snapshot().status.blocked;
  for (int at = 0; at < ippGetCount(reasons); ++at) {
    const std::string reason = ippGetString(reasons, at, nullptr);
    if (reason == "none" || reason == "paused") continue;
    if (!blocked || reason == keyword(Reason::marker_supply_low))
      ippSetString(response, &reasons, at, (reason + "-warning").c_str());
  }
}

void tell_job_state(const Request& request, ipp_t* response) {
  AndroidPhones& phones = request.service.android_phones;
  phones.note_job_query(phone_key(request));
  if (ippGetStatusCode(response) >= IPP_STATUS_ERROR_BAD_REQUEST) return;
  if (request.operation == IPP_OP_GET_JOBS) {
    if (const auto phone = phones.find(phone_key(request)); phone && phone->refused_job != 0)
      list_refused_job_first(request, phone->refused_job, response);
  } else if (const auto job = find_job(request, request.job_id);
             job && is_held_up(*job, request.queue->snapshot())) {
    set_enum(response, "job-state", IPP_JSTATE_STOPPED);
  }
}

void drop_media_type(const Request& /*request*/, ipp_t* asked) {
  ipp_attribute_t* media = ippFindAttribute(asked, "media-col", IPP_TAG_BEGIN_COLLECTION);
  for (ipp_t* holder : {asked, ippGetCollection(media, 0)}) {
    if (ipp_attribute_t* type = ippFindAttribute(holder, "media-type", IPP_TAG_ZERO))
      ippDeleteAttribute(holder, type);
  }
}

void abort_refused_job(const Request& request, ipp_t* response) {
  AndroidPhones& phones = request.service.android_phones;
  phones.note_job_sent(phone_key(request), 0);
  const ipp_status_t status = ippGetStatusCode(response);
  if (status < IPP_STATUS_ERROR_BAD_REQUEST) return;
  const std::string reason = ipp_string(response, "status-message");
  const auto refuse = [&]() -> queue::Upload {
    if (status == IPP_STATUS_ERROR_DOCUMENT_FORMAT_ERROR) throw DocumentError(reason);
    throw Error(reason);
  };
  int id = 0;
  try {
    id = request.queue
             ->create({.name = ipp_string(request.asked, "job-name"),
                       .sender = request.sender(),
                       .guest = !request.caller.owner})
             .id;
    request.queue->attach(id, refuse, true);
  } catch (const Error&) {
    // If not even an empty job is taken, Validate-Job has told the phone so.
    if (id == 0) return;
  }
  phones.note_job_sent(phone_key(request), id);
  const Attributes receipt =
      job_receipt(request, request.queue->job(id), request.queue->snapshot());
  ippCopyAttributes(response, receipt.get(), 0, nullptr, nullptr);
}

}  // namespace ribbon::ipp::android
