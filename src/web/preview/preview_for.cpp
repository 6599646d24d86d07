#include "web/preview/preview_for.h"

#include "core/refusal.h"
#include "print/ticket.h"
#include "renderer/unavailable.h"

namespace ribbon::web {

Preview preview_for(const Request& request, const std::vector<print::Source>& sources,
                    const Options& options, PreviewRequest wanted) {
  const Driver& driver = request.queue->driver();
  const Ticket ticket =
      print::make_ticket(driver, options, request.queues().context().state_directory);
  wanted.priority = {renderer::Urgency::preview, request.sender().device()};
  Preview preview;
  try {
    request.site.previews().run(
        [&](const std::stop_token& stop) {
          preview = make_preview(driver, sources, ticket, wanted, stop);
        },
        [&] { return request.http.is_abandoned(); }, wanted.priority);
  } catch (const Refusal& refusal) {
    throw WebError(503, refusal.what(), "preview-slow");
  } catch (const renderer::Unavailable&) {
    throw WebError(503, "There is no preview just now. You can print without it.", "preview-slow");
  }
  return preview;
}

}  // namespace ribbon::web
