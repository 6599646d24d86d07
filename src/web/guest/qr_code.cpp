// QR codes that lead to a printer's page.

#include <ifaddrs.h>
#include <net/if.h>
#include <qrencode.h>

#include <array>

#include "core/handle.h"
#include "web/appliance/wifi.h"
#include "web/guest/handlers.h"

namespace ribbon::web {
namespace {

std::vector<std::string> network_addresses() {
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return {};
  const Handle<ifaddrs, freeifaddrs> list(first);
  std::vector<std::string> addresses;
  for (const ifaddrs* each = first; each != nullptr; each = each->ifa_next) {
    if (each->ifa_addr == nullptr || each->ifa_addr->sa_family != AF_INET ||
        (each->ifa_flags & (IFF_LOOPBACK | IFF_RUNNING)) != IFF_RUNNING) {
      continue;
    }
    std::array<char, INET_ADDRSTRLEN> text{};
    addresses.emplace_back(inet_ntop(AF_INET,
                                     &reinterpret_cast<sockaddr_in*>(each->ifa_addr)->sin_addr,
                                     text.data(), text.size()));
  }
  return addresses;
}

/// The names under which a phone may find this machine, the likeliest first.
std::vector<std::string> hosts_for_guests(const Request& request) {
  const std::string asked = request.http.authority.host;
  if (!request.caller.owner) return {asked};
  std::vector<std::string> hosts;
  if (!request.caller.peer.this_machine) hosts.push_back(asked);
  const std::string& only = request.server().listen_hostname;
  const bool everywhere =
      only.empty() || only == "*" || only == "0.0.0.0" || only == "::" || only == "[::]";
  for (const std::string& host : everywhere ? network_addresses() : std::vector{only}) {
    if (hosts.empty() || host != hosts.front()) hosts.push_back(host);
  }
  return hosts.empty() ? std::vector{asked} : hosts;
}

Json qr_code(const std::string& url) {
  const Handle<QRcode, QRcode_free> code(QRcode_encodeString8bit(url.c_str(), 0, QR_ECLEVEL_M));
  if (!code) throw Error("The page's address is too long for a QR code.");
  std::string path;
  for (int module = 0; module < code->width * code->width; ++module) {
    if ((code->data[module] & 1) != 0)
      path += fmt::format("M{} {}h1v1h-1z", module % code->width, module / code->width);
  }
  return {{"url", url}, {"size", code->width}, {"path", path}};
}

}  // namespace

std::vector<std::string> urls_for_guests(const Request& request) {
  std::vector<std::string> urls;
  for (std::string host : hosts_for_guests(request)) {
    if (host.starts_with('[')) host = host.substr(1, host.find(']') - 1);
    std::array<char, 1024> url{};
    // Plain HTTP, since a certificate warning would stop a guest.
    httpAssembleURI(HTTP_URI_CODING_MOST, url.data(), url.size(), "http", nullptr, host.c_str(),
                    request.http.authority.port, page_of(*request.queue).c_str());
    urls.emplace_back(url.data());
  }
  return urls;
}

Reply qr_codes(Request& request) {
  Json codes = Json::array();
  for (const std::string& url : urls_for_guests(request)) codes.push_back(qr_code(url));
  Json reply{{"codes", codes}};
  if (const auto wifi = wifi_code(request)) {
    reply["wifi"] = qr_code(wifi->content);
    reply["wifi"]["network"] = wifi->network;
  }
  return json_reply(reply);
}

}  // namespace ribbon::web
