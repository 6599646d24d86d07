// The operations that bring a job in.

#include "http/upload.h"
#include "ipp/job_attributes.h"
#include "ipp/job_operations.h"
#include "ipp/options.h"
#include "print/bad_option.h"
#include "print/formats.h"
#include "print/option_specs.h"
#include "queue/refusal.h"

namespace ribbon::ipp {
namespace {

bool asks_for_hold(ipp_t* asked) {
  const std::string until = ipp_string(asked, "job-hold-until", "no-hold");
  if (until != "no-hold" && until != "indefinite") {
    throw print::BadOption("job-hold-until", until, "use no-hold or indefinite");
  }
  return until == "indefinite";
}

queue::JobRequest read_job_request(Request& request) {
  ipp_t* asked = request.asked;
  queue::JobRequest job{ipp_string(asked, "job-name", ipp_string(asked, "document-name")),
                        request.sender(),
                        {},
                        asks_for_hold(asked),
                        !request.caller.owner};
  const Model& model = request.queue->driver().model();
  const auto specs = print::job_options(model);
  for (ipp_attribute_t* attribute : ipp_attributes(asked)) {
    const std::string_view name = ippGetName(attribute);
    if (read_option(attribute, name, specs, job.options) ||
        ippGetGroupTag(attribute) != IPP_TAG_JOB)
      continue;
    // There is one priority, so any number means it.
    if (name == "job-hold-until" || name == "job-name" || name == "job-priority") continue;
    if (ipp_is_true(asked, "ipp-attribute-fidelity")) {
      throw IppError(IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES,
                     fmt::format("The {} has no option \"{}\".", model.name, name),
                     std::string(name));
    }
    request.ignored.push_back(attribute);
  }
  return job;
}

/// How the document is labelled and packed.
struct Packing {
  std::string format;
  std::string compression;
};

Packing read_packing(const Request& request) {
  const std::string compression = ipp_string(request.asked, "compression", "none");
  if (compression != "none" && compression != "gzip" && compression != "deflate") {
    throw IppError(IPP_STATUS_ERROR_COMPRESSION_NOT_SUPPORTED,
                   print::BadOption("compression", compression, "use none, gzip or deflate").what(),
                   "compression");
  }
  try {
    return {print::check_format(request.queue->driver().model(),
                                ipp_string(request.asked, "document-format")),
            compression};
  } catch (const DocumentError& unknown) {
    throw IppError(IPP_STATUS_ERROR_DOCUMENT_FORMAT_NOT_SUPPORTED, unknown.what(),
                   "document-format");
  }
}

void acknowledge(Request& request, const queue::Job& job) {
  ippCopyAttributes(request.reply.get(), job_receipt(request, job, request.queue->snapshot()).get(),
                    0, nullptr, nullptr);
}

/// Either sign will do: a phone may change its address between two requests.
queue::Job job_being_sent(const Request& request) {
  queue::Job job = request.queue->job(request.job_id);
  const queue::Sender sender = request.sender();
  if (!request.caller.owner && job.sender.address != sender.address &&
      job.sender.user != sender.user) {
    throw IppError(IPP_STATUS_ERROR_NOT_AUTHORIZED,
                   fmt::format("Job {} is someone else's.", job.id));
  }
  return job;
}

}  // namespace

void print_job(Request& request) {
  const Packing packing = read_packing(request);
  const queue::JobRequest job = read_job_request(request);
  request.queue->check(job);
  auto document = http::receive_body(request.http.connection, request.service.queues.spool(),
                                     packing.compression);
  acknowledge(request, request.queue->submit(job, std::move(document), packing.format));
}

void validate_job(Request& request) {
  read_packing(request);
  request.queue->check(read_job_request(request));
}

void create_job(Request& request) {
  if (http::has_body(request.http.connection)) {
    throw IppError(IPP_STATUS_ERROR_BAD_REQUEST,
                   "Create-Job takes no document: send it with Send-Document.");
  }
  acknowledge(request, request.queue->create(read_job_request(request)));
}

void send_document(Request& request) {
  const queue::Job job = job_being_sent(request);
  if (ippFindAttribute(request.asked, "last-document", IPP_TAG_BOOLEAN) == nullptr) {
    throw IppError(IPP_STATUS_ERROR_BAD_REQUEST, "The request lacks last-document.");
  }
  if (!job.format.empty()) {
    // Some clients end a job with an empty last document.
    if (!http::has_body(request.http.connection)) return acknowledge(request, job);
    throw IppError(IPP_STATUS_ERROR_MULTIPLE_JOBS_NOT_SUPPORTED,
                   "A job takes one document: create another job.");
  }
  const Packing packing = read_packing(request);
  const auto upload = [&] {
    return http::receive_body(request.http.connection, request.service.queues.spool(),
                              packing.compression);
  };
  acknowledge(request, request.queue->attach(job.id, upload, packing.format));
}

void close_job(Request& request) {
  // A job with its document is closed already, and one without has nothing to print.
  if (job_being_sent(request).state == queue::JobState::incoming)
    request.queue->cancel(request.job_id);
  acknowledge(request, request.queue->job(request.job_id));
}

}  // namespace ribbon::ipp
