#include "simulators/selphy/quirks.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/error.h"

namespace ribbon::simulators::selphy {
namespace {

int position_among(std::initializer_list<std::string_view> values, std::string_view name,
                   std::string_view value) {
  const auto* found = std::find(values.begin(), values.end(), value);
  if (found == values.end()) {
    throw OptionError(
        fmt::format("{}={} is not known: use {}.", name, value, fmt::join(values, " or ")));
  }
  return static_cast<int>(found - values.begin());
}

}  // namespace

Quirks Quirks::from(const Machine& machine, const Options& settings) {
  const bool streams = machine.kind == Kind::stream;
  Quirks quirks{.resumes = streams};
  for (const auto& [name, value] : settings) {
    if (streams && name == "refill") {
      quirks.resumes = position_among({"resume", "reset"}, name, value) == 0;
    } else if (streams && name == "idle") {
      quirks.idle =
          static_cast<Idle>(position_among({"truthful", "old-error", "no-tray"}, name, value));
    } else {
      throw OptionError(fmt::format("The simulated SELPHY {} has no setting \"{}\": remove it.",
                                    machine.name, name));
    }
  }
  return quirks;
}

void Quirks::distort_idle(Condition& condition) const {
  constexpr std::uint16_t feed_failed = 0x02;
  if (idle == Idle::old_error && condition.error == 0) condition.error = feed_failed;
  if (idle == Idle::no_tray) condition.tray.reset();
}

}  // namespace ribbon::simulators::selphy
