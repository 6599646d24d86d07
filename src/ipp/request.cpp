#include "ipp/request.h"

#include <array>

#include "queue/plain_text.h"

namespace ribbon::server {

queue::Sender Exchange::sender() const {
  return {queue::plain_text(ipp_string(request, "requesting-user-name", "guest")),
          caller.peer.address};
}

std::string Exchange::uri(const char* scheme, const std::string& path) const {
  std::array<char, 1024> text{};
  httpAssembleURI(HTTP_URI_CODING_ALL, text.data(), text.size(), scheme, nullptr,
                  papplClientGetHostName(client), papplClientGetHostPort(client), path.c_str());
  return text.data();
}

std::string Exchange::printer_uri(const queue::Queue& of) const {
  return uri(papplClientIsEncrypted(client) ? "ipps" : "ipp", resource_of(of));
}

std::string resource_of(const queue::Queue& queue) {
  return "/ipp/print/" + queue::slug_for(queue.name());
}

std::string page_of(const queue::Queue& queue) { return "/" + queue::slug_for(queue.name()) + "/"; }

}  // namespace ribbon::server
