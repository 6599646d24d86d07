#include "transport/usb.h"

#include <algorithm>

#include "core/error.h"
#include "transport/device_node.h"
#include "transport/ports.h"
#include "transport/status_lines.h"
#include "transport/stream.h"
#include "transport/usb_handle.h"
#include "transport/usb_identity.h"

namespace ribbon::transport {
namespace {

class UsbTransport final : public Transport {
 public:
  explicit UsbTransport(const UsbDevice& device, bool ignore_status = false)
      : handle_(device), interface_(handle_.claim()), ignore_status_(ignore_status) {}

  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    // The size that these printers are known to take, and a multiple of every packet size.
    constexpr std::size_t longest_transfer = 65536;
    // libusb has one buffer type for both directions; it only reads this one.
    const std::span piece(const_cast<std::uint8_t*>(bytes.data()),
                          std::min(bytes.size(), longest_transfer));
    return move(interface_.out, piece, timeout, stop);
  }

  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    if (interface_.in == 0) {
      real_clock().sleep(timeout, stop);
      return 0;
    }
    // Whole packets, so that a reply longer than expected is cut short and not an overflow.
    const std::size_t packet = interface_.in_packet_size;
    Bytes reply((buffer.size() + packet - 1) / packet * packet);
    const std::size_t size = std::min(move(interface_.in, reply, timeout, stop), buffer.size());
    std::copy_n(reply.begin(), size, buffer.begin());
    return size;
  }

  std::optional<PortStatus> port_status() override {
    if (!interface_.printer_class) return std::nullopt;
    const std::optional<std::uint8_t> lines = handle_.status_lines(interface_.number);
    return lines && !ignore_status_ ? std::optional(decode_status_lines(*lines)) : std::nullopt;
  }

 private:
  /// Tries until some bytes have moved, past empty packets and a few stalls.
  std::size_t move(std::uint8_t endpoint, std::span<std::uint8_t> buffer, Duration timeout,
                   const std::stop_token& stop) {
    if (buffer.empty() || stop.stop_requested()) return 0;
    const TimePoint deadline = real_clock().now() + timeout;
    do {
      const UsbHandle::Moved moved = handle_.transfer(endpoint, buffer, deadline, stop);
      stalls_ = moved.stalled && moved.size == 0 ? stalls_ + 1 : 0;
      if (moved.size > 0) return moved.size;
      if (stalls_ > stalls_forgiven) {
        throw TransportError("The printer keeps refusing USB transfers: switch it off and on.");
      }
    } while (pause_before(deadline, std::chrono::milliseconds(20), stop));
    return 0;
  }

  static constexpr int stalls_forgiven = 3;
  UsbHandle handle_;
  UsbInterface interface_;
  bool ignore_status_;
  int stalls_ = 0;
};

std::unique_ptr<Transport> open_usb(const UsbAddress& wanted, bool ignore_status,
                                    const std::stop_token& stop) {
  std::string problem = "The printer is not connected: check its USB cable and power.";
  for (const UsbDevice& device : usb_devices()) {
    if (device.id != wanted.id || (!wanted.port.empty() && device.port != wanted.port)) continue;
    if (!wanted.serial.empty()) {
      const std::optional<std::string> serial = serial_number(device, stop);
      // One that we may not even ask could be ours, so the permission is the thing to report.
      const std::string forbidden = serial ? "" : access_problem(device.node());
      if (!forbidden.empty()) problem = forbidden;
      if (serial != wanted.serial) continue;
    }
    try {
      return std::make_unique<UsbTransport>(device, ignore_status);
    } catch (const TransportError& error) {
      problem = error.what();
    }
  }
  throw TransportError(problem);
}

}  // namespace

std::unique_ptr<Transport> open_usb_device(const UsbDevice& device) {
  return std::make_unique<UsbTransport>(device);
}

Port usb_port(const Uri& uri) {
  return {{.replies = true, .hold_open = true},
          [address = UsbAddress::from(uri), ignore = uri.ignores_status()](
              const std::stop_token& stop) { return open_usb(address, ignore, stop); }};
}

}  // namespace ribbon::transport
