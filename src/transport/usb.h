#pragma once

#include <memory>

#include "core/transport.h"
#include "transport/usb_bus.h"

namespace ribbon::transport {

/// Claims the device's printer interface. Throws TransportError.
std::unique_ptr<Transport> open_usb_device(const UsbDevice& device);

}  // namespace ribbon::transport
