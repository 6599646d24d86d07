#include "ipp/quirks.h"

#include <fmt/format.h>

#include "ipp/android.h"
#include "print/formats.h"

namespace ribbon::ipp {
namespace {

struct Quirk {
  enum class Changes { request, reply };

  const char* client;
  const char* reason;
  bool (*is_asking)(const Request&);
  void (*amend)(const Request&, ipp_t* message);
  Changes changes = Changes::reply;
};

void withhold(ipp_t* response, const char* name) {
  ippDeleteAttribute(response, ippFindAttribute(response, name, IPP_TAG_ZERO));
}

/// libcups on Linux, asking for everything on behalf of no user. ipptool can ask in the same words,
/// but has its own list of encodings. A wrong guess still leaves a client PDF and JPEG.
bool is_making_a_ppd(const Request& request) {
  const std::string_view agent = request.http.header(HTTP_FIELD_USER_AGENT);
  return request.operation == IPP_OP_GET_PRINTER_ATTRIBUTES && request.queue &&
         agent.starts_with("CUPS/2.") && agent.find("(Linux") != agent.npos &&
         request.http.header(HTTP_FIELD_ACCEPT_ENCODING) != "deflate, gzip, identity" &&
         ipp_string(request.asked, "requesting-user-name").empty() &&
         asks_for_exactly(request.asked, {"all", "media-col-database"});
}

void withhold_raster(const Request& request, ipp_t* response) {
  constexpr const char* name = "document-format-supported";
  std::vector<std::string> formats = print::document_formats(request.queue->driver().model());
  std::erase(formats, "image/urf");
  std::erase(formats, "image/pwg-raster");
  Attributes fewer(IPP_TAG_PRINTER);
  fewer.strings(name, IPP_TAG_MIMETYPE, formats);
  withhold(response, name);
  withhold(response, "urf-supported");
  Wanted(request.asked).copy(fewer, response);
}

void withhold_choices_that_cups_drops(const Request& /*request*/, ipp_t* response) {
  for (const char* name : {"print-scaling-supported", "print-content-optimize-supported",
                           "print-rendering-intent-supported"}) {
    withhold(response, name);
  }
}

constexpr Quirk client_quirks[] = {
    {"a maker of PPDs",
     "Offered both PDF and raster, driverless 1.28 makes a PPD that sends raster but leaves copies "
     "to the printer, and CUPS sends no number of copies with raster. And from Apple raster's "
     "keywords lpadmin makes up a draft quality.",
     is_making_a_ppd, withhold_raster},
    {"a maker of PPDs",
     "driverless would put these choices in the print dialog, and CUPS never passes them on.",
     is_making_a_ppd, withhold_choices_that_cups_drops},
    {"Android's print service",
     "It sends nothing until the printer is idle, and gives up after five minutes, so it would "
     "never get into a busy queue. It shows a fault only if the printer is stopped, and otherwise "
     "calls a job done after 345 seconds.",
     android::is_polling, android::tell_printer_state},
    {"Android's print service",
     "By RFC 8011 a reason without a suffix is an error, and a low ribbon is none.",
     android::is_polling, android::mark_warnings},
    {"Android's print service",
     "It shows a fault, and goes on following a job that waits, only if the job is "
     "processing-stopped.",
     android::is_asking_after_a_job, android::tell_job_state},
    {"Android's print service",
     "It always sends a media-type, though its dialog has no such choice, and would override the "
     "owner's paper or finish.",
     android::is_offering_a_job, android::drop_media_type, Quirk::Changes::request},
    {"Android's print service",
     "It ignores the status of Print-Job, and would show a refused job as printed. One that is "
     "aborted shows as failed.",
     android::is_printing, android::abort_refused_job},
};

void apply_quirks(Quirk::Changes changes, const Request& request, ipp_t* message) {
  for (const Quirk& quirk : client_quirks) {
    if (quirk.changes != changes || !quirk.is_asking(request)) continue;
    request.service.queues.context().log(
        LogLevel::debug, fmt::format("{} is taken for {}. {}", request.caller.peer.address,
                                     quirk.client, quirk.reason));
    quirk.amend(request, message);
  }
}

}  // namespace

void apply_request_quirks(const Request& request) {
  apply_quirks(Quirk::Changes::request, request, request.asked);
}

void apply_client_quirks(const Request& request, ipp_t* response) {
  apply_quirks(Quirk::Changes::reply, request, response);
}

}  // namespace ribbon::ipp
