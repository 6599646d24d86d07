#pragma once

#include <cups/http.h>

#include <optional>
#include <string>
#include <string_view>

namespace ribbon::http {

/// What a client calls the server.
struct Authority {
  std::string host;  ///< An IPv6 address keeps its brackets.
  int port = 0;
};

/// Reads a Host header. Nothing if it is not a host name or an address, with or without a port.
std::optional<Authority> parse_host(std::string_view field, int usual_port);

/// A request whose headers are in, and whose body is still on the connection.
struct Request {
  http_t* connection = nullptr;
  /// As they came. The connection's own copies of these two may have been changed.
  std::string host_field;
  std::string cookies;
  Authority authority;

  // Known for a page's request only.
  bool is_post = false;
  std::string path;
  std::string query;

  [[nodiscard]] bool is_encrypted() const { return httpIsEncrypted(connection) != 0; }
  [[nodiscard]] std::string_view header(http_field_t field) const;
  /// The client has hung up, or the server is stopping.
  [[nodiscard]] bool is_abandoned() const;
  /// Empty if there is none of that name.
  [[nodiscard]] std::string cookie(std::string_view name) const;
  /// A URI on this server, by the name under which the client knows it.
  [[nodiscard]] std::string uri(const char* scheme, const std::string& resource) const;
};

/// Notes the headers of the request that has just come.
Request read_request(http_t* connection, int usual_port);

/// Answers a request. False closes the connection.
using Handler = bool (*)(const Request&);

}  // namespace ribbon::http
