#pragma once

#include <functional>

#include "transport/open.h"
#include "transport/uri.h"

namespace ribbon::transport {

/// A URI that has been understood: what kind of port it names, and how to open that.
struct Port {
  PortKind kind;
  std::function<std::unique_ptr<Transport>(const std::stop_token&)> open;
  /// In place of that, for a port whose opening waits on a network.
  std::function<std::unique_ptr<Transport>(const std::stop_token&, const Waiting&)> open_slowly;
};

// One for each scheme. Each throws OptionError, and touches no device.
Port usb_port(const Uri& uri);
Port serial_port(const Uri& uri);
Port parallel_port(const Uri& uri);
Port socket_port(const Uri& uri);
Port file_port(const Uri& uri);

}  // namespace ribbon::transport
