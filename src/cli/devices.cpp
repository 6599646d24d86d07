#include "cli/devices.h"

#include <fmt/format.h>

#include "cli/client.h"
#include "cli/commands.h"
#include "core/error.h"
#include "print/catalogue.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "server/hotplug.h"
#include "transport/usb_plan.h"

namespace ribbon::cli {
namespace {

using transport::FoundDevice;

void insist_on_this_machine(const Arguments& arguments) {
  if (!arguments.uri.empty()) {
    throw OptionError("This sub-command looks at the machine that it runs on: leave out -u.");
  }
}

}  // namespace

std::vector<QueueSummary> ask_for_queues(const Arguments& arguments) {
  Client client(arguments);
  const ipp::IppMessage reply = client.send(client.system_request(IPP_OP_GET_PRINTERS));
  std::vector<QueueSummary> queues;
  bool in_group = false;
  for (ipp_attribute_t* attribute = ippFirstAttribute(reply.get()); attribute != nullptr;
       attribute = ippNextAttribute(reply.get())) {
    const bool was_in_group = std::exchange(in_group, ippGetGroupTag(attribute) == IPP_TAG_PRINTER);
    if (!in_group) continue;
    if (!was_in_group) queues.emplace_back();
    const std::string_view key = ippGetName(attribute);
    const char* text = ippGetString(attribute, 0, nullptr);
    if (text == nullptr) continue;
    if (key == "printer-name") queues.back().name = text;
    if (key == "smi55357-device-uri") queues.back().device_uri = text;
    if (key == "printer-state-message") queues.back().message = text;
    if (key == "printer-state-reasons") {
      queues.back().offline = std::string_view(text).starts_with("offline");
    }
  }
  return queues;
}

std::vector<FoundDevice> printers_without_queue(const std::vector<QueueSummary>& queues) {
  std::set<std::string> uris;
  for (const QueueSummary& queue : queues) uris.insert(queue.device_uri);
  const transport::UsbPlan plan =
      transport::plan_usb(uris, transport::attached_usb_printers(print::drivers()));
  std::vector<FoundDevice> printers;
  for (const transport::UsbPrinter& printer : plan.unserved) {
    if (!printer.found.driver_name.empty()) printers.push_back(printer.found);
  }
  return printers;
}

std::vector<FoundDevice> show_devices(const Arguments& arguments, bool with_device_ids) {
  insist_on_this_machine(arguments);
  const OptionSpec network =
      print::keyword_option("network", "Search the network too", {{"false"}, {"true"}});
  bool search = false;
  for (const auto& option : arguments.options) {
    if (option.first != network.name) {
      throw OptionError(
          fmt::format("No option \"{}\" here: the only one is network=true.", option.first));
    }
    search = print::check_value(network, option.second) == "true";
  }

  std::vector<FoundDevice> devices = transport::find_local_devices(print::drivers());
  if (search) {
    const auto remote =
        transport::find_network_devices(print::drivers(), std::chrono::seconds(2), {});
    devices.insert(devices.end(), remote.begin(), remote.end());
  }
  for (const FoundDevice& device : devices) {
    fmt::print("{}\n    {}: {}\n", device.uri, device.description,
               device.driver_name.empty()
                   ? "no known model, so add it by hand if it is a Compuprint"
                   : "driver " + device.driver_name);
    if (with_device_ids && !device.device_id.empty()) fmt::print("    {}\n", device.device_id);
    if (!device.problem.empty()) fmt::print("    {}\n", device.problem);
  }
  const std::string unsearched = search ? transport::dns_sd_problem() : "";
  if (!unsearched.empty()) fmt::print(stderr, "The network was not searched. {}\n", unsearched);
  if (devices.empty()) fmt::print(stderr, "No printer and no port was found.\n");
  return devices;
}

void list_devices(const Arguments& arguments) { show_devices(arguments, false); }

void add_attached_printers(const Arguments& arguments) {
  insist_on_this_machine(arguments);
  const std::vector<QueueSummary> queues = ask_for_queues(arguments);
  std::vector<std::string> names;
  names.reserve(queues.size());
  for (const QueueSummary& queue : queues) names.push_back(queue.name);

  const std::vector<FoundDevice> printers = printers_without_queue(queues);
  for (const FoundDevice& printer : printers) {
    Arguments addition = arguments;
    addition.printer = names.emplace_back(server::free_queue_name(printer.description, names));
    addition.driver = printer.driver_name;
    addition.device = printer.uri;
    add_printer(addition);
    fmt::print("Added \"{}\" on {}\n", addition.printer, addition.device);
  }
  if (printers.empty()) fmt::print("No known printer is without a queue.\n");
}

}  // namespace ribbon::cli
