#include "access/sessions.h"

#include <fmt/format.h>
#include <sodium.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <nlohmann/json.hpp>

#include "storage/stored_file.h"

namespace ribbon::access {
namespace {

storage::StoredFile stored_sessions(const std::filesystem::path& path) {
  constexpr int format_version = 1;
  return {path, format_version};
}

std::string session_digest(std::string_view token, std::string_view password_hash) {
  const std::string text = fmt::format("{}\n{}", password_hash, token);
  std::array<unsigned char, crypto_generichash_BYTES> digest{};
  crypto_generichash(digest.data(), digest.size(),
                     reinterpret_cast<const unsigned char*>(text.data()), text.size(), nullptr, 0);
  std::array<char, 2 * digest.size() + 1> hex{};
  return sodium_bin2hex(hex.data(), hex.size(), digest.data(), digest.size());
}

}  // namespace

Sessions::Sessions(const std::filesystem::path& state_directory, Log log)
    : path_(state_directory / "sessions.json"), log_(std::move(log)) {
  const auto read = [&](const nlohmann::json& json) {
    std::deque<Session> stored;
    for (const nlohmann::json& each : json.at("sessions")) {
      // A machine without a clock battery may start in the past.
      const std::int64_t now = std::time(nullptr);
      const std::chrono::seconds left(
          std::clamp(each.at("ends").get<std::int64_t>(), now, now + session_life.count()) - now);
      stored.push_back({each.at("digest").get<std::string>(), real_clock().now() + left});
    }
    sessions_ = std::move(stored);
  };
  try {
    stored_sessions(path_).load(read, log_);
  } catch (const std::exception& failure) {
    log_(LogLevel::warning, fmt::format("The owner must log in again. {}", failure.what()));
  }
}

void Sessions::add(std::string_view token, std::string_view password_hash) {
  constexpr std::size_t most_sessions = 32;
  const std::lock_guard changing(changing_);
  {
    const std::lock_guard lock(mutex_);
    if (sessions_.size() >= most_sessions) sessions_.pop_front();
    sessions_.push_back({session_digest(token, password_hash), real_clock().now() + session_life});
  }
  save();
}

bool Sessions::has(std::string_view token, std::string_view password_hash) const {
  const std::string digest = session_digest(token, password_hash);
  const std::lock_guard lock(mutex_);
  return std::any_of(sessions_.begin(), sessions_.end(), [&](const Session& each) {
    return each.digest == digest && real_clock().now() < each.ends;
  });
}

void Sessions::remove(std::string_view token, std::string_view password_hash) {
  const std::string digest = session_digest(token, password_hash);
  const std::lock_guard changing(changing_);
  {
    const std::lock_guard lock(mutex_);
    if (std::erase_if(sessions_, [&](const Session& each) { return each.digest == digest; }) == 0)
      return;
  }
  save();
}

void Sessions::save() const {
  nlohmann::json list = nlohmann::json::array();
  for (const Session& each : sessions_) {
    const auto left = std::chrono::floor<std::chrono::seconds>(each.ends - real_clock().now());
    if (left.count() > 0)
      list.push_back({{"digest", each.digest}, {"ends", std::time(nullptr) + left.count()}});
  }
  try {
    stored_sessions(path_).save({{"sessions", list}});
  } catch (const std::exception& failure) {
    log_(LogLevel::warning,
         fmt::format("A restart will undo this login or log-out. {}", failure.what()));
  }
}

}  // namespace ribbon::access
