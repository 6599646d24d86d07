#pragma once

#include "core/driver.h"
#include "transport/usb_bus.h"

namespace ribbon::transport {

enum class SerialSource {
  usb,     ///< A USB string or the IEEE 1284 ID, or it has none.
  status,  ///< The printer's own status.
  unread,  ///< Its status has one, but it is in use or does not answer.
};

/// Which of its kind a device is.
struct UsbIdentity {
  std::string serial;
  std::string device_id;    ///< IEEE 1284
  std::string name;         ///< Maker and product, in its own words.
  std::string driver_name;  ///< Only if the printer's status gave it.
  SerialSource serial_source = SerialSource::usb;
};

/// Takes what the kernel remembers, and asks the device for the rest, once for each plugging. It
/// claims the device only to let a SelfReporting driver ask. Nothing while the device cannot be
/// told from others of its model.
std::optional<UsbIdentity> identify(const UsbDevice& device, const Drivers& drivers,
                                    const std::stop_token& stop);

/// The same, for the serial number alone. One that is in the printer's status is known only once
/// identify() has read it.
std::optional<std::string> serial_number(const UsbDevice& device, const std::stop_token& stop);

/// The drivers that have the device's USB ID, those of its maker first.
std::vector<const Driver*> drivers_for(const UsbDevice& device, const UsbIdentity& identity,
                                       const Drivers& drivers);

}  // namespace ribbon::transport
