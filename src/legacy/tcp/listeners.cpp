#include "legacy/tcp/listeners.h"

#include <cups/cups.h>
#include <fcntl.h>

#include "core/error.h"
#include "core/handle.h"

namespace ribbon::legacy {

std::vector<Descriptor> open_listeners(const std::string& host, int port) {
  const Handle<http_addrlist_t, httpAddrFreeList> addresses(
      httpAddrGetList(host.empty() || host == "*" ? nullptr : host.c_str(), AF_UNSPEC,
                      std::to_string(port).c_str()));
  if (!addresses) throw Error(cupsLastErrorString());
  std::vector<Descriptor> listeners;
  for (http_addrlist_t* each = addresses.get(); each != nullptr; each = each->next) {
    Descriptor listener(httpAddrListen(&each->addr, port));
    if (listener) {
      fcntl(listener.get(), F_SETFL, O_NONBLOCK);
      listen(listener.get(), listen_backlog);  // libcups asks for a short one.
      listeners.push_back(std::move(listener));
    } else if (each->addr.addr.sa_family == AF_INET) {  // A machine may have no IPv6.
      throw Error(cupsLastErrorString());
    }
  }
  if (listeners.empty()) throw Error(cupsLastErrorString());
  return listeners;
}

}  // namespace ribbon::legacy
