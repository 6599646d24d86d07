#include "transport/discovery.h"

#include <fmt/format.h>

#include <algorithm>

#include "transport/device_node.h"
#include "transport/text.h"
#include "transport/uri.h"

namespace ribbon::transport {
namespace {

using namespace std::chrono_literals;

std::pair<std::string, std::string> make_and_model(std::string_view device_id) {
  return {device_id_field(device_id, {"MFG", "MANUFACTURER"}),
          device_id_field(device_id, {"MDL", "MODEL"})};
}

std::pair<std::string, std::string> comparable_names(std::string_view device_id,
                                                     const Model& candidate) {
  const auto names = make_and_model(device_id);
  std::string model = folded(names.second);
  // A maker may give the range's name, the first of several words, in some IDs and not in others.
  if (const std::size_t space = candidate.name.find(' '); space != std::string::npos) {
    const std::string range = folded(candidate.name.substr(0, space));
    if (model.starts_with(range)) model.erase(0, range.size());
  }
  return {folded(names.first), model};
}

bool may_be_printer(const UsbDevice& device, const Drivers& drivers) {
  return device.printer_interface || match_driver(drivers, device.id, {}) != nullptr;
}

const Driver* driver_for(const UsbDevice& device, const UsbIdentity& identity,
                         const Drivers& drivers) {
  for (const auto& driver : drivers) {
    if (driver->model().driver_name == identity.driver_name) return driver.get();
  }
  const std::vector<const Driver*> fitting = drivers_for(device, identity, drivers);
  return fitting.empty() ? match_driver(drivers, device.id, identity.device_id) : fitting.front();
}

FoundDevice describe_usb(const UsbDevice& device, const UsbIdentity& identity,
                         const Drivers& drivers) {
  const UsbAddress address{device.id, identity.serial, identity.serial.empty() ? device.port : ""};
  FoundDevice found{address.uri(), identity.name, identity.device_id, identity.serial, {},
                    device.id};
  const auto names = make_and_model(identity.device_id);
  if (const Driver* driver = driver_for(device, identity, drivers)) {
    const Model& model = driver->model();
    found.driver_name = model.driver_name;
    found.description = model.make + " " + model.name;
    if (found.device_id.empty()) found.device_id = model.device_id;
  } else if (!names.second.empty()) {
    found.description = printable(names.first + " " + names.second);
  } else if (found.description.empty()) {
    found.description = "USB printer";
  }
  return found;
}

std::string usb_problem(const UsbDevice& device) {
  std::string problem = access_problem(device.node());
  if (problem.empty() && is_claimed(device)) problem = holder_problem(device.node());
  return problem;
}

void add_usb_printers(const Drivers& drivers, std::vector<FoundDevice>& devices) {
  const std::vector<UsbPrinter> printers = attached_usb_printers(drivers);
  for (const UsbDevice& device : usb_devices()) {
    if (!may_be_printer(device, drivers)) continue;
    const auto known = std::find_if(printers.begin(), printers.end(), [&](const UsbPrinter& one) {
      return one.device.plug == device.plug;
    });
    FoundDevice found = known != printers.end() ? known->found : describe_usb(device, {}, drivers);
    found.problem = usb_problem(device);
    if (known == printers.end() && found.problem.empty()) {
      found.problem = "The printer does not answer: switch it off and on, or try another cable.";
    }
    devices.push_back(found);
  }
}

FoundDevice describe_port(std::string_view scheme, const std::string& node,
                          std::string description) {
  return {.uri = fmt::format("{}://{}", scheme, uri_escaped(node, "/:")),
          .description = std::move(description),
          .problem = access_problem(node)};
}

void add_parallel_ports(const Drivers& drivers, std::vector<FoundDevice>& devices) {
  for (const std::filesystem::path& port : entries_of("/sys/class/printer")) {
    const std::string name = port.filename();
    FoundDevice found = describe_port("parallel", "/dev/" + name, "Parallel port " + name);
    // The kernel asked for the printer's IEEE 1284 ID when it found the port.
    std::string id = kernel_file("/proc/sys/dev/parport/parport" + name.substr(2) + "/autoprobe");
    std::erase(id, '\n');
    found.device_id = printable(id);
    if (const Driver* driver = match_driver(drivers, std::nullopt, found.device_id)) {
      found.driver_name = driver->model().driver_name;
    }
    devices.push_back(found);
  }
}

/// The numbers of USB adapters change with the order of plugging; udev's links do not.
std::string lasting_name(const std::string& name) {
  for (const std::filesystem::path& link : entries_of("/dev/serial/by-id")) {
    std::error_code ignored;
    if (std::filesystem::read_symlink(link, ignored).filename() == name) return link;
  }
  return "/dev/" + name;
}

void add_serial_ports(std::vector<FoundDevice>& devices) {
  for (const std::filesystem::path& port : entries_of("/sys/class/tty")) {
    // Consoles have no device, and type 0 is a place kept for a UART that is not fitted.
    std::error_code ignored;
    if (!std::filesystem::exists(port / "device", ignored)) continue;
    if (printable(kernel_file(port / "type")) == "0") continue;
    const std::string name = port.filename();
    devices.push_back(describe_port("serial", lasting_name(name), "Serial port " + name));
    devices.back().uri += "?baud=9600";
  }
}

}  // namespace

const Driver* match_driver(const Drivers& drivers, std::optional<UsbId> usb,
                           std::string_view device_id) {
  for (const auto& driver : drivers) {
    if (usb && driver->model().usb == usb) return driver.get();
  }
  for (const auto& driver : drivers) {
    const Model& model = driver->model();
    const auto wanted = comparable_names(device_id, model);
    if (!wanted.second.empty() && comparable_names(model.device_id, model) == wanted) {
      return driver.get();
    }
  }
  return nullptr;
}

std::vector<UsbPrinter> attached_usb_printers(const Drivers& drivers, const std::stop_token& stop) {
  std::vector<UsbPrinter> printers;
  for (const UsbDevice& device : usb_devices()) {
    if (!may_be_printer(device, drivers)) continue;
    if (const std::optional<UsbIdentity> identity = identify(device, drivers, stop)) {
      printers.push_back(
          {device, describe_usb(device, *identity, drivers), identity->serial_source});
    }
  }
  // Some makers give every unit the same serial number. Then only the port tells them apart.
  for (UsbPrinter& printer : printers) {
    const auto alike = std::count_if(printers.begin(), printers.end(), [&](const UsbPrinter& one) {
      return one.device.id == printer.device.id && one.found.serial == printer.found.serial;
    });
    if (alike > 1) printer.found.uri = printer.address().uri();
  }
  return printers;
}

std::vector<FoundDevice> find_local_devices(const Drivers& drivers) {
  std::vector<FoundDevice> devices;
  add_usb_printers(drivers, devices);
  add_parallel_ports(drivers, devices);
  add_serial_ports(devices);
  return devices;
}

const std::vector<UsbPrinter>& UsbWatcher::next(const std::stop_token& stop) {
  // Looking costs a few reads of sysfs, and works where udev's events do not arrive.
  if (plugs_) real_clock().sleep(200ms, stop);
  const TimePoint now = real_clock().now();
  std::vector<std::string> plugs = usb_plugs();
  if (plugs != plugs_) {
    plugs_ = std::move(plugs);
    changed_ = now;
  } else if (now < look_again_) {
    return printers_;
  }
  printers_ = attached_usb_printers(drivers_, stop);
  // udev sets permissions a moment after a device appears, and an owner may do so much later.
  look_again_ = now + std::min<Duration>(now - changed_, 5s);
  return printers_;
}

}  // namespace ribbon::transport
