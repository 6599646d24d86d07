#pragma once

#include <string>

namespace ribbon::queue {

/// Who sent a job, or makes a request, as far as the network lets us tell.
struct Sender {
  std::string user;  ///< As the client claims.
  std::string address;
  /// Its MAC address, if it is on a link of this machine's.
  std::string link_address;
  /// The token in its cookie, if it is a browser that keeps one.
  std::string browser;

  /// One name for the device, for counting.
  [[nodiscard]] const std::string& device() const {
    return link_address.empty() ? address : link_address;
  }
  /// Limits go by this, since a new IP address or a new cookie is too easily had.
  [[nodiscard]] bool is_same_device(const Sender& other) const {
    return address == other.address ||
           (!link_address.empty() && link_address == other.link_address);
  }
  /// Whether what this sender has sent is the `caller`'s own. What came from a browser is that
  /// browser's alone, since many may share a router's address. The rest belongs to the device.
  [[nodiscard]] bool belongs_to(const Sender& caller) const {
    return browser.empty() ? is_same_device(caller) : browser == caller.browser;
  }
  /// Likewise, and under the same user name, as IPP has it.
  [[nodiscard]] bool belongs_to_user(const Sender& caller) const {
    return belongs_to(caller) && user == caller.user;
  }
};

}  // namespace ribbon::queue
