#pragma once

#include <linux/usb/ch9.h>

#include "testsuite/usb/rig/attachment.h"

namespace ribbon::rig {

inline constexpr std::uint8_t out_endpoint = 0x01;
inline constexpr std::uint8_t in_endpoint = 0x82;

/// The device descriptor and the one configuration, as sysfs has them.
Bytes usb_descriptors(const Printer& printer);

/// The answer on the control endpoint. Nothing for a stall.
std::optional<Bytes> control_reply(Printer& printer, const usb_ctrlrequest& request);

/// The status byte of a parallel port and of the USB printer class.
std::uint8_t status_byte(Printer& printer);

}  // namespace ribbon::rig
