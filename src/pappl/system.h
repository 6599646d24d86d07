#pragma once

#include <pappl/pappl.h>

#include <filesystem>

#include "core/log.h"
#include "http/request.h"

namespace ribbon::pappl {

/// PAPPL's server: its listeners, its log and its main loop. A process has one.
class System {
 public:
  /// Call it before any thread starts. `log_level` is one of the server option's. Throws Error.
  System(int port, const std::filesystem::path& spool, const std::string& log_file,
         const std::string& log_level);

  [[nodiscard]] pappl_system_t* get() const { return system_; }
  void log(LogLevel level, std::string_view line) const;

  /// On every address if `host` is empty. Throws Error.
  void listen(const std::string& host) const;
  /// For this user and group. False if that cannot be done.
  [[nodiscard]] bool listen_locally(const std::filesystem::path& socket) const;
  /// Has `handler` answer GET and POST for the path.
  void serve(const std::string& path, const char* type, http::Handler handler) const;
  /// Serves until SIGTERM or SIGINT.
  void run() const;

 private:
  /// Never deleted: PAPPL's own threads cannot be waited for.
  pappl_system_t* system_;
};

}  // namespace ribbon::pappl
