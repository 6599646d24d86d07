#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/model.h"

namespace ribbon::transport {

class Uri;

inline constexpr std::string_view usb_scheme = "ribbon-usb";

/// What a ribbon-usb:// URI says. A part that is empty matches any printer.
struct UsbAddress {
  UsbId id;
  std::string serial;
  std::string port;  ///< The kernel's name for the socket: "1-1.2".

  /// Throws OptionError.
  static UsbAddress from(const Uri& uri);
  /// Nothing for any other kind of URI.
  static std::optional<UsbAddress> parse(std::string_view uri);

  [[nodiscard]] std::string uri() const;
  /// Whether it names the printer whose full address is `printer`.
  [[nodiscard]] bool matches(const UsbAddress& printer) const;

  friend bool operator==(const UsbAddress&, const UsbAddress&) = default;
};

}  // namespace ribbon::transport
