#pragma once

#include <optional>

#include "core/bytes.h"
#include "core/clock.h"

namespace ribbon {

/// The status lines of a parallel port, or of the USB printer class.
struct PortStatus {
  bool paper_out = false;
  bool selected = true;
  bool fault = false;
};

/// Bytes to and from one open device, for one thread at a time. Every call throws TransportError
/// once the device has gone, and returns promptly, with what it has moved, once `stop` is
/// requested.
class Transport {
 public:
  virtual ~Transport() = default;

  /// Returns how many bytes the device took within `timeout`, which may be none.
  virtual std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) = 0;
  /// One reply, or what fits of it. Returns 0 if none came within `timeout`.
  virtual std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                                const std::stop_token& stop) = 0;
  /// Nothing where the port has no status lines.
  virtual std::optional<PortStatus> port_status() { return std::nullopt; }
  /// Bytes that write_some() took and that still wait on this machine.
  virtual std::size_t unsent() { return 0; }
  /// 7 on a serial line that drops the top bit of each byte.
  virtual int data_bits() { return 8; }
  /// Nothing more will be written. True once the device can be closed without harm to what it has
  /// taken. It never waits.
  virtual bool try_drain() { return true; }
};

}  // namespace ribbon
