#include "http/reply.h"

#include "core/error.h"
#include "core/plain_text.h"

namespace ribbon::http {
namespace {

bool send_in_chunks(http_t* http, const Reply& reply) {
  try {
    reply.stream([&](ByteView piece) {
      if (httpWrite2(http, reinterpret_cast<const char*>(piece.data()), piece.size()) < 0)
        throw Interrupted();
    });
  } catch (const Interrupted&) {
    return false;
  }
  return httpWrite2(http, "", 0) >= 0 && httpFlushWrite(http) >= 0;
}

}  // namespace

bool send_reply(http_t* http, const Reply& reply) {
  httpClearFields(http);
  // libcups would send the request's cookies back, and keep them for the next request.
  httpClearCookie(http);
  // It also knows a fixed list of headers, so the others ride behind one that it does know.
  std::string type = reply.type;
  for (const std::string& header : reply.headers) type += "\r\n" + plain_text(header, 1000);
  httpSetField(http, HTTP_FIELD_CONTENT_TYPE, type.c_str());
  httpSetField(http, HTTP_FIELD_SERVER, "ribbon-printer-app/" RIBBON_VERSION " IPP/2.0");
  httpSetLength(http, reply.body.size());
  if (httpWriteResponse(http, static_cast<http_status_t>(reply.status)) != 0) return false;
  if (reply.stream) return send_in_chunks(http, reply);
  return httpWrite2(http, reply.body.data(), reply.body.size()) >= 0 && httpFlushWrite(http) >= 0;
}

}  // namespace ribbon::http
