#include <fmt/format.h>
#include <grp.h>
#include <sys/stat.h>

#include <array>
#include <cstring>
#include <iostream>
#include <nlohmann/json.hpp>

#include "access/password.h"
#include "cli/client.h"
#include "cli/commands.h"
#include "core/error.h"
#include "print/state_option.h"

namespace ribbon::cli {
namespace {

std::string ask_without_echo(const char* prompt) {
  const char* typed = cupsGetPassword2(prompt, nullptr, nullptr, nullptr);
  if (typed == nullptr) throw Error("No password was typed, so nothing has changed.");
  return typed;
}

/// Never from an argument, which other users could see in the process list.
std::string read_new_password() {
  std::string password;
  if (isatty(STDIN_FILENO) == 0) {
    std::getline(std::cin, password);
    return password;
  }
  password = ask_without_echo("New password:");
  if (ask_without_echo("Once more:") != password)
    throw Error("The two passwords differ, so nothing has changed.");
  return password;
}

/// The running server knows its own state directory, and writes there as its own user.
void change_through_server(const std::filesystem::path& socket,
                           const std::optional<std::string>& password) {
  const std::string body =
      (password ? nlohmann::json{{"password", *password}} : nlohmann::json{{"remove", true}})
          .dump();
  constexpr int patience_ms = 60'000;
  const Handle<http_t, httpClose> connection(httpConnect2(
      socket.c_str(), 0, nullptr, AF_UNSPEC, HTTP_ENCRYPTION_NEVER, 1, patience_ms, nullptr));
  http_t* http = connection.get();
  httpClearFields(http);
  httpSetField(http, HTTP_FIELD_CONTENT_TYPE, "application/json");
  httpSetLength(http, body.size());
  if (httpPost(http, "/-/password") != 0 || httpWrite2(http, body.data(), body.size()) < 0 ||
      httpWait(http, patience_ms) == 0) {
    throw Error("The server does not answer: try again.");
  }
  http_status_t status = HTTP_STATUS_CONTINUE;
  while (status == HTTP_STATUS_CONTINUE) status = httpUpdate(http);
  if (status == HTTP_STATUS_OK) return;
  std::string text;
  std::array<char, 1024> piece{};
  for (ssize_t size = 0; (size = httpRead2(http, piece.data(), piece.size())) > 0;)
    text.append(piece.data(), size);
  const auto reply = nlohmann::json::parse(text, nullptr, false);
  throw Error(reply.contains("error") ? reply["error"].get<std::string>() : httpStatus(status));
}

/// Under sudo the file must still be the service's, so this process becomes the directory's owner.
void change_in_directory(const std::filesystem::path& directory,
                         const std::optional<std::string>& password) {
  std::error_code reported_by_chdir;
  create_directories(directory, reported_by_chdir);
  struct stat owner{};
  if (chdir(directory.c_str()) != 0 || stat(".", &owner) != 0 ||
      (geteuid() == 0 && owner.st_uid != 0 &&
       (setgroups(0, nullptr) != 0 || setgid(owner.st_gid) != 0 || setuid(owner.st_uid) != 0))) {
    throw Error(fmt::format("Cannot use {}: {}. Try sudo, or -o state-directory=DIR.",
                            directory.string(), std::strerror(errno)));
  }
  const access::PasswordFile file(".");
  if (password) {
    file.set(*password);
  } else {
    file.remove();
  }
}

}  // namespace

void change_password(const Arguments& arguments) {
  const bool remove = arguments.operands == std::vector<std::string>{"remove"};
  const bool directory_named = arguments.options.contains("state-directory");
  if ((!remove && !arguments.operands.empty()) || !arguments.uri.empty() ||
      arguments.options.size() > (directory_named ? 1 : 0)) {
    throw OptionError(
        "Usage: password [remove] [-o state-directory=DIR], on the server's machine. It asks for "
        "the password, or reads it from standard input.");
  }
  // Or the password would be set for this user's own server, and the service left without one.
  if (!directory_named && server_socket_is_forbidden()) required_server_socket();
  std::optional<std::string> password;
  if (!remove) access::check_new_password(password.emplace(read_new_password()));

  const char* outcome = remove ? "removed" : "set";
  if (const auto socket = directory_named ? std::nullopt : running_server_socket()) {
    change_through_server(*socket, password);
    fmt::print("The running server's password is {}.\n", outcome);
  } else {
    const std::filesystem::path directory = print::state_directory_in(arguments.options);
    change_in_directory(directory, password);
    fmt::print("The password is {} for the server whose state directory is {}.\n", outcome,
               directory.string());
  }
}

}  // namespace ribbon::cli
