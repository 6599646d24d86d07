#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/driver.h"
#include "transport/usb_identity.h"

namespace ribbon::transport {

/// A printer, or a port that may have one behind it.
struct FoundDevice {
  std::string uri;
  std::string description;  ///< "Canon SELPHY CP760", "Serial port ttyUSB0"
  std::string device_id;    ///< IEEE 1284. Empty if the device gave none.
  std::string serial;
  std::string problem;  ///< Why it cannot be opened, and the fix. Empty if it can.
  std::optional<UsbId> usb;
  std::string driver_name;  ///< Empty if it is not a model that we know.
};

/// The driver for a printer: by vendor and product ID, then by IEEE 1284 ID. Null if there is none.
const Driver* match_driver(const Drivers& drivers, std::optional<UsbId> usb,
                           std::string_view device_id);

/// USB printers, ours or not, then parallel and serial ports. No device stays claimed.
std::vector<FoundDevice> find_local_devices(const Drivers& drivers);

/// Asks DNS-SD for raw TCP printers, for at most `patience`. Finds none without Avahi.
std::vector<FoundDevice> find_network_devices(const Drivers& drivers, Duration patience,
                                              const std::stop_token& stop);

/// Why DNS-SD does not work here, and the fix. Empty if it does.
std::string dns_sd_problem();

/// A USB printer, ours or not.
struct UsbPrinter {
  UsbDevice device;
  FoundDevice found;  ///< Without `problem`, which takes longer to find out.
  SerialSource serial_source = SerialSource::usb;

  [[nodiscard]] UsbAddress address() const { return {device.id, found.serial, device.port}; }
};

/// The printers that are attached now and whose identity can be read, longest attached first.
std::vector<UsbPrinter> attached_usb_printers(const Drivers& drivers,
                                              const std::stop_token& stop = {});

/// Tells of plugging and unplugging.
class UsbWatcher {
 public:
  explicit UsbWatcher(const Drivers& drivers) : drivers_(drivers) {}

  /// Waits a moment, and returns the printers that are attached then.
  const std::vector<UsbPrinter>& next(const std::stop_token& stop);

 private:
  const Drivers& drivers_;
  std::optional<std::vector<std::string>> plugs_;
  std::vector<UsbPrinter> printers_;
  TimePoint changed_;
  TimePoint look_again_;
};

}  // namespace ribbon::transport
