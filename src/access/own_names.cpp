#include "access/own_names.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "http/request.h"
#include "print/bad_option.h"

namespace ribbon::access {
namespace {

std::string full_host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

bool same_name(std::string_view a, std::string_view b) {
  if (a.ends_with('.')) a.remove_suffix(1);
  if (b.ends_with('.')) b.remove_suffix(1);
  return a.size() == b.size() && strncasecmp(a.data(), b.data(), a.size()) == 0;
}

/// What /etc/hosts gives as the machine's name with its domain. Listing hosts never asks DNS.
std::vector<std::string> names_in_hosts_file() {
  const std::string own = full_host_name();
  std::vector<std::string> names;
  sethostent(0);
  while (const hostent* entry = gethostent()) {
    for (char** alias = entry->h_aliases; *alias != nullptr; ++alias) {
      if (same_name(*alias, own)) names.emplace_back(entry->h_name);
    }
  }
  endhostent();
  return names;
}

}  // namespace

std::string short_host_name() {
  const std::string name = full_host_name();
  return name.substr(0, name.find('.'));
}

OwnNames::OwnNames(const std::string& further) : fixed_(names_in_hosts_file()) {
  fixed_.emplace_back("localhost");
  std::istringstream list(further);
  for (std::string name; std::getline(list >> std::ws, name, ',');) {
    name.erase(name.find_last_not_of(' ') + 1);
    const auto parsed = http::parse_host(name, 0);
    if (!parsed || parsed->host != name)
      throw print::BadOption("server-hostname", name, "give host names, with commas between them");
    fixed_.push_back(name);
  }
}

bool OwnNames::has(std::string_view host) const {
  in_addr address{};
  if (host.starts_with('[') || inet_pton(AF_INET, std::string(host).c_str(), &address) == 1)
    return true;
  const auto is = [&](std::string_view own) { return same_name(host, own); };
  // The host name is read afresh, since it can change under a running server.
  return std::any_of(fixed_.begin(), fixed_.end(), is) || is(full_host_name()) ||
         is(short_host_name()) || is(short_host_name() + ".local");
}

}  // namespace ribbon::access
