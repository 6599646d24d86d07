#pragma once

#include <map>
#include <set>

#include "transport/discovery.h"

namespace ribbon::transport {

/// How the attached printers and the queues belong together.
struct UsbPlan {
  /// Queues that must follow their printer to another port: the new URI by the old one.
  std::map<std::string, std::string> moves;
  /// The printers that no queue serves, even after those moves.
  std::vector<UsbPrinter> unserved;
};

/// A printer without a serial number of its own is known by its port. It is taken to have moved
/// when it appears on a new port while exactly one queue lacks such a printer, unless its URI is
/// among `declined`, the printers that the owner wants no queue for.
UsbPlan plan_usb(const std::set<std::string>& queue_uris, const std::vector<UsbPrinter>& attached,
                 const std::set<std::string>& declined = {});

}  // namespace ribbon::transport
