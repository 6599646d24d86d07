#include "drivers/common/fault.h"

namespace ribbon {

void warn(Status& status, Fault fault) {
  for (const Reason reason : fault.reasons) {
    std::erase(status.reasons, reason);
    if (reason == Reason::marker_supply_empty)
      std::erase(status.reasons, Reason::marker_supply_low);
  }
  status.reasons.insert(status.reasons.begin(), fault.reasons.begin(), fault.reasons.end());
  status.message = std::move(fault.message);
}

void block(Status& status, Fault fault) {
  warn(status, std::move(fault));
  status.blocked = true;
}

}  // namespace ribbon
