#include "dns_sd/links.h"

#include <cups/http.h>
#include <ifaddrs.h>
#include <net/if.h>

#include "core/handle.h"

namespace ribbon::dns_sd {

Links links_to(const std::string& listen_hostname) {
  if (listen_hostname.empty()) return {{AVAHI_IF_UNSPEC, AVAHI_PROTO_UNSPEC}};

  // PAPPL listens on a name's IPv6 addresses only if it has none for IPv4.
  const char* host = listen_hostname == "*" ? nullptr : listen_hostname.c_str();
  Handle<http_addrlist_t, httpAddrFreeList> addresses(httpAddrGetList(host, AF_INET, "0"));
  if (!addresses) addresses.reset(httpAddrGetList(host, AF_INET6, "0"));
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return {};
  const Handle<ifaddrs, freeifaddrs> interfaces(first);

  Links links;
  for (const http_addrlist_t* each = addresses.get(); each != nullptr; each = each->next) {
    const AvahiProtocol protocol = avahi_af_to_proto(each->addr.addr.sa_family);
    if (httpAddrAny(&each->addr) != 0) links.emplace(AVAHI_IF_UNSPEC, protocol);
    for (const ifaddrs* own = interfaces.get(); own != nullptr; own = own->ifa_next) {
      if ((own->ifa_flags & IFF_LOOPBACK) == 0 && own->ifa_addr != nullptr &&
          httpAddrEqual(&each->addr, reinterpret_cast<const http_addr_t*>(own->ifa_addr)) != 0) {
        links.emplace(static_cast<AvahiIfIndex>(if_nametoindex(own->ifa_name)), protocol);
      }
    }
  }
  return links;
}

}  // namespace ribbon::dns_sd
