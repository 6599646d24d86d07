#include "transport/usb_address.h"

#include <fmt/format.h>

#include "core/error.h"
#include "transport/text.h"
#include "transport/uri.h"

namespace ribbon::transport {

UsbAddress UsbAddress::from(const Uri& uri) {
  uri.allow({"serial", "port"});
  std::string_view ids = uri.authority();
  const bool well_formed = ids.size() == 9 && ids[4] == '-' && uri.path().size() <= 1;
  const std::optional<int> vendor = whole_number(take_until(ids, '-'), 16);
  const std::optional<int> product = whole_number(ids, 16);
  if (!well_formed || !vendor || !product) {
    uri.refuse("it needs a vendor and a product ID, as in ribbon-usb://04a9-31ab");
  }
  UsbAddress address{{static_cast<std::uint16_t>(*vendor), static_cast<std::uint16_t>(*product)},
                     uri.parameter("serial"),
                     uri.parameter("port")};
  if (address.port.find_first_not_of("0123456789-.") != std::string::npos) {
    uri.refuse("port must be a USB socket as \"devices\" shows it, such as 1-1.2");
  }
  return address;
}

std::optional<UsbAddress> UsbAddress::parse(std::string_view uri) {
  if (!uri.starts_with(fmt::format("{}:", usb_scheme))) return std::nullopt;
  try {
    return from(Uri(uri));
  } catch (const OptionError&) {
    return std::nullopt;
  }
}

std::string UsbAddress::uri() const {
  std::string text = fmt::format("{}://{:04x}-{:04x}", usb_scheme, id.vendor, id.product);
  if (!serial.empty()) text += "?serial=" + uri_escaped(serial);
  if (!port.empty()) text += (serial.empty() ? "?port=" : "&port=") + port;
  return text;
}

bool UsbAddress::matches(const UsbAddress& printer) const {
  return id == printer.id && (serial.empty() || serial == printer.serial) &&
         (port.empty() || port == printer.port);
}

}  // namespace ribbon::transport
