#include "drivers/common/fault.h"

#include <fmt/format.h>

namespace ribbon {

void warn(Status& status, Fault fault) {
  for (const Reason reason : fault.reasons) {
    std::erase(status.reasons, reason);
    if (reason == Reason::marker_supply_empty)
      std::erase(status.reasons, Reason::marker_supply_low);
  }
  status.reasons.insert(status.reasons.begin(), fault.reasons.begin(), fault.reasons.end());
  status.message = std::move(fault.message);
  status.message_key = std::move(fault.key);
}

void block(Status& status, Fault fault) {
  warn(status, std::move(fault));
  status.blocked = true;
}

void warn_if_low(Status& status, Supply supply, std::string_view part) {
  if (supply.prints_left > supply.prints_when_full / 10) return;
  warn(status, {Reason::marker_supply_low,
                fmt::format("{}The ribbon is low, with {} left: have a new one ready.", part,
                            supply.prints_left)});
}

}  // namespace ribbon
