// The jobs that only the owner can make.

#include "queue/calibration.h"
#include "web/intake.h"
#include "web/owner/handlers.h"

namespace ribbon::web {

Reply print_drawn_page(Request& request, std::string_view format, const std::string& name) {
  const queue::Job job = request.queue->submit(job_request(request, name, {{"copies", "1"}}),
                                               request.queues().spool().create(), format);
  return json_reply({{"job", job.id}});
}

Reply reprint_job(Request& request) {
  queue::Job job = request.queue->job(request.take_number("job"));
  const std::vector<queue::StoredDocument> documents = kept_documents(request, job);
  job.options =
      queue::without_calibration(job.options, job.chosen, request.queue->driver().model());
  job.options["copies"] = request.fields.contains("copies") ? request.take("copies") : "1";
  const queue::CheckedJob checked =
      request.queue->admit(job_request(request, job.name, job.options));
  return json_reply({{"job", submit_copies(request, checked, queue::sources_of(documents))}});
}

}  // namespace ribbon::web
