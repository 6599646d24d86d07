// The operations that bring a job in.

#include "http/upload.h"
#include "ipp/job_attributes.h"
#include "ipp/job_operations.h"
#include "ipp/job_options.h"
#include "ipp/joined_pdfs.h"
#include "ipp/subscription_operations.h"
#include "print/bad_option.h"
#include "print/formats.h"

namespace ribbon::ipp {
namespace {

/// How the document is labelled and packed.
struct Packing {
  std::string format;
  std::string compression;
};

Packing read_packing(const Request& request) {
  const std::string compression = ipp_keyword(request.asked, "compression", "none");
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

std::vector<queue::Upload> receive_documents(const Request& request, const Packing& packing,
                                             const Options& own_options = {}) {
  storage::Spool& spool = request.service.queues.spool();
  auto file = spool.create(http::declared_size(request.http.connection));
  http::receive_body(
      request.http.connection, [&](ByteView piece) { file->append(piece); }, packing.compression);
  return split_joined_pdfs({std::move(file), packing.format, own_options, request.document_password,
                            [&request] { return request.http.is_abandoned(); }},
                           spool);
}

void acknowledge(Request& request, const queue::Job& job) {
  request.add_group(job_receipt(request, job, request.queue->snapshot()));
}

/// Either sign will do: a phone may change its address between two requests.
queue::Job job_being_sent(const Request& request) {
  queue::Job job = request.queue->job(request.job_id);
  const queue::Sender sender = request.sender();
  if (!request.caller.owner && !job.sender.is_same_device(sender) &&
      job.sender.user != sender.user) {
    throw IppError(IPP_STATUS_ERROR_NOT_AUTHORIZED,
                   fmt::format("Job {} is someone else's.", job.id));
  }
  return job;
}

}  // namespace

void print_job(Request& request) {
  const Packing packing = read_packing(request);
  const queue::CheckedJob checked = request.queue->admit(read_job_request(request));
  const queue::Job job = request.queue->submit(checked, receive_documents(request, packing));
  acknowledge(request, job);
  subscribe_to_new_job(request, job.id);
}

void validate_job(Request& request) {
  read_packing(request);
  std::ignore = request.queue->admit(read_job_request(request));
}

void create_job(Request& request) {
  if (http::has_body(request.http.connection)) {
    throw IppError(IPP_STATUS_ERROR_BAD_REQUEST,
                   "Create-Job takes no document: send it with Send-Document.");
  }
  const queue::Job job = request.queue->create(read_job_request(request));
  acknowledge(request, job);
  subscribe_to_new_job(request, job.id);
}

void send_document(Request& request) {
  const queue::Job job = job_being_sent(request);
  if (ippFindAttribute(request.asked, "last-document", IPP_TAG_BOOLEAN) == nullptr) {
    throw IppError(IPP_STATUS_ERROR_BAD_REQUEST, "The request lacks last-document.");
  }
  const bool last = ipp_is_true(request.asked, "last-document");
  // Some clients end a job with an empty last document.
  if (!job.documents.empty() && !http::has_body(request.http.connection))
    return acknowledge(request, last ? request.queue->close_job(job.id) : job);
  const Packing packing = read_packing(request);
  const Options own_options = read_document_options(request);
  std::vector<queue::Upload> documents;
  std::size_t attached = 0;
  const auto next = [&] {
    if (attached == 0) documents = receive_documents(request, packing, own_options);
    return std::move(documents[attached++]);
  };
  do {
    request.queue->attach(job.id, next, false);
  } while (attached < documents.size());
  acknowledge(request, last ? request.queue->close_job(job.id) : request.queue->job(job.id));
}

void close_job(Request& request) {
  acknowledge(request, request.queue->close_job(job_being_sent(request).id));
}

}  // namespace ribbon::ipp
