#include "ipp/quirks.h"

#include "print/formats.h"

namespace ribbon::ipp {
namespace {

/// libcups on Linux, asking for everything on behalf of no user. ipptool can ask in the same words,
/// but has its own list of encodings. A wrong guess still leaves a client PDF and JPEG.
bool is_making_a_ppd(const Request& request) {
  http_t* http = request.http.connection;
  const std::string_view agent = httpGetField(http, HTTP_FIELD_USER_AGENT);
  const std::string_view encodings = httpGetField(http, HTTP_FIELD_ACCEPT_ENCODING);
  ipp_attribute_t* wanted =
      ippFindAttribute(request.asked, "requested-attributes", IPP_TAG_KEYWORD);
  return agent.starts_with("CUPS/2.") && agent.find("(Linux") != agent.npos &&
         encodings != "deflate, gzip, identity" &&
         ipp_string(request.asked, "requesting-user-name").empty() &&
         ippContainsString(wanted, "all") != 0 &&
         ippContainsString(wanted, "media-col-database") != 0;
}

}  // namespace

void steer_ppd_maker_to_pdf(const Request& request, ipp_t* response) {
  if (!is_making_a_ppd(request)) return;
  constexpr const char* name = "document-format-supported";
  std::vector<std::string> formats = print::document_formats(request.queue->driver().model());
  std::erase(formats, "image/urf");
  std::erase(formats, "image/pwg-raster");
  Attributes fewer(IPP_TAG_PRINTER);
  fewer.strings(name, IPP_TAG_MIMETYPE, formats);
  ippDeleteAttribute(response, ippFindAttribute(response, name, IPP_TAG_MIMETYPE));
  Wanted(request.asked).copy(fewer, response);
}

}  // namespace ribbon::ipp
