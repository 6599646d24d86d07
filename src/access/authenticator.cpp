#include "access/authenticator.h"

#include <fmt/format.h>
#include <sodium.h>
#include <strings.h>

#include <array>

#include "core/refusal.h"

namespace ribbon::access {
namespace {

constexpr const char* no_password_advice =
    "No password is set, so only the server's own machine can change things. To set one, run "
    "\"sudo ribbon-printer-app password\" there.";

bool same_secret(std::string_view a, std::string_view b) {
  return a.size() == b.size() && sodium_memcmp(a.data(), b.data(), a.size()) == 0;
}

std::string keyed_digest(std::string_view key, std::string_view text) {
  const auto bytes = [](std::string_view of) {
    return reinterpret_cast<const unsigned char*>(of.data());
  };
  std::array<unsigned char, crypto_generichash_BYTES> digest{};
  crypto_generichash(digest.data(), digest.size(), bytes(text), text.size(), bytes(key),
                     key.size());
  return {digest.begin(), digest.end()};
}

/// Any user name will do.
std::optional<std::string> basic_password(const http::Request& request) {
  constexpr std::string_view scheme = "Basic ";
  const char* field = httpGetField(request.connection, HTTP_FIELD_AUTHORIZATION);
  if (field == nullptr || strncasecmp(field, scheme.data(), scheme.size()) != 0)
    return std::nullopt;
  std::array<char, 512> decoded{};
  int size = decoded.size();
  httpDecode64_2(decoded.data(), &size, field + scheme.size());
  const std::string_view credentials(decoded.data(), size);
  return std::string(credentials.substr(credentials.find(':') + 1));
}

}  // namespace

std::string random_token() {
  if (sodium_init() < 0) throw Error("The system has no source of random numbers.");
  std::array<unsigned char, 16> bits{};
  randombytes_buf(bits.data(), bits.size());
  std::array<char, 2 * bits.size() + 1> text{};
  return sodium_bin2hex(text.data(), text.size(), bits.data(), bits.size());
}

Authenticator::Authenticator(const std::filesystem::path& state_directory, OwnNames own_names,
                             Log log)
    : own_names_(std::move(own_names)),
      log_(std::move(log)),
      file_(state_directory),
      digest_key_(random_token()),
      sessions_(state_directory, log_) {}

Caller Authenticator::identify(const http::Request& request) {
  Caller caller = caller_of(request, own_names_);
  if (caller.owner || !caller.peer.encrypted) return caller;
  const std::string token = request.cookie(session_cookie);
  caller.owner = !token.empty() && sessions_.has(token, password_hash());
  if (const auto password = basic_password(request); password && !caller.owner) {
    try {
      verify(caller.peer, *password);
      caller.owner = true;
    } catch (const Refusal& refusal) {
      caller.password_problem = refusal.what();
      caller.must_wait = refusal.cause() == Refusal::Cause::too_many;
    }
  }
  return caller;
}

std::string Authenticator::verify(const Peer& peer, std::string_view password) {
  using enum Refusal::Cause;
  std::string hash = password_hash();
  if (hash.empty()) throw Refusal(forbidden, no_password_advice);
  if (!peer.encrypted && !peer.this_machine)
    throw Refusal(forbidden, "The password is taken only over https:// or ipps://.");

  const std::lock_guard lock(verifying_);
  if (const auto wait = throttle_.wait(peer.address, real_clock().now()); wait.count() > 0) {
    throw Refusal(too_many, fmt::format("Too many wrong passwords: try again in {} second{}.",
                                        wait.count(), wait.count() == 1 ? "" : "s"));
  }
  const std::string digest = keyed_digest(digest_key_, hash + std::string(password));
  if (!same_secret(digest, accepted_) && !password_matches(hash, password)) {
    throttle_.failed(peer.address, real_clock().now());
    log_(LogLevel::warning, fmt::format("A wrong password came from {}.", peer.address));
    throw Refusal(forbidden, "That is not the password.");
  }
  accepted_ = digest;
  throttle_.succeeded(peer.address);
  return hash;
}

std::string Authenticator::log_in(const Peer& peer, std::string_view password) {
  const std::string hash = verify(peer, password);
  std::string token = random_token();
  sessions_.add(token, hash);
  log_(LogLevel::info, fmt::format("The owner has logged in from {}.", peer.address));
  return token;
}

void Authenticator::log_out(const http::Request& request) {
  sessions_.remove(request.cookie(session_cookie), password_hash());
}

void Authenticator::change_password(std::optional<std::string_view> password) {
  const std::lock_guard lock(file_mutex_);
  if (password) {
    file_.set(*password);
  } else {
    file_.remove();
  }
  log_(LogLevel::info, password ? "The password is set." : "The password is removed.");
}

std::string Authenticator::advice(const Caller& caller) {
  if (!caller.password_problem.empty()) return caller.password_problem;
  return fmt::format("Only the owner may do that. {}",
                     has_password() ? "It needs the password." : no_password_advice);
}

std::string Authenticator::password_hash() {
  const std::lock_guard lock(file_mutex_);
  return file_.hash(log_);
}

}  // namespace ribbon::access
