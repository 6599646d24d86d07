#include <cups/cups.h>
#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include "cli/doctor_checks.h"
#include "core/handle.h"

namespace ribbon::cli {
namespace {

using Connection = Handle<http_t, httpClose>;

/// The local socket speaks TLS as the port does, and is there whatever address the server is on.
Connection connect_for_checks(const std::filesystem::path& socket, http_encryption_t encryption) {
  constexpr int patience_seconds = 10;
  Connection connection(
      httpConnect2(socket.c_str(), 0, nullptr, AF_UNSPEC, encryption, 1, 0, nullptr));
  if (!connection) return nullptr;
  // Connecting comes second, so that this holds for the handshake too.
  httpSetTimeout(connection.get(), patience_seconds, nullptr, nullptr);
  if (httpReconnect2(connection.get(), patience_seconds * 1000, nullptr) != 0) return nullptr;
  return connection;
}

void examine_tls(const std::filesystem::path& socket, Findings& findings) {
  constexpr std::string_view fix =
      "Restart the server, which checks the key in ssl/ in its state directory, and read its log.";
  const Connection connection = connect_for_checks(socket, HTTP_ENCRYPTION_ALWAYS);
  cups_array_t* chain = nullptr;
  if (!connection || httpCopyCredentials(connection.get(), &chain) != 0) {
    findings.problems.push_back(
        fmt::format("The TLS handshake fails, so ipps:// and https:// do not work. {}", fix));
    return;
  }
  const Handle<cups_array_t, httpFreeCredentials> owner(chain);
  if (httpCredentialsGetExpiration(chain) < std::time(nullptr)) {
    findings.problems.push_back(fmt::format("The TLS certificate has expired. {}", fix));
  }
}

/// Not an object unless the server gave one.
nlohmann::json fetch_json(const std::filesystem::path& socket, const char* path) {
  const Connection connection = connect_for_checks(socket, HTTP_ENCRYPTION_NEVER);
  http_t* http = connection.get();
  if (http == nullptr) return {};
  httpClearFields(http);
  if (httpGet(http, path) != 0) return {};
  http_status_t status = HTTP_STATUS_CONTINUE;
  while (status == HTTP_STATUS_CONTINUE) status = httpUpdate(http);
  if (status != HTTP_STATUS_OK) return {};
  std::string text;
  std::array<char, 4096> piece{};
  for (ssize_t size = 0; (size = httpRead2(http, piece.data(), piece.size())) > 0;) {
    text.append(piece.data(), size);
  }
  return nlohmann::json::parse(text, nullptr, false);
}

}  // namespace

void examine_server(const std::filesystem::path& socket, Findings& findings) {
  examine_tls(socket, findings);
  const nlohmann::json status = fetch_json(socket, "/status.json");
  if (!status.is_object()) {
    findings.problems.emplace_back("The server's web pages do not answer: read its log.");
  } else if (std::string reason = status.value("last-resort", ""); !reason.empty()) {
    findings.problems.push_back(std::move(reason));
  }
  if (const nlohmann::json found = fetch_json(socket, "/-/protections.json"); found.is_object()) {
    findings.servers_protections = {.memory_limit = found.value("memory-limit", false),
                                    .seccomp = found.value("seccomp", false),
                                    .landlock = found.value("landlock", false)};
  }
}

}  // namespace ribbon::cli
