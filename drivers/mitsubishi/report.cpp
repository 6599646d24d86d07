#include "drivers/mitsubishi/report.h"

#include <fmt/core.h>

namespace ribbon::mitsubishi {
namespace {

constexpr int low_ribbon_percent = 10;

std::string ribbon_name(RibbonType ribbon) {
  if (ribbon == RibbonType::size_6x8) return "a 6x8 ribbon";
  if (ribbon == RibbonType::size_5x7) return "a 5x7 ribbon";
  if (ribbon == RibbonType::none) return "no ribbon";
  return fmt::format("an unknown ribbon (type {:02X})", static_cast<int>(ribbon));
}

std::vector<std::string> media_for(RibbonType ribbon) {
  std::vector<std::string> media;
  for (const Format& format : formats()) {
    if (format.ribbon == ribbon) media.emplace_back(format.pwg_name);
  }
  return media;
}

std::vector<Fact> facts_of(const PrinterStatus& printer) {
  std::vector<Fact> facts{
      {"firmware-version", "Firmware", printer.firmware},
      {"serial-number", "Serial number", printer.serial_number},
      {"lifetime-prints", "Lifetime prints",
       printer.lifetime_prints ? std::to_string(*printer.lifetime_prints) : ""},
  };
  std::erase_if(facts, [](const Fact& fact) { return fact.value.empty(); });
  return facts;
}

}  // namespace

void block(Status& status, Fault fault) {
  std::erase(status.reasons, fault.reason);
  if (fault.reason == Reason::marker_supply_empty) {
    std::erase(status.reasons, Reason::marker_supply_low);
  }
  status.reasons.insert(status.reasons.begin(), fault.reason);
  status.message = std::move(fault.message);
  status.blocked = true;
}

Status describe(const PrinterStatus& printer) {
  Status status;
  status.supply = printer.supply;
  status.facts = facts_of(printer);
  if (printer.ribbon != RibbonType::none || !printer.asleep) {
    status.loaded_media = media_for(printer.ribbon);
  }

  // From the least pressing message to the most, each replacing the one before.
  const std::optional<Supply>& supply = printer.supply;
  if (supply && supply->prints_left * 100 <= supply->prints_when_full * low_ribbon_percent) {
    status.reasons = {Reason::marker_supply_low};
    status.message =
        fmt::format("The ribbon is low, with {} left: have a new one ready.", supply->prints_left);
  }
  if (printer.temperature == Temperature::preheating) {
    status.message = "The print head is warming up; printing goes on by itself.";
  } else if (printer.temperature == Temperature::cooling) {
    status.message = "The print head is cooling down; printing goes on by itself.";
  }
  if (printer.error != 0) {
    block(status, explain_error(printer.error, printer.remedy));
    status.blocked = printer.error != power_was_lost;
  } else if (supply && supply->prints_left == 0 && !printer.moving) {
    block(status, {Reason::marker_supply_empty, "The ribbon is used up: fit a new one."});
  }
  return status;
}

std::optional<Fault> ribbon_obstacle(const PrinterStatus& printer, const Format& format) {
  if (printer.ribbon != format.ribbon) {
    return Fault{
        Reason::media_needed,
        fmt::format("A {} print needs {}, but {} is loaded: change the ribbon and paper, "
                    "or cancel the job.",
                    format.name(), ribbon_name(format.ribbon), ribbon_name(printer.ribbon))};
  }
  if (printer.supply && printer.supply->prints_left < format.ribbon_units) {
    return Fault{
        Reason::marker_supply_empty,
        fmt::format("Too little ribbon is left for a {} print: fit a new one.", format.name())};
  }
  return std::nullopt;
}

}  // namespace ribbon::mitsubishi
