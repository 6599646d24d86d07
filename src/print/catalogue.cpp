#include "print/catalogue.h"

#include <fmt/format.h>

#include "core/error.h"
#include "drivers/families.h"

namespace ribbon::print {

const Drivers& drivers() {
  static const Drivers all = [] {
    Drivers list;
    for (auto* family : driver_families) {
      for (auto& driver : family()) list.push_back(std::move(driver));
    }
    return list;
  }();
  return all;
}

const Driver& find_driver(std::string_view name) {
  for (const auto& driver : drivers()) {
    if (driver->model().driver_name == name) return *driver;
  }
  throw OptionError(
      fmt::format("Unknown driver \"{}\": \"ribbon-printer-app drivers\" lists them.", name));
}

std::string make_and_model(const Model& model) { return model.make + " " + model.name; }

std::string listed_name(const Model& model) {
  return make_and_model(model) + (model.experimental ? " (experimental)" : "");
}

}  // namespace ribbon::print
