#include "queue/config.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/error.h"
#include "core/plain_text.h"
#include "queue/pool.h"
#include "storage/stored_number.h"

namespace ribbon::queue {

bool Config::is_pool() const { return is_pool_uri(device_uri); }

storage::StoredFile config_file(const std::filesystem::path& directory) {
  constexpr int format_version = 2;
  return {directory / "queue.json", format_version};
}

nlohmann::json config_to_json(const Config& config) {
  nlohmann::json json;
  json["id"] = config.id;
  json["uuid"] = config.uuid;
  json["name"] = config.name;
  json["driver"] = config.driver_name;
  json["device-uri"] = config.device_uri;
  json["settings"] = config.settings;
  json["paused"] = config.paused;
  json["accepting"] = config.accepting;
  json["hold-new-jobs"] = config.hold_new_jobs;
  if (!config.alias.empty()) json["alias"] = config.alias;
  return json;
}

Config config_from_json(const nlohmann::json& json) {
  Config config;
  storage::read_number(json.at("id"), config.id);
  json.at("uuid").get_to(config.uuid);
  json.at("name").get_to(config.name);
  json.at("driver").get_to(config.driver_name);
  json.at("device-uri").get_to(config.device_uri);
  json.at("settings").get_to(config.settings);
  json.at("paused").get_to(config.paused);
  json.at("accepting").get_to(config.accepting);
  config.alias = plain_text(json.value("alias", ""), 63);
  config.hold_new_jobs = json.value("hold-new-jobs", false);
  // Earlier releases let a name have U+202E and its like. Such a queue keeps its name, and with it
  // its URI, so the check is shown letters from the next block in their place.
  std::string checked = config.name;
  std::replace(checked.begin(), checked.end(), '\xE2', '\xE3');
  check_queue_name(checked);
  return config;
}

void check_queue_name(std::string_view name) {
  const auto letter = [](unsigned char c) { return c >= 0x80 || std::isalpha(c) != 0; };
  const auto allowed = [&](unsigned char c) {
    return letter(c) || std::isdigit(c) != 0 ||
           std::string_view(" -_.()").find(static_cast<char>(c)) != std::string_view::npos;
  };
  // 63 bytes is a DNS label. PAPPL reads /ipp/print/ and a digit as a job of the default printer.
  if (name.empty() || plain_text(name, 63) != name || !letter(name.front()) ||
      !std::all_of(name.begin(), name.end(), allowed)) {
    throw OptionError(
        fmt::format("Bad printer name \"{}\": start with a letter, and use up to 63 letters, "
                    "digits, spaces and - _ . ( )",
                    plain_text(name, 80)));
  }
}

std::string slug_for(std::string_view name) {
  std::string slug;
  for (const char c : name) {
    if (c != ' ' && c != '_') {
      slug += c;
    } else if (!slug.ends_with('_')) {
      slug += '_';
    }
  }
  if (slug.ends_with('_')) slug.pop_back();
  return slug;
}

}  // namespace ribbon::queue
