#pragma once

#include <mutex>

#include "access/caller.h"
#include "access/password.h"
#include "access/sessions.h"
#include "access/throttle.h"

namespace ribbon::access {

inline constexpr const char* session_cookie = "__Host-ribbon-session";

/// Tells the owner from guests. The password is read afresh each time, so a change counts at once
/// and ends every session. Any thread may use it.
class Authenticator {
 public:
  Authenticator(const std::filesystem::path& state_directory, OwnNames own_names, Log log);

  /// By where the request comes from, its session cookie or its Basic credentials.
  Caller identify(const http::Request& request);

  /// Returns the new session's cookie value. Throws Refusal, with the reason.
  std::string log_in(const Peer& peer, std::string_view password);
  void log_out(const http::Request& request);

  [[nodiscard]] bool has_password() { return !password_hash().empty(); }
  /// With nothing, there is none from now on. Throws OptionError.
  void change_password(std::optional<std::string_view> password);
  /// Why a caller who is not the owner was refused, and what to do.
  [[nodiscard]] std::string advice(const Caller& caller);

 private:
  std::string password_hash();
  /// Returns the hash that the password matches. Throws Refusal.
  std::string verify(const Peer& peer, std::string_view password);

  const OwnNames own_names_;
  const Log log_;

  std::mutex file_mutex_;
  const PasswordFile file_;

  std::mutex verifying_;  ///< One guess at a time. Guards the next two.
  Throttle throttle_;
  /// A keyed digest of the last right password: IPP clients send it with every request.
  std::string accepted_;
  const std::string digest_key_;

  Sessions sessions_;
};

/// 128 random bits, in hexadecimal.
std::string random_token();

}  // namespace ribbon::access
