#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "cli/doctor_checks.h"
#include "print/catalogue.h"
#include "transport/text.h"

namespace ribbon::cli {
namespace {

/// A file that another package installs or reads, in any of the places where it may be.
bool is_in_any(std::initializer_list<const char*> folders, const char* name) {
  return std::ranges::any_of(folders, [&](const std::filesystem::path& folder) {
    std::error_code ignored;
    return exists(folder / name, ignored);
  });
}

bool has_udev_rules(const char* name) {
  return is_in_any({"/etc/udev/rules.d", "/usr/local/lib/udev/rules.d", "/usr/lib/udev/rules.d",
                    "/lib/udev/rules.d"},
                   name);
}

bool is_our_usb_printer(const transport::FoundDevice& device) {
  return device.usb && !device.driver_name.empty();
}

void examine_ipp_usb(const std::vector<transport::FoundDevice>& devices, Findings& findings) {
  if (!has_udev_rules("71-ipp-usb.rules") ||
      is_in_any({"/etc/ipp-usb/quirks", "/usr/share/ipp-usb/quirks"}, "ribbon-printer-app.conf")) {
    return;
  }
  const bool matters = std::ranges::any_of(devices, [](const transport::FoundDevice& device) {
    return is_our_usb_printer(device) && print::find_driver(device.driver_name).model().has_ipp_usb;
  });
  (matters ? findings.problems : findings.notes)
      .emplace_back(
          "ipp-usb takes a SELPHY CP1200, CP1300 or CP1500 away from this server: install the "
          "package ribbon-printer-app, or copy data/ipp-usb-quirks.conf to "
          "/etc/ipp-usb/quirks/ribbon-printer-app.conf. Then plug the printer in again.");
}

void examine_desktop(const std::vector<transport::FoundDevice>& devices, Findings& findings) {
  if (!has_udev_rules("70-printers.rules") || has_udev_rules("72-ribbon-printer-app.rules")) return;
  const bool matters = std::ranges::any_of(devices, is_our_usb_printer);
  (matters ? findings.problems : findings.notes)
      .emplace_back(
          "system-config-printer-udev makes a CUPS queue for each new USB printer, which then "
          "competes "
          "for it: install the package ribbon-printer-app, or copy "
          "build/data/72-ribbon-printer-app.rules to /etc/udev/rules.d/.");
}

/// As in usb://Canon/CP760?serial=A and gutenprint53+usb://mitsubishi-d80dw/A.
bool cups_uri_names(std::string_view uri, const transport::FoundDevice& device) {
  const std::string_view scheme = transport::take_until(uri, ':');
  if ((scheme != "usb" && !scheme.ends_with("+usb")) || !uri.starts_with("//")) return false;
  uri.remove_prefix(2);
  const std::string name =
      transport::folded(transport::take_until(uri, scheme == "usb" ? '?' : '/'));
  const std::string_view description = device.description;
  const std::string make = transport::folded(description.substr(0, description.find(' ')));
  const Model model =
      device.driver_name.empty() ? Model() : print::find_driver(device.driver_name).model();
  const bool has_usb_maker =
      !model.usb_maker.empty() && name.starts_with(transport::folded(model.usb_maker));
  if (!name.starts_with(make) && !has_usb_maker) return false;
  if (!model.short_name.empty()) {
    return name.find(transport::folded(model.short_name)) != std::string::npos;
  }
  return name.ends_with(transport::folded(description.substr(description.rfind(' ') + 1)));
}

/// Those that a desktop made before our rules came. Only root may read the list.
void examine_cups_queues(const std::vector<transport::FoundDevice>& devices, Findings& findings) {
  std::ifstream list("/etc/cups/printers.conf");
  std::string queue;
  for (std::string line; std::getline(list, line);) {
    std::string_view value = line;
    const std::string_view key = transport::take_until(value, ' ');
    if (key == "<Printer" || key == "<DefaultPrinter") queue = value.substr(0, value.rfind('>'));
    if (key != "DeviceURI") continue;
    const auto printer = std::ranges::find_if(devices, [&](const transport::FoundDevice& device) {
      return is_our_usb_printer(device) && cups_uri_names(value, device);
    });
    if (printer == devices.end()) continue;
    findings.problems.push_back(fmt::format(
        "The CUPS queue \"{}\" uses a {} directly, and its jobs stall while this server holds the "
        "printer: delete it (sudo lpadmin -x QUEUE).",
        queue, printer->description));
  }
}

void examine_lp_module(const std::vector<QueueSummary>& queues, Findings& findings) {
  if (is_in_any({"/sys/class"}, "printer")) return;
  const bool matters = std::ranges::any_of(queues, [](const QueueSummary& queue) {
    return queue.device_uri.starts_with("parallel:///dev/lp");
  });
  if (!matters && transport::entries_of("/sys/bus/parport/devices").empty()) return;
  (matters ? findings.problems : findings.notes)
      .emplace_back(
          "A parallel port has no /dev/lp0 without the kernel's module lp: load it (sudo modprobe "
          "lp). "
          "The package ribbon-printer-app has it loaded at every start.");
}

}  // namespace

void examine_neighbours(const std::vector<transport::FoundDevice>& devices,
                        const std::vector<QueueSummary>& queues, Findings& findings) {
  examine_ipp_usb(devices, findings);
  examine_desktop(devices, findings);
  examine_cups_queues(devices, findings);
  examine_lp_module(queues, findings);
}

}  // namespace ribbon::cli
