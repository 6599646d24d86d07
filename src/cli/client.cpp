#include "cli/client.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/error.h"
#include "queue/config.h"
#include "server/local_socket.h"

namespace ribbon::cli {
namespace {

Handle<http_t, httpClose> connect_to(const char* host, int port, http_encryption_t encryption) {
  constexpr int timeout_ms = 10'000;
  return Handle<http_t, httpClose>(
      httpConnect2(host, port, nullptr, AF_UNSPEC, encryption, 1, timeout_ms, nullptr));
}

}  // namespace

std::optional<std::filesystem::path> running_server_socket() {
  for (const std::filesystem::path& path : server::local_socket_paths()) {
    if (::access(path.c_str(), W_OK) == 0 && connect_to(path.c_str(), 0, HTTP_ENCRYPTION_NEVER))
      return path;
  }
  return std::nullopt;
}

bool server_socket_is_forbidden() {
  const std::vector<std::filesystem::path> paths = server::local_socket_paths();
  return std::any_of(paths.begin(), paths.end(), [](const std::filesystem::path& path) {
    return ::access(path.c_str(), W_OK) != 0 && errno == EACCES;
  });
}

std::filesystem::path required_server_socket() {
  if (auto socket = running_server_socket()) return *socket;
  throw Error(
      "No server is running, or this user may not use its socket: start one with the \"server\" "
      "sub-command, or try sudo.");
}

Client::Client(const Arguments& arguments) {
  if (arguments.uri.empty()) {
    http_ = connect_to(required_server_socket().c_str(), 0, HTTP_ENCRYPTION_NEVER);
  } else {
    std::array<char, 256> scheme{}, user{}, host{}, resource{};
    int port = 0;
    const auto parsed = httpSeparateURI(HTTP_URI_CODING_ALL, arguments.uri.c_str(), scheme.data(),
                                        scheme.size(), user.data(), user.size(), host.data(),
                                        host.size(), &port, resource.data(), resource.size());
    const bool tls = std::string_view(scheme.data()) == "ipps";
    if (parsed < HTTP_URI_STATUS_OK || (!tls && std::string_view(scheme.data()) != "ipp")) {
      throw OptionError(
          fmt::format("Bad URI \"{}\": write ipp://HOST:PORT/ipp/print/PRINTER.", arguments.uri));
    }
    http_ =
        connect_to(host.data(), port, tls ? HTTP_ENCRYPTION_ALWAYS : HTTP_ENCRYPTION_IF_REQUESTED);
    if (std::string_view(resource.data()).starts_with("/ipp/print/"))
      printer_resource_ = resource.data();
  }
  if (!http_) throw Error(fmt::format("Cannot reach the server: {}.", cupsLastErrorString()));
  if (!arguments.printer.empty())
    printer_resource_ = "/ipp/print/" + queue::slug_for(arguments.printer);
  constexpr double patience_seconds = 120;
  httpSetTimeout(http_.get(), patience_seconds, nullptr, nullptr);
}

ipp::IppMessage Client::system_request(ipp_op_t operation) const {
  return request(operation, "system-uri", "/ipp/system");
}

ipp::IppMessage Client::printer_request(ipp_op_t operation) const {
  return request(operation, "printer-uri", printer_resource_);
}

ipp::IppMessage Client::request(ipp_op_t operation, const char* target,
                                const std::string& resource) const {
  std::array<char, 1024> uri{};
  httpAssembleURI(HTTP_URI_CODING_ALL, uri.data(), uri.size(), "ipp", nullptr, "localhost", 0,
                  resource.c_str());
  ipp::IppMessage message(ippNewRequest(operation));
  ippAddString(message.get(), IPP_TAG_OPERATION, IPP_TAG_URI, target, nullptr, uri.data());
  ippAddString(message.get(), IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", nullptr,
               cupsUser());
  return message;
}

ipp::IppMessage Client::send(ipp::IppMessage request, int document) {
  ipp::IppMessage reply(
      cupsDoIORequest(http_.get(), request.release(), "/ipp/system", document, -1));
  if (!reply || cupsLastError() >= IPP_STATUS_ERROR_BAD_REQUEST) throw Error(cupsLastErrorString());
  return reply;
}

}  // namespace ribbon::cli
