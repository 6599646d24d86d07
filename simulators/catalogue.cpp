#include "simulators/catalogue.h"

#include <fmt/format.h>

#include "core/error.h"
#include "simulators/families.h"

namespace ribbon::simulators {

std::unique_ptr<Simulator> make_simulator(std::string_view driver_name, const Settings& settings,
                                          Environment& environment) {
  for (Factory* make : family_factories) {
    if (auto simulator = make(driver_name, settings, environment)) return simulator;
  }
  throw OptionError(fmt::format("There is no simulator for the driver \"{}\".", driver_name));
}

}  // namespace ribbon::simulators
