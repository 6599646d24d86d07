#pragma once

#include "simulators/dnp/incoming_job.h"

namespace ribbon::simulators::dnp {

/// Delivers the pieces that one copy of a job is cut into, upright, at 300 dpi and with their
/// bleed. Without `draw`, each is only the pixel in its middle.
void deliver_sheets(const Job& job, int head, bool draw, Environment& environment);

}  // namespace ribbon::simulators::dnp
