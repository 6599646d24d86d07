#pragma once

#include <cstdint>
#include <vector>

#include "core/option.h"
#include "simulators/selphy/machines.h"

namespace ribbon::simulators::selphy {

enum class Fault {
  none,
  paper_out,
  misfeed,
  ribbon_out,
  jam,
  cover_open,
  no_tray,
  wrong_media,
  wrong_ribbon,
  ribbon_snag,
  battery_low,
  stall,
};

/// How a family shows a fault.
struct Symptom {
  /// The error code, or 0. The ES1 and ES2 have theirs in bytes 0 and 1, the ES3 in bytes 8 and 10.
  std::uint16_t code = 0;
  /// The code shows while idle too, for as long as the fault lasts.
  bool while_idle = false;
};

Symptom symptom_of(Kind kind, Fault fault);
/// What a person causes for a moment in curing `fault`, by taking something out.
Fault handling_of(Kind kind, Fault fault);
std::vector<Choice> fault_choices(Kind kind);
/// Fault::none for a name that the family does not act out.
Fault fault_named(Kind kind, std::string_view name);

}  // namespace ribbon::simulators::selphy
