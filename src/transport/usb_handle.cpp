#include "transport/usb_handle.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"
#include "transport/device_node.h"
#include "transport/text.h"

namespace ribbon::transport {
namespace {

constexpr std::uint8_t printer_request =
    LIBUSB_ENDPOINT_IN | int{LIBUSB_REQUEST_TYPE_CLASS} | int{LIBUSB_RECIPIENT_INTERFACE};
constexpr std::uint8_t get_device_id = 0;
constexpr std::uint8_t get_port_status = 1;
constexpr std::uint8_t ipp_over_usb = 4;
/// A printer that is starting up or printing can be slow to give it.
constexpr std::chrono::seconds device_id_patience{5};
/// Short, because the caller cannot cancel the request, and asks again soon.
constexpr std::chrono::milliseconds port_status_patience{250};

[[noreturn]] void usb_failure(int code) {
  switch (code) {
    case LIBUSB_ERROR_NO_DEVICE:
      throw TransportError("The printer was unplugged or switched off: check its cable and power.");
    case LIBUSB_ERROR_BUSY:
      throw TransportError(
          "Another program or queue holds the printer: \"ribbon-printer-app doctor\" says which.");
    case LIBUSB_ERROR_ACCESS:
      throw TransportError(
          "No permission to open the printer: \"ribbon-printer-app doctor\" gives the fix.");
    default:
      // Many host controllers report a pulled cable so, a moment before the device is gone.
      throw TransportError(fmt::format(
          "The USB connection failed ({}): check the printer's cable and power, and try it without "
          "a hub.",
          libusb_strerror(code)));
  }
}

void usb_check(int code) {
  if (code < 0) usb_failure(code);
}

Handle<libusb_transfer, libusb_free_transfer> new_transfer() {
  Handle<libusb_transfer, libusb_free_transfer> transfer(libusb_alloc_transfer(0));
  if (!transfer) usb_failure(LIBUSB_ERROR_NO_MEM);
  return transfer;
}

void free_device_list(libusb_device** list) { libusb_free_device_list(list, 1); }

UsbInterface bulk_endpoints(const libusb_interface_descriptor& setting) {
  UsbInterface found{.number = setting.bInterfaceNumber,
                     .printer_class = setting.bInterfaceClass == LIBUSB_CLASS_PRINTER};
  for (const auto& endpoint : std::span(setting.endpoint, setting.bNumEndpoints)) {
    if ((endpoint.bmAttributes & LIBUSB_TRANSFER_TYPE_MASK) != LIBUSB_TRANSFER_TYPE_BULK) continue;
    if ((endpoint.bEndpointAddress & LIBUSB_ENDPOINT_IN) == 0) {
      if (found.out == 0) found.out = endpoint.bEndpointAddress;
    } else if (found.in == 0 && endpoint.wMaxPacketSize > 0) {
      found.in = endpoint.bEndpointAddress;
      found.in_packet_size = endpoint.wMaxPacketSize;
    }
  }
  return found;
}

/// The printer class before a vendor's own, then two-way before one-way, then the first.
std::optional<UsbInterface> choose_interface(libusb_device_handle* handle) {
  libusb_config_descriptor* raw = nullptr;
  usb_check(libusb_get_active_config_descriptor(libusb_get_device(handle), &raw));
  const Handle<libusb_config_descriptor, libusb_free_config_descriptor> config(raw);

  const auto rank = [](const UsbInterface& one) {
    return std::pair(one.printer_class, one.in != 0);
  };
  std::optional<UsbInterface> best;
  for (const auto& interface : std::span(config->interface, config->bNumInterfaces)) {
    for (const auto& setting : std::span(interface.altsetting, interface.num_altsetting)) {
      UsbInterface candidate = bulk_endpoints(setting);
      if (interface.num_altsetting > 1) candidate.alternate = setting.bAlternateSetting;
      // A mistyped URI must not take a disk or a network adapter from the kernel.
      const bool usable = candidate.printer_class
                              ? setting.bInterfaceProtocol != ipp_over_usb
                              : setting.bInterfaceClass == LIBUSB_CLASS_VENDOR_SPEC &&
                                    libusb_kernel_driver_active(handle, candidate.number) == 0;
      if (usable && candidate.out != 0 && (!best || rank(candidate) > rank(*best))) {
        best = candidate;
      }
    }
  }
  return best;
}

}  // namespace

UsbHandle::UsbHandle(const UsbDevice& device) {
  if (const std::string problem = access_problem(device.node()); !problem.empty()) {
    throw TransportError(problem);
  }
  libusb_context* context = nullptr;
  usb_check(libusb_init(&context));
  context_.reset(context);

  libusb_device** list = nullptr;
  const auto count = static_cast<int>(libusb_get_device_list(context, &list));
  usb_check(count);
  const Handle<libusb_device*, free_device_list> owner(list);
  for (libusb_device* candidate : std::span(list, count)) {
    if (libusb_get_bus_number(candidate) != device.bus ||
        libusb_get_device_address(candidate) != device.number) {
      continue;
    }
    libusb_device_handle* handle = nullptr;
    usb_check(libusb_open(candidate, &handle));
    handle_.reset(handle);
    return;
  }
  usb_failure(LIBUSB_ERROR_NO_DEVICE);
}

UsbHandle::~UsbHandle() {
  if (claimed_) libusb_release_interface(handle_.get(), *claimed_);
}

void UsbHandle::carry_out(libusb_transfer& transfer, const std::stop_token& stop) {
  int done = 0;
  transfer.user_data = &done;
  transfer.callback = [](libusb_transfer* over) { *static_cast<int*>(over->user_data) = 1; };
  usb_check(libusb_submit_transfer(&transfer));
  {
    const std::stop_callback wake(stop, [this] { libusb_interrupt_event_handler(context_.get()); });
    // The buffer is the kernel's until the transfer comes back, whatever else happens.
    for (bool cancelled = false; done == 0;) {
      if (stop.stop_requested() && !std::exchange(cancelled, true)) {
        libusb_cancel_transfer(&transfer);
      }
      libusb_handle_events_completed(context_.get(), &done);
    }
  }
  transfer.user_data = nullptr;
  if (transfer.status == LIBUSB_TRANSFER_NO_DEVICE) usb_failure(LIBUSB_ERROR_NO_DEVICE);
  if (transfer.status == LIBUSB_TRANSFER_OVERFLOW) usb_failure(LIBUSB_ERROR_OVERFLOW);
  if (transfer.status == LIBUSB_TRANSFER_ERROR) usb_failure(LIBUSB_ERROR_IO);
}

std::optional<Bytes> UsbHandle::ask_printer(std::uint8_t request, int index, std::size_t size,
                                            std::chrono::milliseconds patience,
                                            const std::stop_token& stop) {
  Bytes buffer(LIBUSB_CONTROL_SETUP_SIZE + size);
  libusb_fill_control_setup(buffer.data(), printer_request, request, 0,
                            static_cast<std::uint16_t>(index), static_cast<std::uint16_t>(size));
  const auto transfer = new_transfer();
  libusb_fill_control_transfer(transfer.get(), handle_.get(), buffer.data(), nullptr, nullptr,
                               static_cast<unsigned>(patience.count()));
  carry_out(*transfer, stop);
  if (transfer->status == LIBUSB_TRANSFER_STALL) return Bytes();
  if (transfer->status != LIBUSB_TRANSFER_COMPLETED) return std::nullopt;
  const auto reply = buffer.begin() + LIBUSB_CONTROL_SETUP_SIZE;
  return Bytes(reply, reply + transfer->actual_length);
}

std::string UsbHandle::serial_string() const {
  libusb_device_descriptor descriptor{};
  usb_check(libusb_get_device_descriptor(libusb_get_device(handle_.get()), &descriptor));
  Bytes text(256);
  const int size = libusb_get_string_descriptor_ascii(handle_.get(), descriptor.iSerialNumber,
                                                      text.data(), static_cast<int>(text.size()));
  if (size == LIBUSB_ERROR_PIPE) return {};
  usb_check(size);
  return printable(std::string(text.begin(), text.begin() + size));
}

std::optional<std::string> UsbHandle::device_id(int interface, const std::stop_token& stop) {
  // The kernel lets this one request through whoever has the interface.
  const std::optional<Bytes> reply =
      ask_printer(get_device_id, interface << 8, 1023, device_id_patience, stop);
  if (!reply) return std::nullopt;
  // The reply starts with its length, which enough printers get wrong that it is best ignored.
  if (reply->size() <= 2) return "";
  return printable(std::string(reply->begin() + 2, std::find(reply->begin() + 2, reply->end(), 0)));
}

UsbInterface UsbHandle::claim() {
  const std::optional<UsbInterface> interface = choose_interface(handle_.get());
  if (!interface) throw TransportError("This USB device is not a printer: check the device URI.");
  libusb_set_auto_detach_kernel_driver(handle_.get(), 1);
  usb_check(libusb_claim_interface(handle_.get(), interface->number));
  claimed_ = interface->number;
  if (interface->alternate) {
    usb_check(libusb_set_interface_alt_setting(handle_.get(), *claimed_, *interface->alternate));
  }
  return *interface;
}

std::optional<std::uint8_t> UsbHandle::status_lines(int interface) {
  const std::optional<Bytes> reply =
      ask_printer(get_port_status, interface, 1, port_status_patience, {});
  return reply && !reply->empty() ? std::optional(reply->front()) : std::nullopt;
}

UsbHandle::Moved UsbHandle::transfer(std::uint8_t endpoint, std::span<std::uint8_t> buffer,
                                     TimePoint deadline, const std::stop_token& stop) {
  const auto transfer = new_transfer();
  // To libusb 0 means for ever, and even a willing device needs a few frames.
  using std::chrono::milliseconds;
  const auto timeout =
      std::clamp<milliseconds>(std::chrono::ceil<milliseconds>(deadline - real_clock().now()),
                               milliseconds(20), std::chrono::hours(1));
  libusb_fill_bulk_transfer(transfer.get(), handle_.get(), endpoint, buffer.data(),
                            static_cast<int>(buffer.size()), nullptr, nullptr,
                            static_cast<unsigned>(timeout.count()));
  carry_out(*transfer, stop);
  const Moved moved{static_cast<std::size_t>(transfer->actual_length),
                    transfer->status == LIBUSB_TRANSFER_STALL};
  if (moved.stalled) usb_check(libusb_clear_halt(handle_.get(), endpoint));
  return moved;
}

}  // namespace ribbon::transport
