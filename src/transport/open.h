#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include "core/transport.h"

namespace ribbon::transport {

/// What a device URI's kind of port can do.
struct PortKind {
  /// It carries a printer's replies whole, as a driver that needs them expects.
  bool replies = false;
  /// A queue keeps it open between jobs, to poll it. Otherwise it is opened only for a job.
  bool hold_open = false;
  /// It names an arbitrary file or terminal, so only a local administrator may set it.
  bool local_file = false;
};

/// Throws OptionError for a URI that is malformed or of an unknown scheme. Touches no device.
PortKind check_uri(std::string_view uri);

/// Called many times a second while a port is slow to open. `why` is a sentence for the owner, or
/// empty. It may throw to end the wait.
using Waiting = std::function<void(std::string_view why)>;

/// Throws TransportError, with the cause and the fix, and Interrupted. For an absent printer it
/// fails quickly and sends nothing to any other.
std::unique_ptr<Transport> open(std::string_view uri, const std::stop_token& stop,
                                const Waiting& waiting = {});

/// "ribbon-usb", "serial" and so on.
std::span<const std::string_view> schemes();

}  // namespace ribbon::transport
