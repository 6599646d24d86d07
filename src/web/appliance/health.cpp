// What the sub-command doctor looks at, for an owner who has no shell: no fix names a command.

#include <algorithm>

#include "print/catalogue.h"
#include "queue/describe.h"
#include "renderer/launch.h"
#include "transport/discovery.h"
#include "web/appliance/handlers.h"

namespace ribbon::web {
namespace {

constexpr std::string_view power_cycle = "Switch the box off and on.";

struct Health {
  std::vector<std::string> problems;
  std::vector<std::string> notes;
};

void examine_usb_printers(const queue::Queues& queues, Health& health) {
  const queue::Members all = queues.all();
  for (const transport::UsbPrinter& printer : transport::attached_usb_printers(print::drivers())) {
    const transport::FoundDevice& found = printer.found;
    if (std::any_of(all.begin(), all.end(),
                    [&](const auto& each) { return each->device_uri() == found.uri; })) {
      continue;
    }
    health.problems.push_back(fmt::format(
        found.driver_name.empty()
            ? fmt::runtime("{} is plugged in, but the box does not recognise it. If it is a "
                           "dot-matrix printer, choose \"Add a printer\" on the first page.")
            : fmt::runtime("{} is plugged in, but is not among the printers. Choose \"Add a "
                           "printer\" on the first page."),
        found.description));
  }
  if (all.empty() && health.problems.empty())
    health.problems.emplace_back("There is no printer. Plug one in, and switch it on.");
}

void examine_printers(const queue::Queues& queues, Health& health) {
  for (const auto& printer : queues.all()) {
    const queue::Snapshot now = printer->snapshot();
    const auto& reasons = now.status.reasons;
    if (now.config.is_pool()) continue;
    // The transport's own message may advise a command.
    if (std::find(reasons.begin(), reasons.end(), Reason::offline) != reasons.end()) {
      health.problems.push_back(fmt::format(
          "{} does not answer. Check its cable and its power, and switch it off and on.",
          printer->name()));
    } else if (now.status.blocked) {
      health.problems.push_back(fmt::format("{}: {}", printer->name(), queue::describe(now)));
    } else if (now.config.paused || !now.config.accepting) {
      health.notes.push_back(fmt::format("{}: {}", printer->name(), queue::describe(now)));
    }
  }
}

void examine_software(const Request& request, Health& health) {
  if (!renderer::installation_faults().empty() || !request.server().last_resort.empty()) {
    health.problems.emplace_back(
        "Some of the box's software is damaged. Save the settings below, write the card anew, and "
        "restore them.");
  } else if (const auto has = renderer::probe_protections(); !has.seccomp || !has.memory_limit) {
    health.notes.emplace_back("This system cannot fully confine the programs that open documents.");
  }
  if (!transport::dns_sd_problem().empty()) {
    health.problems.push_back(
        fmt::format("Phones cannot find the printers in their print dialogs. {}", power_cycle));
  }
  std::error_code unknown;
  const auto disk = space(request.queues().context().state_directory, unknown);
  if (!unknown && disk.available < 100 * mebibyte) {
    health.problems.emplace_back(
        "The card is nearly full. Cancel jobs that wait, or move to a larger card.");
  }
}

void examine_machine(const Json& status, Health& health) {
  const Json& wifi = status.at("wifi");
  if (wifi.at("state") == "no-radio") {
    health.notes.emplace_back("The box has no Wi-Fi that it can use, so it needs a cable.");
  } else if (status.value("country", "").empty()) {
    health.notes.emplace_back(
        "No country is set on the Wi-Fi page, so some networks may be missing from its list.");
  }
  if (wifi.at("state") == "hotspot" && status.value("hotspot_password", "").empty())
    health.notes.emplace_back("The hotspot has no password, so anyone nearby can print.");
  if (wifi.value("phones", 0) >= 7) {
    health.notes.emplace_back(
        "A Raspberry Pi's hotspot takes about eight phones, and is nearly full. Join a router for "
        "more.");
  }
}

}  // namespace

Reply box_health(Request& request) {
  Health health;
  examine_usb_printers(request.queues(), health);
  examine_printers(request.queues(), health);
  examine_software(request, health);
  try {
    examine_machine(ask_box(request, {{"do", "status"}}), health);
  } catch (const WebError&) {
    health.problems.push_back(
        fmt::format("Wi-Fi, the clock and switching off do not work. {}", power_cycle));
  }
  return json_reply({{"problems", health.problems}, {"notes", health.notes}});
}

}  // namespace ribbon::web
