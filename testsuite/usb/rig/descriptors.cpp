#include "testsuite/usb/rig/descriptors.h"

namespace ribbon::rig {
namespace {

constexpr std::uint8_t manufacturer_index = 1;
constexpr std::uint8_t serial_index = 3;

std::uint8_t low_byte(std::size_t value) { return value & 0xff; }
std::uint8_t high_byte(std::size_t value) { return value >> 8 & 0xff; }

Bytes string_descriptor(const Printer& printer, int index) {
  if (index == 0) return {4, USB_DT_STRING, 0x09, 0x04};  // The languages: US English.
  std::string text = index == serial_index ? printer.setting("serial") : "Simulated";
  if (index == manufacturer_index) text = printer.setting("manufacturer", text);
  Bytes reply{low_byte(2 + 2 * text.size()), USB_DT_STRING};
  for (const char c : text) reply.insert(reply.end(), {static_cast<std::uint8_t>(c), 0});
  return reply;
}

}  // namespace

Bytes usb_descriptors(const Printer& printer) {
  const std::string ids = printer.setting("usb");
  const std::size_t vendor = std::stoul(ids.substr(0, 4), nullptr, 16);
  const std::size_t product = std::stoul(ids.substr(5), nullptr, 16);
  const std::uint8_t serial = printer.setting("serial").empty() ? 0 : serial_index;
  const std::uint8_t kind = low_byte(std::stoul(printer.setting("interface_class", "7")));
  // clang-format off
  return {18, USB_DT_DEVICE, 0x00, 0x02, 0, 0, 0, 64, low_byte(vendor), high_byte(vendor),
          low_byte(product), high_byte(product), 0, 1, 1, 2, serial, 1,
          9, USB_DT_CONFIG, 32, 0, 1, 1, 0, 0xc0, 1,
          9, USB_DT_INTERFACE, 0, 0, 2, kind, 1, 2, 0,
          7, USB_DT_ENDPOINT, out_endpoint, USB_ENDPOINT_XFER_BULK, 0x00, 0x02, 0,
          7, USB_DT_ENDPOINT, in_endpoint, USB_ENDPOINT_XFER_BULK, 0x00, 0x02, 0};
  // clang-format on
}

std::uint8_t status_byte(Printer& printer) {
  const PortStatus lines = printer.cable->port_status().value_or(PortStatus{});
  return low_byte((lines.paper_out ? 0x20 : 0) | (lines.selected ? 0x10 : 0) |
                  (lines.fault ? 0 : 0x08));
}

std::optional<Bytes> control_reply(Printer& printer, const usb_ctrlrequest& request) {
  ++printer.counts["control_requests"];
  switch (request.bRequestType << 8 | request.bRequest) {
    case 0x8006:  // GET_DESCRIPTOR
      if (high_byte(request.wValue) != USB_DT_STRING) return std::nullopt;
      return string_descriptor(printer, low_byte(request.wValue));
    case 0xa100: {  // GET_DEVICE_ID
      const std::string id = printer.setting("device_id");
      Bytes reply{high_byte(id.size() + 2), low_byte(id.size() + 2)};
      for (const char c : id) reply.push_back(c);
      return reply;
    }
    case 0xa101:  // GET_PORT_STATUS
      return Bytes{status_byte(printer)};
    case 0x2102:  // SOFT_RESET
      return Bytes{};
    default:
      return std::nullopt;
  }
}

}  // namespace ribbon::rig
