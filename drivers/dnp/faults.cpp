#include "drivers/dnp/faults.h"

#include <fmt/format.h>

#include <array>

namespace ribbon::dnp {
namespace {

struct FaultRow {
  int code;
  Reason reason;
  std::string_view condition;
  std::string_view remedy;
};

constexpr std::string_view let_it_cool = "switch the printer off, clear its vents and let it cool";
constexpr std::string_view restart_or_service =
    "switch the printer off and on, and call for service if that does not help";

// Each has a translation in src/web/assets/languages/*/faults.json, under "fault.dnp-CODE".
constexpr auto fault_rows = std::to_array<FaultRow>({
    {1000, Reason::cover_open, "The printer is open", "close it"},
    {1010, Reason::output_tray_missing, "The scrap box is missing", "put it back"},
    {1100, Reason::media_empty, "The paper is used up", "fit a new paper roll and ribbon"},
    {1200, Reason::marker_supply_empty, "The ribbon is used up", "fit a new ribbon and paper roll"},
    {1300, Reason::media_jam, "The paper is jammed", "clear the jam and load the paper again"},
    {1400, Reason::media_jam, "The ribbon does not move",
     "check it for tears, tighten it and fit it again"},
    {1500, Reason::media_needed, "The print does not fit the media",
     "load media for its size, or choose another size"},
    {1600, Reason::other, "The printer received bad data", "switch it off and on"},
    {2000, Reason::other, "The print head's voltage is wrong", restart_or_service},
    {2010, Reason::other, "The USB voltage is wrong", "try another cable or port"},
    {2100, Reason::other, "The print head is out of position", restart_or_service},
    {2200, Reason::other, "The fan has stopped", let_it_cool},
    {2300, Reason::media_jam, "The cutter is jammed",
     "switch the printer off and remove any scraps"},
    {2400, Reason::other, "The pinch roller is out of position", restart_or_service},
    {2500, Reason::other, "The print head is too hot", let_it_cool},
    {2600, Reason::other, "The media is too hot", let_it_cool},
    {2610, Reason::other, "The paper motor is too hot", let_it_cool},
    {2700, Reason::other, "The ribbon's tension is wrong",
     "fit the ribbon again, then switch the printer off and on"},
    {2800, Reason::other, "The ribbon's tag cannot be read",
     "switch the printer off and on, and try another ribbon if that does not help"},
    {2900, Reason::other, "A connection inside the printer has failed", restart_or_service},
    {3000, Reason::other, "The printer has an internal error", restart_or_service},
});

}  // namespace

Fault explain(StatusCode status) {
  const FaultRow* row = &fault_rows.back();
  for (const FaultRow& known : fault_rows) {
    if (known.code == status.value) row = &known;
  }
  return {row->reason,
          fmt::format("{} (status {}): {}.", row->condition, status.value, row->remedy),
          fmt::format("dnp-{}", row->code)};
}

}  // namespace ribbon::dnp
