// Files that are to be looked at before they print.

#include "print/formats.h"
#include "web/guest/handlers.h"
#include "web/intake.h"

namespace ribbon::web {

Reply upload_draft(Request& request) {
  const Options defaults = request.queue->check(job_request(request, ""));
  const Draft draft = receive_draft(
      request, request.take("text") == "true" ? print::text_format : print::automatic_format,
      defaults);
  request.site.drafts().add(draft);
  return json_reply({{"upload", draft.id}, {"format", draft.format}});
}

void discard_draft(Request& request) { request.site.drafts().discard(request.take("upload")); }

}  // namespace ribbon::web
