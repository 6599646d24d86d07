#include "access/password.h"

#include <fmt/format.h>
#include <sodium.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "core/error.h"
#include "core/plain_text.h"
#include "storage/stored_file.h"

namespace ribbon::access {
namespace {

storage::StoredFile stored_password(const std::filesystem::path& path) {
  constexpr int format_version = 1;
  return {path, format_version};
}

constexpr const char* password_file_endings[] = {"", ".spare", ".damaged", ".spare.damaged"};

}  // namespace

void check_new_password(std::string_view password) {
  constexpr std::size_t shortest = 8;
  constexpr std::size_t longest = 128;
  if (password.size() < shortest || plain_text(password, longest) != password) {
    throw OptionError(
        fmt::format("The password must be one line of {} to {} characters.", shortest, longest));
  }
}

void PasswordFile::set(std::string_view password) const {
  check_new_password(password);
  // Above OWASP's least for Argon2id, and little enough for a Pi with 512 MiB that is printing.
  constexpr int passes = 3;
  constexpr std::size_t memory = 32 << 20;
  std::array<char, crypto_pwhash_STRBYTES> hash{};
  if (sodium_init() < 0 || crypto_pwhash_str_alg(hash.data(), password.data(), password.size(),
                                                 passes, memory, crypto_pwhash_ALG_ARGON2ID13) != 0)
    throw Error("There is not enough memory to hash the password.");
  stored_password(path_).save({{"hash", hash.data()}});
}

void PasswordFile::remove() const {
  stored_password(path_).remove();
  std::error_code absent;
  for (const char* ending : password_file_endings)
    std::filesystem::remove(path_.string() + ending, absent);
  if (exists(path_)) throw Error(fmt::format("Cannot remove {}: try sudo.", path_.string()));
}

bool PasswordFile::was_set() const {
  return std::any_of(
      std::begin(password_file_endings), std::end(password_file_endings), [&](const char* ending) {
        std::error_code unreadable;
        return std::filesystem::exists(path_.string() + ending, unreadable) || unreadable;
      });
}

std::string PasswordFile::hash(const Log& log) const {
  std::string hash;
  try {
    stored_password(path_).load([&](const nlohmann::json& json) { json.at("hash").get_to(hash); },
                                log);
  } catch (const std::exception& failure) {
    log(LogLevel::error, failure.what());
  }
  return hash;
}

bool password_matches(const std::string& hash, std::string_view password) {
  return crypto_pwhash_str_verify(hash.c_str(), password.data(), password.size()) == 0;
}

}  // namespace ribbon::access
