#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ribbon::access {

/// This machine's host name, without a domain.
std::string short_host_name();

/// The names that no stranger can point at this machine. None of them is looked up in DNS.
class OwnNames {
 public:
  /// `further` has the owner's additions, with commas. Throws OptionError for one that is no name.
  explicit OwnNames(const std::string& further);

  /// True for an IP address too.
  [[nodiscard]] bool has(std::string_view host) const;

 private:
  std::vector<std::string> fixed_;
};

}  // namespace ribbon::access
