// usb-rig DIRECTORY - shows simulated printers to unmodified programs as real devices.
//
// Prints the folder that clients need as UMOCKDEV_DIR, then answers each line of its input, a JSON
// object, with one line of JSON. testsuite/usb/devices.py is the client and lists the settings.

#include <poll.h>

#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

#include "core/error.h"
#include "simulators/catalogue.h"
#include "testsuite/usb/rig/attachment.h"

namespace ribbon::rig {
namespace {

class Rig {
 public:
  explicit Rig(std::filesystem::path directory) : directory_(std::move(directory)) {}
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;
  ~Rig() {
    const std::scoped_lock lock(rig_mutex());
    attached_.clear();
  }

  [[nodiscard]] std::string root() const {
    return Handle<char, g_free>(umockdev_testbed_get_root_dir(testbed_.get())).get();
  }

  /// Applies "set", carries out "do", and answers with what the printer has seen.
  nlohmann::json obey(const nlohmann::json& order) {
    const std::scoped_lock lock(rig_mutex());
    const std::string name = order.at("printer");
    Printer& printer = printers_[name];
    for (const auto& setting : order.at("set").items()) {
      printer.settings[setting.key()] = setting.value().get<std::string>();
    }
    if (order.at("do") == "plug") plug(name, printer);
    if (order.at("do") == "unplug") unplug(name);
    nlohmann::json answer = printer.counts;
    answer["place"] = attached_.contains(name) ? attached_.at(name)->place() : "";
    return answer;
  }

  void tick() {
    const std::scoped_lock lock(rig_mutex());
    for (auto& [name, printer] : printers_) {
      if (!attached_.contains(name)) continue;
      // A simulator has no thread: its sheet comes out only if someone keeps calling it.
      printer.cable->port_status();
      attached_.at(name)->tick();
      if (printer.has_reached("unplug_at")) {
        printer.settings.erase("unplug_at");
        unplug(name);
      }
    }
  }

 private:
  void plug(const std::string& name, Printer& printer) {
    for (const auto& other : attached_) {
      if (printers_.at(other.first).setting("port") == printer.setting("port")) {
        throw Error("That port is taken.");
      }
    }
    if (printer.simulated) {
      std::filesystem::remove(printer.simulated->directory() / "fault");
    } else {
      printer.simulated = std::make_unique<simulators::SimulatedPrinter>(
          "sim://" + name + "?" + printer.setting("query"), printer.setting("driver"), directory_,
          simulators::make_simulator);
    }
    printer.cable = printer.simulated->connect();
    const std::map<std::string, decltype(&attach_usb)> others{{"serial", attach_serial},
                                                              {"parallel", attach_parallel},
                                                              {"tcp", attach_tcp},
                                                              {"qemu", attach_qemu}};
    const auto other = others.find(printer.setting("port"));
    auto attachment = (other == others.end() ? attach_usb : other->second)(testbed_.get(), printer);
    attached_[name] = std::move(attachment);
  }

  void unplug(const std::string& name) {
    Printer& printer = printers_.at(name);
    if (attached_.erase(name) == 0) throw Error("It is not plugged in.");
    std::ofstream(printer.simulated->directory() / "fault") << printer.setting("cut", "unplugged");
    try {
      printer.cable->port_status();
    } catch (const TransportError&) {
      printer.cable.reset();  // That call told the simulator.
    }
  }

  std::filesystem::path directory_;
  std::map<std::string, Printer> printers_;
  Handle<UMockdevTestbed, g_object_unref> testbed_{umockdev_testbed_new()};
  std::map<std::string, std::unique_ptr<Attachment>> attached_;
};

void serve(Rig& rig) {
  std::cout << rig.root() << '\n' << std::flush;
  for (std::string line;; rig.tick()) {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    if (poll(&input, 1, 5) <= 0) continue;
    if (!std::getline(std::cin, line)) return;
    try {
      std::cout << rig.obey(nlohmann::json::parse(line)) << '\n' << std::flush;
    } catch (const std::exception& error) {
      std::cout << nlohmann::json{{"error", error.what()}} << '\n' << std::flush;
    }
  }
}

}  // namespace
}  // namespace ribbon::rig

int main(int argc, char** argv) try {
  if (argc != 2) throw ribbon::Error("Usage: usb-rig DIRECTORY");
  ribbon::rig::Rig rig(argv[1]);
  ribbon::rig::serve(rig);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
