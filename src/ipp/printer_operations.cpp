#include "ipp/printer_operations.h"

#include "ipp/options.h"
#include "ipp/printer_attributes.h"
#include "print/bad_option.h"
#include "print/catalogue.h"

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
std::string permitted_device(const Request& request) {
  std::string uri = ipp_string(request.asked, device_attribute);
  if (print::names_a_file(uri) && !request.caller.peer.local_socket) {
    throw IppError(IPP_STATUS_ERROR_FORBIDDEN,
                   "A printer can be pointed at a file only from the command line, without -u.",
                   device_attribute);
  }
  return uri;
}

const Driver& requested_driver(ipp_t* asked) {
  const std::string name = ipp_string(asked, driver_attribute);
  if (name != "auto") return print::find_driver(name);
  const std::string device_id = ipp_string(asked, "printer-device-id");
  const Driver* driver = print::match_device_id(device_id);
  if (driver == nullptr)
    throw print::BadOption("printer-device-id", device_id, "no driver matches it, so name one");
  return *driver;
}

}  // namespace

void create_printer(Request& request) {
  const Model& model = requested_driver(request.asked).model();
  const auto queue = request.service.queues.add(ipp_string(request.asked, "printer-name"),
                                                model.driver_name, permitted_device(request),
                                                read_settings(request.asked, model, true));
  ippCopyAttributes(request.reply.get(), printer_summary(request, *queue).get(), 0, nullptr,
                    nullptr);
}

void set_printer_attributes(Request& request) {
  const Options changes = read_settings(request.asked, request.queue->driver().model(), false);
  std::optional<std::string> device;
  if (ippFindAttribute(request.asked, device_attribute, IPP_TAG_ZERO) != nullptr)
    device = permitted_device(request);
  request.service.queues.modify(*request.queue, changes, device);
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
  const Wanted wanted(request.asked);
  const int limit = ipp_integer(request.asked, "limit").value_or(0);
  int count = 0;
  for (const auto& queue : request.service.queues.all()) {
    if (count > 0 && count == limit) break;
    if (!request.service.is_reachable(*queue)) continue;
    if (count++ > 0) ippAddSeparator(request.reply.get());
    wanted.copy(printer_summary(request, *queue), request.reply.get());
  }
}

}  // namespace ribbon::ipp
