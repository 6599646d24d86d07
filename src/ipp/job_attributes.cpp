#include "ipp/job_attributes.h"

#include <fmt/core.h>

#include "ipp/options.h"
#include "print/option_specs.h"
#include "queue/describe.h"

namespace ribbon::ipp {
namespace {

using queue::JobState;

std::pair<ipp_jstate_t, std::vector<std::string>> ipp_job_state(const queue::Job& job,
                                                                const queue::Snapshot& queue) {
  const bool stopped = queue.config.paused || queue.status.blocked;
  switch (job.state) {
    case JobState::incoming:
      return {IPP_JSTATE_HELD, {"job-incoming"}};
    case JobState::held:
      return {IPP_JSTATE_HELD, {"job-hold-until-specified"}};
    case JobState::pending:
      return {IPP_JSTATE_PENDING, {stopped ? "printer-stopped" : "job-queued"}};
    case JobState::printing:
      return {IPP_JSTATE_PROCESSING, {queue.status.blocked ? "printer-stopped" : "job-printing"}};
    case JobState::stopping:
      return {IPP_JSTATE_PROCESSING, {"processing-to-stop-point", "job-canceled-by-user"}};
    case JobState::canceled:
      return {IPP_JSTATE_CANCELED, {"job-canceled-by-user"}};
    case JobState::aborted:
      if (job.bad_document)
        return {IPP_JSTATE_ABORTED, {"aborted-by-system", "document-format-error"}};
      return {IPP_JSTATE_ABORTED, {"aborted-by-system"}};
    case JobState::completed:
      break;
  }
  return {IPP_JSTATE_COMPLETED,
          {job.message.empty() ? "job-completed-successfully" : "job-completed-with-warnings"}};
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

}  // namespace

Attributes job_receipt(const Request& request, const queue::Job& job,
                       const queue::Snapshot& queue) {
  Attributes attributes(IPP_TAG_JOB);
  attributes.integer("job-id", job.id);
  attributes.string("job-uri", IPP_TAG_URI,
                    fmt::format("{}/{}", request.printer_uri(*request.queue), job.id));
  const auto [state, reasons] = ipp_job_state(job, queue);
  attributes.integers("job-state", IPP_TAG_ENUM, {state});
  attributes.keywords("job-state-reasons", reasons);
  attributes.text("job-state-message", queue::describe(job, queue));
  return attributes;
}

Attributes job_attributes(const Request& request, const queue::Job& job,
                          const queue::Snapshot& queue) {
  Attributes attributes = job_receipt(request, job, queue);
  const bool visible = request.caller.owner || job.sender.address == request.caller.peer.address;
  attributes.string("job-name", IPP_TAG_NAME, visible ? job.name : "Private");
  attributes.string("job-originating-user-name", IPP_TAG_NAME,
                    visible ? job.sender.user : "private");
  attributes.string("job-printer-uri", IPP_TAG_URI, request.printer_uri(*request.queue));
  attributes.string("job-uuid", IPP_TAG_URI, job.uuid);
  if (!job.format.empty())
    attributes.string("document-format-detected", IPP_TAG_MIMETYPE, job.format);
  if (job.hold) attributes.keyword("job-hold-until", "indefinite");
  for (const std::string unit : {"job-impressions", "job-media-sheets"}) {
    attributes.integer(unit, job.sheets);
    attributes.integer(unit + "-completed", job.sheets_done);
  }
  attributes.integer("job-printer-up-time", request.service.up_time.now());
  add_job_time(attributes, request, "creation", job.created);
  add_job_time(attributes, request, "processing", job.started);
  add_job_time(attributes, request, "completed", job.finished);

  const auto specs = print::job_options(request.queue->driver().model());
  for (const auto& [name, value] : job.options) {
    if (const OptionSpec* spec = print::find_spec(specs, name))
      write_option(attributes, name, *spec, {value});
  }
  return attributes;
}

}  // namespace ribbon::ipp
