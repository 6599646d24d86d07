#pragma once

#include <libusb.h>

#include "core/handle.h"
#include "core/transport.h"
#include "transport/usb_bus.h"

namespace ribbon::transport {

/// The interface that carries print data.
struct UsbInterface {
  int number = 0;
  std::optional<int> alternate;  ///< Only where there are several to choose from.
  bool printer_class = false;
  std::uint8_t out = 0;
  std::uint8_t in = 0;  ///< 0 for a one-way printer.
  std::size_t in_packet_size = 0;
};

/// An open USB device: all of libusb that we use. Failures are TransportErrors.
class UsbHandle {
 public:
  explicit UsbHandle(const UsbDevice& device);
  UsbHandle(const UsbHandle&) = delete;
  UsbHandle& operator=(const UsbHandle&) = delete;
  /// Gives a claimed interface back to the kernel's driver.
  ~UsbHandle();

  // These two need no claim. They are empty if the device declines.
  [[nodiscard]] std::string serial_string() const;
  /// Nothing if it is silent for 5 s, or until `stop`.
  [[nodiscard]] std::optional<std::string> device_id(int interface, const std::stop_token& stop);

  UsbInterface claim();
  /// Nothing if the device declines, or is too busy to answer.
  [[nodiscard]] std::optional<std::uint8_t> status_lines(int interface);

  struct Moved {
    std::size_t size = 0;
    bool stalled = false;  ///< The endpoint halted, and has been cleared.
  };
  /// One bulk transfer, which ends early at `deadline` or `stop`.
  Moved transfer(std::uint8_t endpoint, std::span<std::uint8_t> buffer, TimePoint deadline,
                 const std::stop_token& stop);

 private:
  /// A request of the printer class, for at most `size` bytes. Empty if it is declined, and nothing
  /// if no answer comes.
  std::optional<Bytes> ask_printer(std::uint8_t request, int index, std::size_t size,
                                   std::chrono::milliseconds patience, const std::stop_token& stop);
  /// Submits the transfer and waits until it is over. Only `stop` cancels it.
  void carry_out(libusb_transfer& transfer, const std::stop_token& stop);

  // A context of its own lists devices afresh, so it needs no udev events, which containers lack.
  Handle<libusb_context, libusb_exit> context_;
  Handle<libusb_device_handle, libusb_close> handle_;
  std::optional<int> claimed_;
};

}  // namespace ribbon::transport
