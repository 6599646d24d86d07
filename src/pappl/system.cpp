#include "pappl/system.h"

#include <fmt/format.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include "core/descriptor.h"
#include "core/error.h"
#include "core/plain_text.h"
#include "pappl/dispatcher.h"
#include "pappl/stop_signal.h"

namespace ribbon::pappl {
namespace {

pappl_loglevel_t pappl_log_level(const std::string& name) {
  static const std::map<std::string, pappl_loglevel_t> levels{{"debug", PAPPL_LOGLEVEL_DEBUG},
                                                              {"info", PAPPL_LOGLEVEL_INFO},
                                                              {"warn", PAPPL_LOGLEVEL_WARN},
                                                              {"error", PAPPL_LOGLEVEL_ERROR},
                                                              {"fatal", PAPPL_LOGLEVEL_FATAL}};
  return levels.at(name);
}

/// Tells a leak check that it is still in use.
[[gnu::used]] pappl_system_t* the_system = nullptr;

/// False if something listens there already, or the machine has no IPv6.
bool ipv6_port_is_free(const in6_addr& address, int port) {
  const Descriptor probe(socket(AF_INET6, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const int yes = 1;
  setsockopt(probe.get(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  setsockopt(probe.get(), IPPROTO_IPV6, IPV6_V6ONLY, &yes, sizeof yes);
  const sockaddr_in6 wanted{.sin6_family = AF_INET6,
                            .sin6_port = htons(static_cast<std::uint16_t>(port)),
                            .sin6_addr = address};
  return bind(probe.get(), reinterpret_cast<const sockaddr*>(&wanted), sizeof wanted) == 0;
}

}  // namespace

System::System(int port, const std::filesystem::path& spool, const std::string& log_file,
               const std::string& log_level) {
  StopSignal::reserve();
  // PAPPL's own pages stay off: with 1.3 anyone on the network could change anything there. It
  // starts quiet, or it would complain of the Avahi client that the seam denies it.
  system_ = the_system =
      papplSystemCreate(PAPPL_SOPTIONS_MULTI_QUEUE, "Ribbon Printer App", port, nullptr,
                        spool.c_str(), log_file.c_str(), PAPPL_LOGLEVEL_FATAL, nullptr, false);
  if (system_ == nullptr) throw Error("PAPPL cannot start.");
  papplSystemSetLogLevel(system_, pappl_log_level(log_level));
  papplSystemSetDNSSDName(system_, nullptr);
  // Work-around, for PAPPL 1.3: it hangs trying to rotate a standard error that is a large file.
  if (log_file == "-") papplSystemSetMaxLogSize(system_, 0);
  // Work-around, for PAPPL 1.3 and 1.4: they crash on a page without a footer.
  papplSystemSetFooterHTML(system_, "ribbon-printer-app " RIBBON_VERSION);
  pappl_version_t version{"ribbon-printer-app", "", RIBBON_VERSION, {}};
  papplSystemSetVersions(system_, 1, &version);
  // Connections turns clients away sooner, and tells them why.
  papplSystemSetMaxClients(system_, 8192);
}

void System::log(LogLevel level, std::string_view line) const {
  constexpr pappl_loglevel_t levels[] = {PAPPL_LOGLEVEL_DEBUG, PAPPL_LOGLEVEL_INFO,
                                         PAPPL_LOGLEVEL_WARN, PAPPL_LOGLEVEL_WARN,
                                         PAPPL_LOGLEVEL_ERROR};
  // Work-around, for PAPPL 1.3 and 1.4: they put a backslash before each quote in an argument. So
  // the text is the format, with each per cent sign doubled, and the argument is never used.
  std::string format;
  for (const char c : plain_text(line, 900)) format.append(c == '%' ? 2 : 1, c);
  papplLog(system_, levels[static_cast<int>(level)], format.c_str(), "");
}

void System::listen(const std::string& host) const {
  const int port = papplSystemGetHostPort(system_);
  if (!papplSystemAddListeners(system_, host.empty() ? nullptr : host.c_str())) {
    throw Error(fmt::format("Cannot listen on {}port {}: {}. Choose another with -o server-port=N.",
                            host.empty() ? "" : host + ", ", port, cupsLastErrorString()));
  }
  // Work-around, for PAPPL before 1.4.11: given a port, it stops after IPv4.
  if (host.empty() && ipv6_port_is_free(in6addr_any, port))
    papplSystemAddListeners(system_, "[::]");
  if (host == "localhost" && ipv6_port_is_free(in6addr_loopback, port))
    papplSystemAddListeners(system_, "[::1]");
}

bool System::listen_locally(const std::filesystem::path& socket) const {
  // PAPPL leaves it open to every user.
  return papplSystemAddListeners(system_, socket.c_str()) && chmod(socket.c_str(), 0660) == 0;
}

void System::serve(const std::string& path, const char* type, http::Handler handler) const {
  const auto call = [](pappl_client_t* client, void* data) noexcept {
    try {
      return reinterpret_cast<http::Handler>(data)(Dispatcher::http_request(client));
    } catch (const std::exception&) {
      return false;
    }
  };
  papplSystemAddResourceCallback(system_, path.c_str(), type, call,
                                 reinterpret_cast<void*>(handler));
}

void System::run() const {
  const StopSignal stop(system_);
  papplSystemRun(system_);
}

}  // namespace ribbon::pappl
