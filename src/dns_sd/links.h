#pragma once

#include <avahi-common/address.h>

#include <set>
#include <string>

namespace ribbon::dns_sd {

/// Network interfaces, each with an IP version. Either may be Avahi's "unspecified", for all.
using Links = std::set<std::pair<AvahiIfIndex, AvahiProtocol>>;

/// Where other machines can reach a server with this `listen-hostname`. None for localhost.
Links links_to(const std::string& listen_hostname);

}  // namespace ribbon::dns_sd
