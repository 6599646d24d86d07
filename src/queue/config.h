#pragma once

#include <nlohmann/json_fwd.hpp>

#include "core/option.h"
#include "storage/stored_file.h"

namespace ribbon::queue {

/// What is stored about a queue.
struct Config {
  int id = 0;
  std::string uuid;
  std::string name;
  std::string driver_name;
  std::string device_uri;
  /// Only what the owner has set: defaults for job options, and the queue's own settings.
  Options settings;
  bool paused = false;
  bool accepting = true;
  /// Its name on the network, if another printer had taken `name` there.
  std::string alias;
  bool hold_new_jobs = false;

  [[nodiscard]] bool is_pool() const;
  [[nodiscard]] const std::string& announced_name() const { return alias.empty() ? name : alias; }
};

/// Where the configuration is, in a queue's directory.
storage::StoredFile config_file(const std::filesystem::path& directory);
nlohmann::json config_to_json(const Config& config);
/// Throws if a field is missing or impossible.
Config config_from_json(const nlohmann::json& json);

/// Throws OptionError for a name that cannot be part of a URI or a DNS-SD name.
void check_queue_name(std::string_view name);
/// The name as it stands in URIs: /ipp/print/SLUG and /SLUG/.
std::string slug_for(std::string_view name);

}  // namespace ribbon::queue
