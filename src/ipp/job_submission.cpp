// The operations that bring a job in.

#include "http/upload.h"
#include "ipp/job_attributes.h"
#include "ipp/job_operations.h"
#include "ipp/options.h"
#include "print/bad_option.h"
#include "print/formats.h"
#include "print/option_specs.h"
#include "queue/refusal.h"

namespace ribbon::server {
namespace {

bool asks_for_hold(ipp_t* request) {
  const std::string until = ipp_string(request, "job-hold-until", "no-hold");
  if (until != "no-hold" && until != "indefinite") {
    throw print::BadOption("job-hold-until", until, "use no-hold or indefinite");
  }
  return until == "indefinite";
}

queue::JobRequest read_job_request(Exchange& exchange) {
  ipp_t* request = exchange.request;
  queue::JobRequest job{ipp_string(request, "job-name", ipp_string(request, "document-name")),
                        exchange.sender(),
                        {},
                        asks_for_hold(request),
                        !exchange.caller.owner};
  const Model& model = exchange.queue->driver().model();
  const auto specs = print::job_options(model);
  for (ipp_attribute_t* attribute : ipp_attributes(request)) {
    const std::string_view name = ippGetName(attribute);
    if (read_option(attribute, name, specs, job.options) ||
        ippGetGroupTag(attribute) != IPP_TAG_JOB)
      continue;
    // There is one priority, so any number means it.
    if (name == "job-hold-until" || name == "job-name" || name == "job-priority") continue;
    if (ipp_is_true(request, "ipp-attribute-fidelity")) {
      throw IppError(IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES,
                     fmt::format("The {} has no option \"{}\".", model.name, name),
                     std::string(name));
    }
    exchange.ignored.push_back(attribute);
  }
  return job;
}

/// How the document is labelled and packed.
struct Packing {
  std::string format;
  std::string compression;
};

Packing read_packing(const Exchange& exchange) {
  const std::string compression = ipp_string(exchange.request, "compression", "none");
  if (compression != "none" && compression != "gzip" && compression != "deflate") {
    throw IppError(IPP_STATUS_ERROR_COMPRESSION_NOT_SUPPORTED,
                   print::BadOption("compression", compression, "use none, gzip or deflate").what(),
                   "compression");
  }
  try {
    return {print::check_format(exchange.queue->driver().model(),
                                ipp_string(exchange.request, "document-format")),
            compression};
  } catch (const DocumentError& unknown) {
    throw IppError(IPP_STATUS_ERROR_DOCUMENT_FORMAT_NOT_SUPPORTED, unknown.what(),
                   "document-format");
  }
}

void acknowledge(Exchange& exchange, const queue::Job& job) {
  ippCopyAttributes(exchange.reply.get(),
                    job_receipt(exchange, job, exchange.queue->snapshot()).get(), 0, nullptr,
                    nullptr);
}

/// Either sign will do: a phone may change its address between two requests.
queue::Job job_being_sent(const Exchange& exchange) {
  queue::Job job = exchange.queue->job(exchange.job_id);
  const queue::Sender sender = exchange.sender();
  if (!exchange.caller.owner && job.sender.address != sender.address &&
      job.sender.user != sender.user) {
    throw IppError(IPP_STATUS_ERROR_NOT_AUTHORIZED,
                   fmt::format("Job {} is someone else's.", job.id));
  }
  return job;
}

}  // namespace

void print_job(Exchange& exchange) {
  const Packing packing = read_packing(exchange);
  const queue::JobRequest request = read_job_request(exchange);
  exchange.queue->check(request);
  auto document = receive_body(exchange.client, exchange.queues.spool(), packing.compression);
  acknowledge(exchange, exchange.queue->submit(request, std::move(document), packing.format));
}

void validate_job(Exchange& exchange) {
  read_packing(exchange);
  exchange.queue->check(read_job_request(exchange));
}

void create_job(Exchange& exchange) {
  if (has_body(exchange.client)) {
    throw IppError(IPP_STATUS_ERROR_BAD_REQUEST,
                   "Create-Job takes no document: send it with Send-Document.");
  }
  acknowledge(exchange, exchange.queue->create(read_job_request(exchange)));
}

void send_document(Exchange& exchange) {
  const queue::Job job = job_being_sent(exchange);
  if (ippFindAttribute(exchange.request, "last-document", IPP_TAG_BOOLEAN) == nullptr) {
    throw IppError(IPP_STATUS_ERROR_BAD_REQUEST, "The request lacks last-document.");
  }
  if (!job.format.empty()) {
    // Some clients end a job with an empty last document.
    if (!has_body(exchange.client)) return acknowledge(exchange, job);
    throw IppError(IPP_STATUS_ERROR_MULTIPLE_JOBS_NOT_SUPPORTED,
                   "A job takes one document: create another job.");
  }
  const Packing packing = read_packing(exchange);
  const auto upload = [&] {
    return receive_body(exchange.client, exchange.queues.spool(), packing.compression);
  };
  acknowledge(exchange, exchange.queue->attach(job.id, upload, packing.format));
}

void close_job(Exchange& exchange) {
  // A job with its document is closed already, and one without has nothing to print.
  if (job_being_sent(exchange).state == queue::JobState::incoming)
    exchange.queue->cancel(exchange.job_id);
  acknowledge(exchange, exchange.queue->job(exchange.job_id));
}

}  // namespace ribbon::server
