#include "server/server.h"

#include <fmt/format.h>
#include <malloc.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include "dns_sd/publisher.h"
#include "legacy/legacy_ports.h"
#include "pappl/dispatcher.h"
#include "pappl/system.h"
#include "server/alerts.h"
#include "server/hotplug.h"
#include "server/local_socket.h"
#include "web/site.h"

namespace ribbon::server {
namespace {

std::unique_ptr<pappl::System> create_system(const ServerOptions& options) {
  // Each page's planes go back to the system when it has printed, whichever thread made them.
  mallopt(M_MMAP_THRESHOLD, 256 << 10);
  mallopt(M_ARENA_MAX, 2);
  // The service may listen on LPD's port. The programs that it starts must not inherit that.
  prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_CLEAR_ALL, 0L, 0L, 0L);
  if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = std::min<rlim_t>(files.rlim_max, 16384);
    setrlimit(RLIMIT_NOFILE, &files);
  }
  // Or libcups would make a folder for keys in the user's home.
  setenv("CUPS_SERVERROOT", options.state_directory.c_str(), 1);
  setenv("HOME", options.state_directory.c_str(), 1);
  const std::filesystem::path spool = options.state_directory / "uploads";
  storage::create_private_directory(spool);
  return std::make_unique<pappl::System>(options.port, spool, options.log_file, options.log_level);
}

std::string reason_for_last_resort(const ServerOptions& options) {
  if (pappl::seam_holds() && !options.last_resort) return {};
  return fmt::format(
      "Only this machine can print, and PAPPL orders the jobs, because {}.",
      options.last_resort
          ? "the server was started with last-resort=true: start it without"
          : "this build of PAPPL does not call libcups through the dynamic linker: install the "
            "system's own libpappl and libcups");
}

}  // namespace

Server::Server(ServerOptions options)
    : options_(std::move(options)),
      state_(options_.state_directory),
      system_(create_system(options_)),
      last_resort_(reason_for_last_resort(options_)),
      queues_(
          options_.state_directory, options_.limits,
          [this](LogLevel level, std::string_view line) { log(level, line); }, options_.wire_trace),
      authenticator_(options_.state_directory, options_.own_names, queues_.context().log),
      tls_key_(options_.state_directory, queues_.context().log),
      printers_(std::make_unique<pappl::Printers>(system_->get(), queues_)),
      dispatcher_(std::make_shared<pappl::Dispatcher>(
          system_->get(), *printers_, queues_, authenticator_, tls_key_,
          pappl::Dispatcher::Settings{options_.max_clients, !last_resort_.empty()})) {
  system_->listen(listen_hostname());
  if (const auto socket = local_socket_paths().front(); !system_->listen_locally(socket)) {
    log(LogLevel::warning,
        fmt::format("Cannot listen at {}: sub-commands will need -u.", socket.string()));
  }
  if (!last_resort_.empty()) log(LogLevel::warning, last_resort_);
}

Server::~Server() = default;

/// Left to itself, PAPPL lets any guest disable a printer or cancel another's job.
std::string Server::listen_hostname() const {
  return last_resort_.empty() ? options_.listen_hostname : "localhost";
}

web::ServerContext Server::web_context() {
  return {.queues = queues_,
          .authenticator = authenticator_,
          .serve =
              [this](const std::string& path, bool is_page, http::Handler handler) {
                system_->serve(path, is_page ? "text/html" : "application/octet-stream", handler);
              },
          .log = [this](LogLevel level, std::string_view line) { log(level, line); },
          .recent_log = [this] { return recent_log_.text(); },
          .listen_hostname = options_.listen_hostname,
          .last_resort = last_resort_,
          .box = options_.box_socket.empty() ? std::nullopt
                                             : std::optional(box::Client(options_.box_socket)),
          .claim = options_.claim
                       ? std::make_shared<access::Claim>(options_.state_directory, real_clock(),
                                                         queues_.context().log)
                       : nullptr};
}

void Server::run() {
  web::Site site(web_context());
  pappl::install_hooks(dispatcher_);
  {
    std::optional<dns_sd::Publisher> publisher;
    if (dns_sd::Links links = dns_sd::links_to(listen_hostname()); !links.empty())
      publisher.emplace(queues_, std::move(links), options_.port);
    const Hotplug hotplug(queues_, options_.auto_add);
    const legacy::LegacyPorts legacy_ports(
        queues_, {listen_hostname(), options_.lpd_port, options_.max_clients});
    const Alerts alerts(queues_);
    system_->run();
  }
  for (const auto& queue : queues_.all()) queue->close();
  dispatcher_->close();
  pappl::install_hooks(nullptr);
}

void Server::log(LogLevel level, std::string_view line) const {
  recent_log_.add(level, line);
  system_->log(level, line);
}

}  // namespace ribbon::server
