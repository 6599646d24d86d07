#include "simulators/catalogue.h"

#include <fmt/format.h>

#include "core/error.h"
#include "simulators/compuprint/compuprint.h"
#include "simulators/mitsubishi/mitsubishi.h"
#include "simulators/selphy/selphy.h"

namespace ribbon::simulators {

std::unique_ptr<Simulator> make_simulator(std::string_view driver_name, const Settings& settings,
                                          Surroundings& surroundings) {
  for (Factory* make : {make_selphy, make_mitsubishi, make_compuprint}) {
    if (auto simulator = make(driver_name, settings, surroundings)) return simulator;
  }
  throw OptionError(fmt::format("There is no simulator for the driver \"{}\".", driver_name));
}

}  // namespace ribbon::simulators
