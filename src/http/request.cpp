#include "http/request.h"

#include <poll.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <sstream>

namespace ribbon::http {

std::optional<Authority> parse_host(std::string_view field, int usual_port) {
  const bool bracketed = field.starts_with('[');
  const std::size_t close = field.find(']');
  if (bracketed && close == field.npos) return std::nullopt;
  const std::string_view host = field.substr(0, bracketed ? close + 1 : field.find(':'));
  const std::string_view name = bracketed ? host.substr(1, host.size() - 2) : host;
  const std::string_view marks = bracketed ? ":.%+-_" : ".-_";
  const auto allowed = [&](char c) {
    const auto byte = static_cast<unsigned char>(c);
    // Multicast DNS names may be in UTF-8.
    return byte >= 0x80 || std::isalnum(byte) != 0 || marks.find(c) != marks.npos;
  };
  constexpr std::size_t longest_name = 254;
  if (name.empty() || name.size() > longest_name || !std::all_of(name.begin(), name.end(), allowed))
    return std::nullopt;

  Authority authority{std::string(host), usual_port};
  const std::string_view port = field.substr(host.size());
  if (port.empty() || port == ":") return authority;
  const char* const end = port.data() + port.size();
  const auto read = std::from_chars(port.data() + 1, end, authority.port);
  if (port[0] != ':' || read.ec != std::errc() || read.ptr != end || authority.port < 0 ||
      authority.port > 65535) {
    return std::nullopt;
  }
  // libcups sends 0 over a local socket.
  if (authority.port == 0) authority.port = usual_port;
  return authority;
}

Request read_request(http_t* connection, int usual_port) {
  Request request{connection};
  request.host_field = request.header(HTTP_FIELD_HOST);
  if (const char* cookies = httpGetCookie(connection)) request.cookies = cookies;
  request.authority = parse_host(request.host_field, usual_port).value_or(Authority{});
  return request;
}

std::string_view Request::header(http_field_t field) const {
  const char* value = httpGetField(connection, field);
  return value != nullptr ? value : "";
}

bool Request::is_abandoned() const {
  pollfd socket{httpGetFd(connection), POLLRDHUP, 0};
  return poll(&socket, 1, 0) > 0;
}

std::string Request::cookie(std::string_view name) const {
  std::istringstream list(cookies);
  for (std::string pair; std::getline(list >> std::ws, pair, ';');) {
    if (pair.starts_with(name) && pair[name.size()] == '=') return pair.substr(name.size() + 1);
  }
  return {};
}

std::string Request::uri(const char* scheme, const std::string& resource) const {
  // libcups adds the brackets to an IPv6 address, and would escape those that are there.
  const std::string& host = authority.host;
  const std::string bare = host.starts_with('[') ? host.substr(1, host.size() - 2) : host;
  std::array<char, 2048> text{};
  httpAssembleURI(HTTP_URI_CODING_ALL, text.data(), text.size(), scheme, nullptr, bare.c_str(),
                  authority.port, resource.c_str());
  return text.data();
}

}  // namespace ribbon::http
