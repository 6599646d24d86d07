#include "ipp/quirks.h"

#include <fmt/format.h>

#include <algorithm>

#include "print/formats.h"

namespace ribbon::ipp {
namespace {

struct Quirk {
  const char* client;
  const char* reason;
  bool (*is_asking)(const Request&);
  void (*amend)(const Request&, ipp_t* response);
};

bool asks_for(const Request& request, std::initializer_list<const char*> names) {
  ipp_attribute_t* wanted =
      ippFindAttribute(request.asked, "requested-attributes", IPP_TAG_KEYWORD);
  return std::ssize(names) == ippGetCount(wanted) &&
         std::all_of(names.begin(), names.end(),
                     [&](const char* name) { return ippContainsString(wanted, name) != 0; });
}

void withhold(ipp_t* response, const char* name) {
  ippDeleteAttribute(response, ippFindAttribute(response, name, IPP_TAG_ZERO));
}

/// libcups on Linux, asking for everything on behalf of no user. ipptool can ask in the same words,
/// but has its own list of encodings. A wrong guess still leaves a client PDF and JPEG.
bool is_making_a_ppd(const Request& request) {
  const std::string_view agent = request.http.header(HTTP_FIELD_USER_AGENT);
  return agent.starts_with("CUPS/2.") && agent.find("(Linux") != agent.npos &&
         request.http.header(HTTP_FIELD_ACCEPT_ENCODING) != "deflate, gzip, identity" &&
         ipp_string(request.asked, "requesting-user-name").empty() &&
         asks_for(request, {"all", "media-col-database"});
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

bool is_androids_poll(const Request& request) {
  return asks_for(request, {"printer-make-and-model", "printer-state", "printer-state-message",
                            "printer-state-reasons"});
}

/// Once its job is here, Android follows that job by the same poll, and needs the truth.
void say_idle_if_a_job_would_be_taken(const Request& request, ipp_t* response) {
  const std::vector<queue::Job> jobs = request.queue->jobs();
  const queue::Sender sender = request.sender();
  const bool has_job = std::any_of(jobs.begin(), jobs.end(), [&](const queue::Job& job) {
    return !job.is_finished() && job.sender.belongs_to(sender);
  });
  const queue::Snapshot now = request.queue->snapshot();
  if (has_job || !now.config.accepting ||
      now.waiting_jobs >= request.service.queues.context().limits.waiting_jobs) {
    return;
  }
  ipp_attribute_t* state = ippFindAttribute(response, "printer-state", IPP_TAG_ENUM);
  ippSetInteger(response, &state, 0, IPP_PSTATE_IDLE);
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
     "never get into a busy queue.",
     is_androids_poll, say_idle_if_a_job_would_be_taken},
};

}  // namespace

void apply_client_quirks(const Request& request, ipp_t* response) {
  for (const Quirk& quirk : client_quirks) {
    if (!quirk.is_asking(request)) continue;
    request.service.queues.context().log(
        LogLevel::debug, fmt::format("{} is taken for {}. {}", request.caller.peer.address,
                                     quirk.client, quirk.reason));
    quirk.amend(request, response);
  }
}

}  // namespace ribbon::ipp
