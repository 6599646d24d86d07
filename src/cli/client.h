#pragma once

#include <cups/cups.h>

#include <filesystem>

#include "cli/arguments.h"
#include "ipp/message.h"

namespace ribbon::cli {

/// The socket of a server that answers, if there is one.
std::optional<std::filesystem::path> running_server_socket();
/// Whether a server may be running behind a socket that this user may not open.
bool server_socket_is_forbidden();
/// Throws Error if no server runs.
std::filesystem::path required_server_socket();

/// An IPP connection to the server that -u names, or else to the one on this machine.
class Client {
 public:
  explicit Client(const Arguments& arguments);

  [[nodiscard]] ipp::IppMessage system_request(ipp_op_t operation) const;
  /// For the printer that -d or -u names, or else the default one.
  [[nodiscard]] ipp::IppMessage printer_request(ipp_op_t operation) const;
  /// Sends the request, followed by `document` if that is a descriptor. Throws Error if it is
  /// refused.
  ipp::IppMessage send(ipp::IppMessage request, int document = -1);

 private:
  [[nodiscard]] ipp::IppMessage request(ipp_op_t operation, const char* target,
                                        const std::string& resource) const;

  Handle<http_t, httpClose> http_;
  std::string printer_resource_ = "/ipp/print";
};

}  // namespace ribbon::cli
