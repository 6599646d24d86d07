// Finding and adding a printer.

#include "print/catalogue.h"
#include "queue/pool.h"
#include "transport/discovery.h"
#include "web/owner/handlers.h"

namespace ribbon::web {
namespace {

Json device_json(const transport::FoundDevice& device, const queue::Queues& queues) {
  Json json{{"uri", device.uri},
            {"description", device.description},
            {"driver", device.driver_name},
            {"problem", device.problem},
            {"used-by", ""}};
  for (const auto& queue : queues.all()) {
    if (queue->device_uri() == device.uri) json["used-by"] = queue->name();
  }
  return json;
}

/// The printers that can be in a pool, each with those that it could share one with.
Json pool_candidates(const queue::Queues& queues) {
  queue::Members printers = queues.all();
  std::erase_if(printers, [](const auto& each) { return each->is_pool(); });
  Json candidates = Json::array();
  for (const auto& printer : printers) {
    Json partners = Json::array();
    for (const auto& other : printers) {
      if (other != printer && queue::can_share_pool(printer->driver(), other->driver()))
        partners.push_back(other->name());
    }
    if (partners.empty()) continue;
    candidates.push_back({{"name", printer->name()},
                          {"slug", queue::slug_for(printer->name())},
                          {"model", print::make_and_model(printer->driver().model())},
                          {"partners", partners}});
  }
  return candidates;
}

}  // namespace

/// Whoever can point a queue at a file can write there as the server's user.
std::string take_device_uri(Request& request) {
  std::string uri = request.take("device-uri");
  if (!queue::is_pool_uri(uri) && print::names_a_file(uri))
    throw WebError(403, "A printer can be pointed at a file only from the command line.");
  return uri;
}

Reply list_devices(Request& request) {
  const bool network = request.take("network") == "true";
  constexpr std::chrono::seconds patience{3};
  Json devices = Json::array();
  for (const auto& device : network
                                ? transport::find_network_devices(print::drivers(), patience, {})
                                : transport::find_local_devices(print::drivers())) {
    devices.push_back(device_json(device, request.queues()));
  }
  Json drivers = Json::array();
  for (const auto& driver : print::drivers()) {
    const Model& model = driver->model();
    drivers.push_back({{"name", model.driver_name},
                       {"make", model.make},
                       {"model", model.name},
                       {"experimental", model.experimental},
                       {"usb-only", model.needs_replies}});
  }
  return json_reply({{"devices", devices},
                     {"drivers", drivers},
                     {"pool-candidates", pool_candidates(request.queues())},
                     {"problem", network ? transport::dns_sd_problem() : ""}});
}

Reply add_printer(Request& request) {
  const std::string name = request.take("name");
  const std::string driver = request.take("driver");
  const std::string uri = take_device_uri(request);
  return json_reply({{"page", page_of(*request.queues().add(name, driver, uri, request.fields))}});
}

}  // namespace ribbon::web
