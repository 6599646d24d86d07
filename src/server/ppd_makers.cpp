#include "server/ppd_makers.h"

namespace ribbon::server {
namespace {

/// libcups on Linux, asking for everything on behalf of no user. ipptool can ask in the same words,
/// but has its own list of encodings. A wrong guess leaves a client every other format.
bool is_making_a_ppd(const Exchange& exchange) {
  http_t* http = papplClientGetHTTP(exchange.client);
  const std::string_view agent = httpGetField(http, HTTP_FIELD_USER_AGENT);
  const std::string_view encodings = httpGetField(http, HTTP_FIELD_ACCEPT_ENCODING);
  ipp_attribute_t* wanted =
      ippFindAttribute(exchange.request, "requested-attributes", IPP_TAG_KEYWORD);
  return agent.starts_with("CUPS/2.") && agent.find("(Linux") != agent.npos &&
         encodings != "deflate, gzip, identity" &&
         ipp_string(exchange.request, "requesting-user-name").empty() &&
         ippContainsString(wanted, "all") != 0 &&
         ippContainsString(wanted, "media-col-database") != 0;
}

}  // namespace

void steer_ppd_maker_to_pdf(const Exchange& exchange, ipp_t* response) {
  if (!is_making_a_ppd(exchange)) return;
  ippDeleteAttribute(response, ippFindAttribute(response, "urf-supported", IPP_TAG_KEYWORD));
  auto* formats = ippFindAttribute(response, "document-format-supported", IPP_TAG_MIMETYPE);
  for (int index = 0; index < ippGetCount(formats); ++index) {
    if (std::string_view(ippGetString(formats, index, nullptr)) == "image/urf")
      ippDeleteValues(response, &formats, index, 1);
  }
}

}  // namespace ribbon::server
