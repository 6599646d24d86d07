#include "drivers/dnp/report.h"

#include <fmt/format.h>

namespace ribbon::dnp {
namespace {

std::vector<std::string> sizes_on(MediaCode ribbon, const ModelRow& model, Version firmware) {
  std::vector<std::string> sizes;
  for (const Format* format : model.formats()) {
    if (format->fits(ribbon) && firmware >= model.version_for(*format)) {
      sizes.emplace_back(format->pwg_name);
    }
  }
  if (firmware >= model.version_for_strips() && model.strip_format()->fits(ribbon)) {
    sizes.push_back(model.strip().name);
  }
  return sizes;
}

std::vector<OptionValue> beyond_firmware(const ModelRow& model, Version firmware) {
  std::vector<OptionValue> values;
  const auto add = [&](Version needed, const char* option, std::string_view value) {
    if (needed != never && firmware < needed) values.push_back({option, std::string(value)});
  };
  for (const Format* format : model.formats()) {
    add(model.version_for(*format), "media", format->pwg_name);
  }
  add(model.version_for_strips(), "media", model.strip().name);
  add(model.version_for_strips(), "finishings", "trim");
  for (const FinishRow& row : finish_rows) {
    add(model.version_for(row.finish), "media-type", row.media_type);
  }
  return values;
}

std::vector<Fact> facts_of(const PrinterState& printer) {
  std::vector<Fact> facts{
      {"firmware-version", "Firmware", printer.firmware.text},
      {"serial-number", "Serial number", printer.serial_number},
      {"lifetime-prints", "Lifetime prints", std::to_string(printer.reading.lifetime_prints)},
  };
  std::erase_if(facts, [](const Fact& fact) { return fact.value.empty(); });
  return facts;
}

}  // namespace

Status describe(const ModelRow& model, const PrinterState& printer) {
  Status status;
  if (printer.firmware.update_mode) {
    block(status, {Reason::other,
                   "The printer is in firmware-update mode: finish the update with its maker's "
                   "tool, then switch it off and on.",
                   "update-mode"});
    return status;
  }
  const Media& media = printer.media;
  status.facts = facts_of(printer);
  status.unsupported = beyond_firmware(model, printer.firmware.version);
  // From the least pressing message to the most, each replacing the one before.
  if (media.ribbon != 0) {
    status.loaded_media = sizes_on(media.ribbon, model, printer.firmware.version);
    status.supply = media.supply;
    warn_if_low(status, media.supply);
  }
  if (media.lacks_lot) {
    warn(status, {Reason::other,
                  "The media may be for the older DS-RX1, which this printer refuses: if it does "
                  "not print, load RX1HS media.",
                  "old-rx1-media"});
  }
  const StatusCode code = printer.reading.status;
  if (code.is_cooling()) {
    status.message = "The printer is cooling down; printing goes on by itself.";
    status.message_key = "cooling";
  }
  if (code.is_fault()) {
    block(status, explain(code));
  } else if (media.ribbon == 0 && !code.is_printing()) {
    block(status, {Reason::marker_supply_empty,
                   "The ribbon is missing or used up: fit a new ribbon and paper roll."});
  } else if (status.loaded_media && status.loaded_media->empty()) {
    block(status, {Reason::media_needed,
                   fmt::format("The printer holds media (code {}) on which it cannot print: load "
                               "media that is made for it and its firmware.",
                               media.ribbon)});
  }
  return status;
}

std::optional<Fault> media_fault(const Media& media, const Format& format) {
  if (format.fits(media.ribbon)) return std::nullopt;
  std::string needed;
  for (const MediaCode code : format.ribbons) {
    if (!needed.empty()) needed += code == format.ribbons.back() ? " or " : ", ";
    needed += find_ribbon(code)->size;
  }
  const Ribbon* const loaded = find_ribbon(media.ribbon);
  return Fault{Reason::media_needed,
               fmt::format("A {} print needs {} media, but the printer holds {}: load that, or "
                           "cancel the job.",
                           format.name(), needed, loaded != nullptr ? loaded->size : "none")};
}

}  // namespace ribbon::dnp
