#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "transport/usb_address.h"

namespace ribbon::transport {

/// A device as the kernel lists it. Reading this needs no permission and wakes no device, which is
/// why libusb comes in only once there is a device to open.
struct UsbDevice {
  UsbId id;
  std::string port;  ///< "1-1.2"
  int bus = 0;
  int number = 0;
  /// Differs each time that the device is plugged in.
  std::string plug;
  /// The first interface of the printer class, if it has one.
  std::optional<int> printer_interface;
  bool has_serial_string = false;

  /// "/dev/bus/usb/001/004"
  [[nodiscard]] std::string node() const;
  /// Its folder in sysfs.
  [[nodiscard]] std::filesystem::path folder() const;
};

/// The `plug` of each device. Cheap enough to call several times a second.
std::vector<std::string> usb_plugs();

/// Every device, the longest attached first.
std::vector<UsbDevice> usb_devices();

/// Whether a program has claimed the device's printer interface.
bool is_claimed(const UsbDevice& device);

}  // namespace ribbon::transport
