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

Model offered_model(const Model& model, const Status& status) {
  Model offered = model;
  for (const OptionValue& lacking : status.unsupported) {
    if (lacking.option == "finishings") offered.trims = false;
    std::erase_if(offered.media, [&](const Medium& medium) {
      return lacking == OptionValue{"media", medium.name};
    });
    std::erase_if(offered.media_types, [&](const Choice& type) {
      return lacking == OptionValue{"media-type", type.keyword};
    });
  }
  return offered;
}

std::string make_and_model(const Model& model) { return model.make + " " + model.name; }

std::string listed_name(const Model& model) {
  return make_and_model(model) + (model.experimental ? " (experimental)" : "");
}

}  // namespace ribbon::print
