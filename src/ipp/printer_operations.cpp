#include "ipp/printer_operations.h"

#include "ipp/options.h"
#include "ipp/printer_attributes.h"
#include "print/bad_option.h"
#include "print/catalogue.h"

namespace ribbon::server {
namespace {

constexpr const char* driver_attribute = "smi55357-driver";
constexpr const char* device_attribute = "smi55357-device-uri";

Options read_settings(ipp_t* request, const Model& model, bool creating) {
  const auto specs = queue::settable_options(model);
  Options settings;
  for (ipp_attribute_t* attribute : ipp_attributes(request)) {
    std::string_view name = ippGetName(attribute);
    if (ippGetGroupTag(attribute) == IPP_TAG_OPERATION || name == "printer-uri" ||
        name == device_attribute ||
        (creating &&
         (name == "printer-name" || name == "printer-device-id" || name == driver_attribute))) {
      continue;
    }
    if (constexpr std::string_view suffix = "-default"; name.ends_with(suffix))
      name.remove_suffix(suffix.size());
    if (Options loaded;
        name == "media-col-ready" && read_option(attribute, "media-col", specs, loaded)) {
      settings["media-ready"] = loaded["media"];
    } else if (!read_option(attribute, name, specs, settings)) {
      throw IppError(IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES,
                     fmt::format("The {} has no setting \"{}\".", model.name, name),
                     ippGetName(attribute));
    }
  }
  return settings;
}

/// Whoever can point a queue at a file can write there as the server's user.
std::string permitted_device(const Exchange& exchange) {
  std::string uri = ipp_string(exchange.request, device_attribute);
  if (print::names_a_file(uri) && !exchange.caller.peer.local_socket) {
    throw IppError(IPP_STATUS_ERROR_FORBIDDEN,
                   "A printer can be pointed at a file only from the command line, without -u.",
                   device_attribute);
  }
  return uri;
}

const Driver& requested_driver(ipp_t* request) {
  const std::string name = ipp_string(request, driver_attribute);
  if (name != "auto") return print::find_driver(name);
  const std::string device_id = ipp_string(request, "printer-device-id");
  const Driver* driver = print::match_device_id(device_id);
  if (driver == nullptr)
    throw print::BadOption("printer-device-id", device_id, "no driver matches it, so name one");
  return *driver;
}

}  // namespace

void create_printer(Exchange& exchange) {
  const Model& model = requested_driver(exchange.request).model();
  const auto queue =
      exchange.queues.add(ipp_string(exchange.request, "printer-name"), model.driver_name,
                          permitted_device(exchange), read_settings(exchange.request, model, true));
  ippCopyAttributes(exchange.reply.get(), printer_summary(exchange, *queue).get(), 0, nullptr,
                    nullptr);
}

void set_printer_attributes(Exchange& exchange) {
  const Options changes = read_settings(exchange.request, exchange.queue->driver().model(), false);
  std::optional<std::string> device;
  if (ippFindAttribute(exchange.request, device_attribute, IPP_TAG_ZERO) != nullptr)
    device = permitted_device(exchange);
  exchange.queues.modify(*exchange.queue, changes, device);
}

void set_system_attributes(Exchange& exchange) {
  constexpr const char* name = "system-default-printer-id";
  const auto queue = exchange.queues.find(ipp_integer(exchange.request, name).value_or(0));
  if (!queue)
    throw IppError(IPP_STATUS_ERROR_NOT_POSSIBLE,
                   fmt::format("Only {} can be set, to a printer's ID.", name));
  exchange.queues.set_default(*queue);
}

void get_printers(Exchange& exchange) {
  const Wanted wanted(exchange.request);
  const int limit = ipp_integer(exchange.request, "limit").value_or(0);
  int count = 0;
  for (const auto& queue : exchange.queues.all()) {
    if (count > 0 && count == limit) break;
    // A queue that is just being added cannot be reached until PAPPL has it too.
    if (papplSystemFindPrinter(papplClientGetSystem(exchange.client), resource_of(*queue).c_str(),
                               0, nullptr) == nullptr) {
      continue;
    }
    if (count++ > 0) ippAddSeparator(exchange.reply.get());
    wanted.copy(printer_summary(exchange, *queue), exchange.reply.get());
  }
}

}  // namespace ribbon::server
