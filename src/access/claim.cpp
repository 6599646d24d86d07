#include "access/claim.h"

#include <fmt/format.h>
#include <sodium.h>

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>

#include "core/refusal.h"

namespace ribbon::access {
namespace {

constexpr int claim_format_version = 1;
/// None looks like another, even from a worn ribbon. Eight of them are 35 bits, and the throttle
/// allows 20 guesses a minute.
constexpr std::string_view code_alphabet = "ACEFHJKLMNPRTWXY34679";
constexpr std::size_t code_length = 8;

std::string new_claim_code() {
  if (sodium_init() < 0) throw Error("The system has no source of random numbers.");
  std::string code;
  while (code.size() < code_length)
    code += code_alphabet[randombytes_uniform(static_cast<std::uint32_t>(code_alphabet.size()))];
  return code;
}

bool is_same_code(std::string_view typed, const std::string& code) {
  std::string plain;
  for (const char c : typed) {
    if (c != ' ' && c != '-')
      plain += static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  }
  return !code.empty() && plain.size() == code.size() &&
         sodium_memcmp(plain.data(), code.data(), code.size()) == 0;
}

}  // namespace

Claim::Claim(const std::filesystem::path& state_directory, Clock& clock, Log log)
    : password_(state_directory),
      file_(state_directory / "claim.json", claim_format_version),
      clock_(clock),
      log_(std::move(log)) {
  if (!is_open()) file_.remove();
}

void Claim::print_code(const std::function<void(const std::string&)>& print) {
  const std::lock_guard lock(mutex_);
  refuse_if_claimed();
  if (next_sheet_ && clock_.now() < *next_sheet_) {
    throw Refusal(
        Refusal::Cause::too_many,
        fmt::format("The code has just been printed. It can be printed again in {} seconds.",
                    std::chrono::ceil<std::chrono::seconds>(*next_sheet_ - clock_.now()).count()));
  }
  std::string code = stored_code();
  if (code.empty()) file_.save({{"code", code = new_claim_code()}});
  print(fmt::format("{}-{}", code.substr(0, code_length / 2), code.substr(code_length / 2)));
  next_sheet_ = clock_.now() + std::chrono::minutes(1 << std::min(sheets_++, 6));
}

void Claim::redeem(const std::string& address, std::string_view code, std::string_view password) {
  const std::lock_guard lock(mutex_);
  refuse_if_claimed();
  check_new_password(password);
  if (const auto wait = guesses_.wait(address, clock_.now()); wait.count() > 0) {
    throw Refusal(Refusal::Cause::too_many,
                  fmt::format("Too many wrong codes: try again in {} seconds.", wait.count()));
  }
  if (!is_same_code(code, stored_code())) {
    guesses_.failed(address, clock_.now());
    log_(LogLevel::warning, fmt::format("A wrong claim code came from {}.", address));
    throw Refusal(Refusal::Cause::forbidden, "That is not the code on the sheet.");
  }
  password_.set(password);
  file_.remove();
  sheets_ = 0;
  next_sheet_.reset();
  log_(LogLevel::info, fmt::format("The server was claimed from {}.", address));
}

void Claim::refuse_if_claimed() const {
  if (!is_open()) throw Refusal(Refusal::Cause::not_possible, "The server has an owner already.");
}

std::string Claim::stored_code() const {
  std::string code;
  file_.load([&](const nlohmann::json& json) { json.at("code").get_to(code); }, log_);
  return code.size() == code_length ? code : "";
}

}  // namespace ribbon::access
