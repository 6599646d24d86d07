#include "server/server.h"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "dns_sd/publisher.h"
#include "pappl/stop_signal.h"
#include "queue/plain_text.h"
#include "server/hotplug.h"
#include "server/local_socket.h"

namespace ribbon::server {
namespace {

void prepare_process() {
  StopSignal::reserve();
  // Each page's planes go back to the system when it has printed, whichever thread made them.
  mallopt(M_MMAP_THRESHOLD, 256 << 10);
  mallopt(M_ARENA_MAX, 2);
  if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = std::min<rlim_t>(files.rlim_max, 16384);
    setrlimit(RLIMIT_NOFILE, &files);
  }
}

pappl_loglevel_t pappl_log_level(const std::string& name) {
  static const std::map<std::string, pappl_loglevel_t> levels{{"debug", PAPPL_LOGLEVEL_DEBUG},
                                                              {"info", PAPPL_LOGLEVEL_INFO},
                                                              {"warn", PAPPL_LOGLEVEL_WARN},
                                                              {"error", PAPPL_LOGLEVEL_ERROR},
                                                              {"fatal", PAPPL_LOGLEVEL_FATAL}};
  return levels.at(name);
}

/// Never deleted: PAPPL's own threads for clients and DNS-SD cannot be waited for.
pappl_system_t* the_system = nullptr;

pappl_system_t* create_system(const ServerOptions& options) {
  prepare_process();
  const std::filesystem::path& state = options.state_directory;
  std::error_code failure;
  create_directories(state, failure);
  if (failure || access(state.c_str(), W_OK) != 0) {
    throw Error(fmt::format("Cannot use {} as the state directory: {}.", state.string(),
                            failure ? failure.message() : std::strerror(errno)));
  }
  // PAPPL has libcups keep the TLS key below one of these, and offers no other way to place it.
  setenv("CUPS_SERVERROOT", state.c_str(), 1);
  setenv("HOME", state.c_str(), 1);

  // PAPPL's own pages stay off: with 1.3 anyone on the network could change anything there.
  the_system = papplSystemCreate(PAPPL_SOPTIONS_MULTI_QUEUE, "Ribbon Printer App", options.port,
                                 nullptr, (state / "uploads").c_str(), options.log_file.c_str(),
                                 pappl_log_level(options.log_level), nullptr, false);
  if (the_system == nullptr) throw Error("PAPPL cannot start.");
  papplSystemSetDNSSDName(the_system, nullptr);
  // Work-around, for PAPPL 1.3: it hangs trying to rotate a standard error that is a large file.
  if (options.log_file == "-") papplSystemSetMaxLogSize(the_system, 0);
  // Work-around, for PAPPL 1.3 and 1.4: they crash on a page without a footer.
  papplSystemSetFooterHTML(the_system, "ribbon-printer-app " RIBBON_VERSION);
  pappl_version_t version{"ribbon-printer-app", "", RIBBON_VERSION, {}};
  papplSystemSetVersions(the_system, 1, &version);
  // Connections turns clients away sooner, and tells them why.
  papplSystemSetMaxClients(the_system, 8192);
  return the_system;
}

}  // namespace

Server::Server(ServerOptions options)
    : options_(std::move(options)),
      system_(create_system(options_)),
      queues_(
          options_.state_directory, options_.limits,
          [this](queue::LogLevel level, std::string_view line) { log(level, line); },
          options_.wire_trace),
      doorkeeper_(options_.state_directory, queues_.context().log),
      printers_(system_, queues_),
      gate_(
          std::make_shared<Gate>(system_, queues_, printers_, doorkeeper_, options_.max_clients)) {
  listen();
  if (!hooks_take_effect()) {
    log(queue::LogLevel::warning,
        "This build of PAPPL cannot be hooked, so raster jobs are streamed, one at a time, and "
        "PAPPL "
        "orders the jobs and decides who may change them. The manual lists what that costs.");
  }
}

void Server::listen() {
  const std::string& host = options_.listen_hostname;
  if (!papplSystemAddListeners(system_, host.empty() ? nullptr : host.c_str())) {
    throw Error(fmt::format("Cannot listen on {}port {}: {}. Choose another with -o server-port=N.",
                            host.empty() ? "" : host + ", ", options_.port, cupsLastErrorString()));
  }
  // Work-around, for PAPPL 1.3 and 1.4: given a port, they stop after IPv4.
  if (host.empty()) papplSystemAddListeners(system_, "[::]");
  if (host == "localhost") papplSystemAddListeners(system_, "[::1]");

  const std::filesystem::path socket = local_socket_paths().front();
  // PAPPL leaves it open to every user.
  if (!papplSystemAddListeners(system_, socket.c_str()) || chmod(socket.c_str(), 0660) != 0) {
    log(queue::LogLevel::warning,
        fmt::format("Cannot listen at {}: sub-commands will need -u.", socket.string()));
  }
}

void Server::run() {
  install_hooks(gate_);
  {
    std::optional<DnsSd> dns_sd;
    if (Links links = links_to(options_.listen_hostname); !links.empty())
      dns_sd.emplace(queues_, std::move(links), options_.port);
    const StopSignal stop(system_);
    const Hotplug hotplug(queues_, options_.auto_add);
    papplSystemRun(system_);
  }
  for (const auto& queue : queues_.all()) queue->close();
  install_hooks(nullptr);
  gate_->close();
}

void Server::log(queue::LogLevel level, std::string_view line) const {
  constexpr pappl_loglevel_t levels[] = {PAPPL_LOGLEVEL_DEBUG, PAPPL_LOGLEVEL_INFO,
                                         PAPPL_LOGLEVEL_WARN, PAPPL_LOGLEVEL_ERROR};
  recent_log_.add(level, line);
  papplLog(system_, levels[static_cast<int>(level)], "%s", queue::plain_text(line, 900).c_str());
}

}  // namespace ribbon::server
