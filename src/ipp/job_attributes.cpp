#include "ipp/job_attributes.h"

#include <fmt/format.h>

#include "ipp/capabilities.h"
#include "ipp/options.h"
#include "print/media.h"
#include "print/option_specs.h"
#include "queue/describe.h"

namespace ribbon::ipp {
namespace {

using queue::JobState;

const char* reason_for_hold(const queue::Job& job) {
  using enum queue::OwnerHold;
  if (job.owner_hold == new_jobs) return "job-held-on-create";
  if (job.owner_hold == approval || job.owner_hold == set_aside) return "job-held-for-review";
  return "job-hold-until-specified";
}

std::pair<ipp_jstate_t, std::vector<std::string>> ipp_job_state(const queue::Job& job,
                                                                const queue::Snapshot& queue) {
  const bool stopped = queue.config.paused || queue.status.blocked;
  switch (job.state) {
    case JobState::incoming:
      return {IPP_JSTATE_HELD, {"job-incoming"}};
    case JobState::held:
      return {IPP_JSTATE_HELD, {reason_for_hold(job)}};
    case JobState::pending:
      if (job.wait == queue::Wait::media || job.wait == queue::Wait::owner)
        return {IPP_JSTATE_PENDING, {"resources-are-not-ready"}};
      return {IPP_JSTATE_PENDING, {stopped ? "printer-stopped" : "job-queued"}};
    case JobState::printing:
      return {IPP_JSTATE_PROCESSING, {queue.status.blocked ? "printer-stopped" : "job-printing"}};
    case JobState::stopping:
      return {IPP_JSTATE_PROCESSING, {"processing-to-stop-point", "job-canceled-by-user"}};
    case JobState::canceled:
      return {IPP_JSTATE_CANCELED, {"job-canceled-by-user"}};
    case JobState::aborted:
      if (job.bad_password)
        return {IPP_JSTATE_ABORTED, {"aborted-by-system", "document-password-error"}};
      if (job.bad_document)
        return {IPP_JSTATE_ABORTED, {"aborted-by-system", "document-format-error"}};
      return {IPP_JSTATE_ABORTED, {"aborted-by-system"}};
    case JobState::completed:
      break;
  }
  return {IPP_JSTATE_COMPLETED,
          {job.message.empty() && job.note.empty() ? "job-completed-successfully"
                                                   : "job-completed-with-warnings"}};
}

void add_job_time(Attributes& to, const Request& request, const std::string& event,
                  std::time_t time) {
  if (time == 0) {
    to.no_value("time-at-" + event);
    to.no_value("date-time-at-" + event);
  } else {
    to.integer("time-at-" + event, request.service.up_time.at(time));
    to.date("date-time-at-" + event, time);
  }
}

bool may_read_words(const queue::Job& job, const access::Caller& caller) {
  return caller.owner || job.sender.belongs_to(access::sender_of(caller.peer, {}));
}

void add_job_template(Attributes& to, const Model& model, const queue::Job& job,
                      const access::Caller& caller) {
  Options values = job.options;
  if (!may_read_words(job, caller)) values.erase("caption");
  for (const OptionSpec& spec : print::job_options(model)) {
    const std::string& value = values.emplace(spec.name, spec.fallback).first->second;
    // IPP/1.1 clients know no "none" there.
    if (spec.name == "orientation-requested" && value == "none") continue;
    if (!value.empty()) write_option(to, spec.name, spec, {value});
  }
  write_fixed_values(to);
  to.collection("media-col", media_col(print::find_medium(model, values.at("media")),
                                       values["borderless"] == "true", values.at("media-type")));
  Attributes finishing;
  finishing.keyword("finishing-template", values.at("finishings"));
  to.collection("finishings-col", finishing);
  to.integer("job-priority", 50);
  if (job.hold_until != 0) {
    to.date("job-hold-until-time", job.hold_until);
  } else {
    to.keyword("job-hold-until", job.is_held() ? "indefinite" : "no-hold");
  }
}

}  // namespace

void add_job_state(Attributes& to, const queue::Job& job, const queue::Snapshot& queue) {
  const auto [state, reasons] = ipp_job_state(job, queue);
  to.integers("job-state", IPP_TAG_ENUM, {state});
  to.keywords("job-state-reasons", reasons);
  to.text("job-state-message", queue::describe(job, queue));
}

void add_job_names(Attributes& to, const queue::Job& job, const access::Caller& caller) {
  const bool visible = may_read_words(job, caller);
  to.string("job-name", IPP_TAG_NAME, visible ? job.name : "Private");
  to.string("job-originating-user-name", IPP_TAG_NAME, visible ? job.sender.user : "private");
}

Attributes job_receipt(const Request& request, const queue::Job& job,
                       const queue::Snapshot& queue) {
  Attributes attributes(IPP_TAG_JOB);
  attributes.integer("job-id", job.id);
  attributes.string("job-uri", IPP_TAG_URI,
                    fmt::format("{}/{}", request.printer_uri(queue.config.name), job.id));
  add_job_state(attributes, job, queue);
  return attributes;
}

Attributes job_attributes(const Request& request, const queue::Job& job,
                          const queue::Snapshot& queue) {
  Attributes attributes = job_receipt(request, job, queue);
  add_job_names(attributes, job, request.caller);
  attributes.string("job-printer-uri", IPP_TAG_URI, request.printer_uri(queue.config.name));
  attributes.string("job-uuid", IPP_TAG_URI, job.uuid);
  if (!job.format.empty())
    attributes.string("document-format-detected", IPP_TAG_MIMETYPE, job.format);
  attributes.integer("number-of-documents", static_cast<int>(job.documents.size()));
  if (job.place > 0) attributes.integer("number-of-intervening-jobs", job.place - 1);
  attributes.strings("output-device-assigned", IPP_TAG_NAME, job.printers);
  for (const std::string unit : {"job-impressions", "job-media-sheets"}) {
    attributes.integer(unit, job.sheets);
    attributes.integer(unit + "-completed", job.sheets_done);
  }
  attributes.integer("job-printer-up-time", request.service.up_time.now());
  add_job_time(attributes, request, "creation", job.created);
  add_job_time(attributes, request, "processing", job.started);
  add_job_time(attributes, request, "completed", job.finished);
  add_job_template(attributes, request.queue->driver().model(), job, request.caller);
  return attributes;
}

}  // namespace ribbon::ipp
