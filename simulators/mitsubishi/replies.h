#pragma once

#include "simulators/mitsubishi/engine.h"

namespace ribbon::simulators::d70_family {

/// `mode` is the request's last byte: 30 for the long form, 31 for the specification's.
Bytes printer_status_reply(const Setup& setup, const Readings& readings, std::uint8_t mode,
                           bool usb_serial);
Bytes job_status_reply(const Readings& readings, int id, int state);
Bytes memory_reply(const Readings& readings, bool size_supported);

}  // namespace ribbon::simulators::d70_family
