// The jobs that only the owner can make.

#include "queue/reprint.h"
#include "web/intake.h"
#include "web/owner/handlers.h"

namespace ribbon::web {

Reply print_drawn_page(Request& request, std::string_view format, const std::string& name) {
  const queue::Job job = request.queue->submit(job_request(request, name, {{"copies", "1"}}),
                                               request.queues().spool().create(), format);
  return json_reply({{"job", job.id}});
}

Reply reprint_job(Request& request) {
  const int id = request.take_number("job");
  Options changes;
  for (const char* name : {"copies", "page-ranges"}) {
    if (request.fields.contains(name)) changes[name] = request.take(name);
  }
  const queue::Job job = queue::reprint(*request.queue, request.queues().spool(), id,
                                        job_request(request, "", std::move(changes)));
  return json_reply({{"job", job.id}});
}

}  // namespace ribbon::web
