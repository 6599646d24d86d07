#include "print/catalogue.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "core/error.h"
#include "drivers/compuprint/compuprint.h"
#include "drivers/mitsubishi/mitsubishi.h"
#include "drivers/selphy/selphy.h"

namespace ribbon::print {
namespace {

/// A field of a device ID, by either of its names, in lower case and without spaces.
std::string id_field(std::string_view device_id, std::string_view brief, std::string_view full) {
  std::string plain;
  for (const unsigned char c : device_id) {
    if (std::isspace(c) == 0) plain += static_cast<char>(std::tolower(c));
  }
  std::istringstream fields(plain);
  for (std::string key, value;
       std::getline(fields, key, ':') && std::getline(fields, value, ';');) {
    if (key == brief || key == full) return value;
  }
  return {};
}

std::pair<std::string, std::string> identity(std::string_view device_id) {
  std::string model = id_field(device_id, "mdl", "model");
  // Canon gives the range's name in some IDs and not in others.
  constexpr std::string_view range = "selphy";
  if (model.starts_with(range)) model.erase(0, range.size());
  return {id_field(device_id, "mfg", "manufacturer"), model};
}

}  // namespace

const Drivers& drivers() {
  static const Drivers all = [] {
    Drivers list;
    for (auto* family : {selphy::drivers, mitsubishi::drivers, compuprint::drivers}) {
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

const Driver* match_device_id(std::string_view device_id) {
  const auto wanted = identity(device_id);
  if (wanted.second.empty()) return nullptr;
  for (const auto& driver : drivers()) {
    if (identity(driver->model().device_id) == wanted) return driver.get();
  }
  return nullptr;
}

std::string make_and_model(const Model& model) { return model.make + " " + model.name; }

}  // namespace ribbon::print
