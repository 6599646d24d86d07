#include "simulators/common/simulated_printer.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>
#include <utility>

#include "core/error.h"

namespace ribbon::simulators {
namespace {

std::string name_in(std::string_view uri) {
  uri.remove_prefix(uri_prefix.size());
  std::string name(uri.substr(0, uri.find('?')));
  if (name.ends_with('/')) name.pop_back();
  const auto allowed = [](unsigned char c) {
    return std::isalnum(c) || c == '-' || c == '_' || c == '.';
  };
  if (name.empty() || name.size() > 64 || name.front() == '.' ||
      !std::all_of(name.begin(), name.end(), allowed)) {
    throw OptionError(fmt::format(
        "Bad simulator name \"{}\": write sim://NAME, with up to 64 letters, digits, - and _.",
        name));
  }
  return name;
}

double parse_speed(const std::string& text) {
  if (text == "instant") return 0;
  double speed = 0;
  const char* const end = text.data() + text.size();
  if (std::from_chars(text.data(), end, speed).ptr != end || !(speed >= 0.01 && speed <= 1e6)) {
    throw OptionError(fmt::format(
        "Bad simulator speed \"{}\": use instant, or a number of times real speed.", text));
  }
  return speed;
}

Settings settings_in(std::string_view uri) {
  Settings settings;
  const std::size_t mark = uri.find('?');
  std::istringstream query{std::string(mark == uri.npos ? "" : uri.substr(mark + 1))};
  for (std::string pair; std::getline(query, pair, '&');) {
    const std::size_t equals = pair.find('=');
    const std::string name = pair.substr(0, equals);
    const std::string value = equals == pair.npos ? "" : pair.substr(equals + 1);
    if (name == "speed") {
      settings.speed = parse_speed(value);
    } else if (name == "media") {
      settings.media = value;
    } else {
      settings.others[name] = value;
    }
  }
  return settings;
}

}  // namespace

class SimulatedPrinter::Cable final : public Transport {
 public:
  explicit Cable(SimulatedPrinter& printer) : printer_(printer) {}

  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    return printer_.reach().write_some(bytes, timeout, stop);
  }
  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    return printer_.reach().read_some(buffer, timeout, stop);
  }
  std::optional<PortStatus> port_status() override { return printer_.reach().port_status(); }
  // Never fails: what a write has returned as taken did arrive, even if the cable is pulled next.
  std::size_t unsent() override { return printer_.simulator_->unsent(); }

 private:
  SimulatedPrinter& printer_;
};

SimulatedPrinter::SimulatedPrinter(std::string_view uri, std::string_view driver_name,
                                   const std::filesystem::path& root, Factory& make, Clock& clock)
    : environment_(root / name_in(uri), clock),
      simulator_(make(driver_name, settings_in(uri), environment_)) {
  faults_ = simulator_->faults();
  faults_.push_back({"unplugged", "Cable pulled"});
  faults_.push_back({"power-off", "Switched off"});
}

std::unique_ptr<Transport> SimulatedPrinter::connect() {
  std::error_code ignored;  // Storing a sheet reports it.
  std::filesystem::create_directories(directory(), ignored);
  reach();
  return std::make_unique<Cable>(*this);
}

Simulator& SimulatedPrinter::reach() {
  const std::string fault = environment_.fault();
  const bool fresh = std::exchange(last_fault_, fault) != fault;
  if (fault == "unplugged") {
    if (fresh) simulator_->unplug();
    throw TransportError("The printer is unplugged: connect its cable.");
  }
  if (fault == "power-off") {
    if (fresh) simulator_->power_off();
    throw TransportError("The printer is off: switch it on.");
  }
  if (!environment_.store_sheets()) {
    throw TransportError("The simulator cannot store its sheet: free some disk space.");
  }
  return *simulator_;
}

}  // namespace ribbon::simulators
