#pragma once

#include <optional>
#include <string>

#include "web/request.h"

namespace ribbon::web {

/// For a sign: the network that the box is on.
struct WifiCode {
  std::string network;
  std::string content;  ///< Of the QR code by which a phone joins. It has the password.
};

/// Nothing unless the caller is the owner of a box that is on Wi-Fi, and knows the password.
std::optional<WifiCode> wifi_code(const Request& request);

}  // namespace ribbon::web
