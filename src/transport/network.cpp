#include <avahi-client/client.h>
#include <avahi-client/lookup.h>
#include <avahi-common/error.h>
#include <avahi-common/malloc.h>
#include <avahi-common/simple-watch.h>
#include <fmt/format.h>

#include <map>

#include "core/handle.h"
#include "transport/discovery.h"
#include "transport/text.h"
#include "transport/uri.h"

namespace ribbon::transport {
namespace {

/// A connection to the Avahi daemon. Freeing the client frees its browsers and resolvers.
struct Avahi {
  Handle<AvahiSimplePoll, avahi_simple_poll_free> loop{avahi_simple_poll_new()};
  int error = AVAHI_ERR_NO_MEMORY;
  Handle<AvahiClient, avahi_client_free> client{
      loop ? avahi_client_new(avahi_simple_poll_get(loop.get()), {}, nullptr, nullptr, &error)
           : nullptr};
};

std::string txt_value(AvahiStringList* txt, const char* key) {
  AvahiStringList* entry = avahi_string_list_find(txt, key);
  char* value = nullptr;
  if (entry != nullptr) avahi_string_list_get_pair(entry, nullptr, &value, nullptr);
  const Handle<char, avahi_free> owner(value);
  std::string text = value != nullptr ? printable(value) : "";
  std::erase(text, ';');
  return text;
}

struct Search {
  /// By URI, since a printer answers once for each interface and protocol.
  std::map<std::string, FoundDevice> found;

  static void resolved(AvahiServiceResolver* resolver, AvahiIfIndex /*interface*/,
                       AvahiProtocol /*protocol*/, AvahiResolverEvent event, const char* name,
                       const char* /*type*/, const char* /*domain*/, const char* host,
                       const AvahiAddress* /*address*/, std::uint16_t port, AvahiStringList* txt,
                       AvahiLookupResultFlags /*flags*/, void* search) noexcept {
    if (event == AVAHI_RESOLVER_FOUND && port != 0) {
      FoundDevice device{fmt::format("socket://{}:{}", uri_escaped(host), port), printable(name)};
      if (const std::string model = txt_value(txt, "usb_MDL"); !model.empty()) {
        device.device_id = fmt::format("MFG:{};MDL:{};", txt_value(txt, "usb_MFG"), model);
      }
      static_cast<Search*>(search)->found.emplace(device.uri, device);
    }
    avahi_service_resolver_free(resolver);
  }

  static void browsed(AvahiServiceBrowser* browser, AvahiIfIndex interface, AvahiProtocol protocol,
                      AvahiBrowserEvent event, const char* name, const char* type,
                      const char* domain, AvahiLookupResultFlags /*flags*/, void* search) noexcept {
    if (event != AVAHI_BROWSER_NEW) return;
    avahi_service_resolver_new(avahi_service_browser_get_client(browser), interface, protocol, name,
                               type, domain, AVAHI_PROTO_UNSPEC, AVAHI_LOOKUP_NO_ADDRESS, resolved,
                               search);
  }
};

}  // namespace

std::vector<FoundDevice> find_network_devices(const Drivers& drivers, Duration patience,
                                              const std::stop_token& stop) {
  const TimePoint deadline = real_clock().now() + patience;
  Search search;
  const Avahi avahi;
  if (!avahi.client ||
      avahi_service_browser_new(avahi.client.get(), AVAHI_IF_UNSPEC, AVAHI_PROTO_UNSPEC,
                                "_pdl-datastream._tcp", nullptr, {}, Search::browsed,
                                &search) == nullptr) {
    return {};
  }
  while (real_clock().now() < deadline && !stop.stop_requested()) {
    if (avahi_simple_poll_iterate(avahi.loop.get(), 50) != 0) break;
  }

  std::vector<FoundDevice> devices;
  for (auto& entry : search.found) {
    const Driver* driver = match_driver(drivers, std::nullopt, entry.second.device_id);
    if (driver != nullptr && !driver->model().needs_replies) {
      entry.second.driver_name = driver->model().driver_name;
    }
    devices.push_back(entry.second);
  }
  return devices;
}

std::string dns_sd_problem() {
  const Avahi avahi;
  if (avahi.client) return {};
  return fmt::format(
      "Avahi cannot be reached ({}), so phones and computers will not find the printers: install "
      "avahi-daemon and start it (sudo systemctl enable --now avahi-daemon).",
      avahi_strerror(avahi.error));
}

}  // namespace ribbon::transport
