#include "ipp/printer_operations.h"

#include "ipp/capabilities.h"
#include "ipp/contact.h"
#include "ipp/options.h"
#include "ipp/printer_attributes.h"
#include "print/bad_option.h"
#include "print/catalogue.h"
#include "print/device_id.h"
#include "queue/pool.h"

namespace ribbon::ipp {
namespace {

constexpr const char* driver_attribute = "smi55357-driver";
constexpr const char* device_attribute = "smi55357-device-uri";

Options read_settings(ipp_t* asked, const Model& model, bool creating) {
  const auto specs = queue::settable_options(model);
  Options settings;
  for (ipp_attribute_t* attribute : ipp_attributes(asked)) {
    std::string_view name = ippGetName(attribute);
    if (ippGetGroupTag(attribute) == IPP_TAG_OPERATION || name == "printer-uri" ||
        name == device_attribute ||
        (creating &&
         (name == "printer-name" || name == "printer-device-id" || name == driver_attribute))) {
      continue;
    }
    if (constexpr std::string_view suffix = "-default"; name.ends_with(suffix))
      name.remove_suffix(suffix.size());
    if (name == "printer-contact-col") {
      read_contact(ippGetCollection(attribute, 0), settings);
    } else if (Options loaded;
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
std::string permitted_device(const Request& request) {
  std::string uri = ipp_string(request.asked, device_attribute);
  if (!queue::is_pool_uri(uri) && print::names_a_file(uri) && !request.caller.peer.local_socket) {
    throw IppError(IPP_STATUS_ERROR_FORBIDDEN,
                   "A printer can be pointed at a file only from the command line, without -u.",
                   device_attribute);
  }
  return uri;
}

const Driver& requested_driver(const Request& request) {
  ipp_t* asked = request.asked;
  const std::string name = ipp_string(asked, driver_attribute);
  const std::string uri = ipp_string(asked, device_attribute);
  if (queue::is_pool_uri(uri) && (name.empty() || name == "auto"))
    return request.service.queues.pool_driver(uri);
  if (name != "auto") return print::find_driver(name);
  const std::string device_id = ipp_string(asked, "printer-device-id");
  const Driver* driver = print::match_device_id(device_id);
  if (driver == nullptr)
    throw print::BadOption("printer-device-id", device_id, "no driver matches it, so name one");
  return *driver;
}

}  // namespace

void create_printer(Request& request) {
  const Model& model = requested_driver(request).model();
  const auto queue = request.service.queues.add(ipp_string(request.asked, "printer-name"),
                                                model.driver_name, permitted_device(request),
                                                read_settings(request.asked, model, true));
  request.add_group(printer_summary(request, *queue));
}

void set_printer_attributes(Request& request) {
  const Options changes = read_settings(request.asked, request.queue->driver().model(), false);
  std::optional<std::string> device;
  if (ippFindAttribute(request.asked, device_attribute, IPP_TAG_ZERO) != nullptr)
    device = permitted_device(request);
  request.service.queues.modify(*request.queue, changes, device);
}

void get_supported_values(Request& request) {
  Attributes all(IPP_TAG_PRINTER);
  add_capabilities(all, *request.queue, request.queue->snapshot().status,
                   request.service.queues.context().limits, request.caller.owner);
  for (ipp_attribute_t* attribute : ipp_attributes(all.get())) {
    if (!std::string_view(ippGetName(attribute)).ends_with("-supported"))
      ippDeleteAttribute(all.get(), attribute);
  }
  request.add_wanted_group(all);
}

void set_system_attributes(Request& request) {
  constexpr const char* name = "system-default-printer-id";
  const auto queue = request.service.queues.find(ipp_integer(request.asked, name).value_or(0));
  if (!queue)
    throw IppError(IPP_STATUS_ERROR_NOT_POSSIBLE,
                   fmt::format("Only {} can be set, to a printer's ID.", name));
  request.service.queues.set_default(*queue);
}

void get_printers(Request& request) {
  const int limit = ipp_integer(request.asked, "limit").value_or(0);
  int count = 0;
  for (const auto& queue : request.service.queues.all()) {
    if (count > 0 && count == limit) break;
    if (!request.service.is_reachable(*queue)) continue;
    request.add_wanted_group(printer_summary(request, *queue));
    ++count;
  }
}

}  // namespace ribbon::ipp
