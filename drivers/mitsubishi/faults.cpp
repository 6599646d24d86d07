#include "drivers/mitsubishi/faults.h"

#include <fmt/format.h>

#include <array>

namespace ribbon::mitsubishi {
namespace {

struct ErrorRange {
  std::uint8_t first;
  std::uint8_t last;
  Reason reason;
  std::string_view condition;
  std::string_view remedy;  ///< Empty where the printer's remedy byte decides.
};

constexpr std::string_view reload_paper = "open the printer and load the paper again";
constexpr std::string_view switch_off_and_on = "switch the printer off and on";
constexpr std::string_view seek_service = "switch off and on; if it persists, call for service";

/// The first match counts.
constexpr auto error_ranges = std::to_array<ErrorRange>({
    {0x01, 0x01, Reason::output_tray_missing, "Scrap bin missing", "put the paper scrap bin back"},
    {0x02, 0x02, Reason::marker_supply_empty, "No ribbon", "install an ink ribbon"},
    {0x03, 0x03, Reason::media_empty, "Out of paper", "install a paper roll"},
    {0x04, 0x04, Reason::media_needed, "The ribbon and the paper differ",
     "use paper and ribbon of the same size"},
    {0x05, 0x05, Reason::marker_supply_empty, "The ribbon is used up", "fit a new one"},
    {0x06, 0x06, Reason::marker_supply_empty, "The ribbon is not accepted",
     "fit a ribbon made for this printer"},
    {0x07, 0x07, Reason::media_needed, "The print does not fit the media",
     "load the media for this size, or choose another size"},
    {0x08, 0x08, Reason::media_empty, "The paper ran out during a print", "fit a new paper roll"},
    {0x09, 0x09, Reason::marker_supply_empty, "The ribbon ran out during a print",
     "fit a new ribbon"},
    {0x0A, 0x0A, Reason::cover_open, "The printer is open", "close the printing unit"},
    {0x0B, 0x0B, Reason::cover_open, "The printer was opened during a print",
     "take the paper out, load it again and close the unit"},
    {power_was_lost, power_was_lost, Reason::other, "A power cut interrupted the last print",
     "send it again, unless its job is still waiting"},
    {0x0D, 0x0D, Reason::media_jam, "The ribbon's panel mark was not found", reload_paper},
    {0x0E, 0x0F, Reason::media_jam, "The ribbon skipped", reload_paper},
    {0x10, 0x10, Reason::media_jam, "The ribbon stuck to the paper",
     "free the ribbon, check it for tears and load the paper again"},
    {0x11, 0x1F, Reason::media_jam, "Ribbon fault", {}},
    {0x20, 0x2F, Reason::media_jam, "Paper jam", "clear the jam and load the paper again"},
    {0x31, 0x31, Reason::media_jam, "Mechanism fault", "take the paper out and load it again"},
    {0x34, 0x34, Reason::media_jam, "Mechanism fault", "take the paper out and load it again"},
    {0x30, 0x39, Reason::other, "Mechanism fault", switch_off_and_on},
    {0x3A, 0x3A, Reason::other, "The ribbon's tag cannot be read",
     "switch off and on; if it persists, try another ribbon"},
    {0x3B, 0x3B, Reason::other, "The flash memory cannot be read", seek_service},
    {0x3C, 0x3C, Reason::other, "The EEPROM cannot be read", seek_service},
    {0x3D, 0x3D, Reason::other, "Preheating took too long", seek_service},
    {0x3E, 0x3E, Reason::other, "MDA fault", seek_service},
    {0x3F, 0x3F, Reason::other, "The power supply's fan has stalled",
     "switch off, check the fan, and switch on"},
    {0x40, 0x40, Reason::other, "Printer fault", seek_service},
    {0x00, 0xFF, Reason::other, "Printer fault", {}},
});

std::string_view remedy_in_words(std::uint8_t remedy) {
  if (remedy == 0x07 || remedy == 0x08) return reload_paper;
  return remedy == 0x0A ? "open and close the printing unit" : seek_service;
}

}  // namespace

Fault explain_error(std::uint8_t code, std::uint8_t remedy) {
  const ErrorRange* range = error_ranges.data();
  while (code < range->first || code > range->last) ++range;
  return {range->reason,
          fmt::format("{} (error {:02X}): {}.", range->condition, code,
                      range->remedy.empty() ? remedy_in_words(remedy) : range->remedy)};
}

}  // namespace ribbon::mitsubishi
