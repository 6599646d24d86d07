#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <utility>

#include "core/error.h"

namespace ribbon::box {

/// The box's own address on its hotspot.
inline constexpr const char* hotspot_address = "10.42.0.1";

/// The box's service has refused a request, or does not answer.
class BoxError : public Error {
 public:
  BoxError(std::string code, const std::string& message) : Error(message), code_(std::move(code)) {}

  /// One of the codes in docs/box-service.md, or "unreachable".
  [[nodiscard]] const std::string& code() const { return code_; }

 private:
  std::string code_;
};

/// Asks the privileged service of ribbon-printer-box. docs/box-service.md lists the requests.
/// Any thread may use it.
class Client {
 public:
  explicit Client(std::filesystem::path socket) : socket_(std::move(socket)) {}

  /// Sends a request such as {"do": "status"}, and returns the reply. Throws BoxError, at the
  /// latest after 20 seconds without an answer.
  nlohmann::json ask(const nlohmann::json& request) const;  // NOLINT(modernize-use-nodiscard)

 private:
  std::filesystem::path socket_;
};

}  // namespace ribbon::box
