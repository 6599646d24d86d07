#include "box/client.h"

#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>

#include <array>
#include <cerrno>
#include <nlohmann/json.hpp>
#include <string_view>

#include "core/descriptor.h"

namespace ribbon::box {
namespace {

constexpr std::size_t longest_line = 65536;

[[noreturn]] void throw_unreachable() {
  throw BoxError("unreachable", "The box's own service does not answer. Try again in a moment.");
}

Descriptor connect_to(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.size() >= sizeof address.sun_path) throw_unreachable();
  path.copy(address.sun_path, path.size());
  Descriptor connection(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const timeval patience{.tv_sec = 20};
  if (!connection ||
      setsockopt(connection.get(), SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience) != 0 ||
      setsockopt(connection.get(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) != 0 ||
      connect(connection.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    throw_unreachable();
  }
  return connection;
}

void send_line(const Descriptor& connection, std::string_view line) {
  while (!line.empty()) {
    const ssize_t sent = send(connection.get(), line.data(), line.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) throw_unreachable();
    if (sent > 0) line.remove_prefix(sent);
  }
}

std::string receive_line(const Descriptor& connection) {
  std::string line;
  std::array<char, 4096> piece{};
  while (!line.ends_with('\n')) {
    const ssize_t size = recv(connection.get(), piece.data(), piece.size(), 0);
    if (size < 0 && errno == EINTR) continue;
    if (size <= 0 || line.size() > longest_line) throw_unreachable();
    line.append(piece.data(), size);
  }
  return line;
}

}  // namespace

nlohmann::json Client::ask(const nlohmann::json& request) const {
  const std::string line =
      request.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
  if (line.size() > longest_line) throw BoxError("bad-request", "The request is too long.");
  const Descriptor connection = connect_to(socket_.string());
  send_line(connection, line);
  nlohmann::json reply = nlohmann::json::parse(receive_line(connection), nullptr, false);
  if (!reply.is_object()) throw_unreachable();
  if (reply.contains("error"))
    throw BoxError(reply.value("code", "failed"), reply.value("error", ""));
  return reply;
}

}  // namespace ribbon::box
