#include "pappl/seam.h"

#include <dlfcn.h>
#include <fcntl.h>

#include <atomic>
#include <mutex>

#include "core/descriptor.h"

namespace ribbon::server {
namespace {

template <typename Function>
Function* pappl_original(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

auto* const original_run = pappl_original<void*(pappl_client_t*)>("_papplClientRun");
auto* const original_process_ipp = pappl_original<bool(pappl_client_t*)>("_papplClientProcessIPP");
auto* const original_respond = pappl_original<decltype(papplClientRespond)>("papplClientRespond");
auto* const original_set_max_clients =
    pappl_original<decltype(papplSystemSetMaxClients)>("papplSystemSetMaxClients");

std::mutex hooks_mutex;
std::shared_ptr<Hooks> installed_hooks;
thread_local Hooks* connection_hooks = nullptr;
std::atomic<bool> probe_was_called = false;

std::shared_ptr<Hooks> current_hooks() {
  const std::lock_guard lock(hooks_mutex);
  return installed_hooks;
}

/// Only PAPPL can free a client, and it must read no request on the way.
void hang_up(pappl_client_t* client) {
  const Descriptor nothing(open("/dev/null", O_RDWR | O_CLOEXEC));
  dup3(nothing.get(), httpGetFd(papplClientGetHTTP(client)), O_CLOEXEC);
}

}  // namespace

void install_hooks(std::shared_ptr<Hooks> hooks) {
  const std::lock_guard lock(hooks_mutex);
  installed_hooks = std::move(hooks);
}

bool hooks_take_effect() {
  return probe_was_called && original_run != nullptr && original_process_ipp != nullptr;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the names are PAPPL's.
extern "C" {

void* _papplClientRun(pappl_client_t* client) {
  if (!hooks_take_effect()) return original_run(client);
  const std::shared_ptr<Hooks> hooks = current_hooks();
  if (!hooks || !hooks->connection_opened(client)) {
    hang_up(client);
    return original_run(client);
  }
  connection_hooks = hooks.get();
  original_run(client);
  hooks->connection_closed();
  return nullptr;
}

bool _papplClientProcessIPP(pappl_client_t* client) {
  if (connection_hooks == nullptr) return original_process_ipp(client);
  return connection_hooks->ipp_request(client, original_process_ipp);
}

bool papplClientRespond(pappl_client_t* client, http_status_t code, const char* content_coding,
                        const char* type, time_t last_modified, size_t length) {
  if (connection_hooks != nullptr && code == HTTP_STATUS_OK &&
      papplClientGetResponse(client) != nullptr) {
    connection_hooks->ipp_reply(client);
    length = ippLength(papplClientGetResponse(client));
  }
  // libcups would set a session cookie that came with the request again, without its attributes.
  if (code != HTTP_STATUS_CONTINUE) httpClearCookie(papplClientGetHTTP(client));
  return original_respond(client, code, content_coding, type, last_modified, length);
}

/// PAPPL advertises nothing here, yet would keep an Avahi client, use it from two threads without a
/// lock, and log an error of its own when Avahi is absent. Null is how it learns of that absence.
void* _papplDNSSDInit(pappl_system_t* /*system*/) { return nullptr; }

/// The probe: papplSystemCreate() calls this, and so shows whether PAPPL's calls come here.
void papplSystemSetMaxClients(pappl_system_t* system, int max_clients) {
  if (max_clients == 0) probe_was_called = true;
  original_set_max_clients(system, max_clients);
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier)

}  // namespace ribbon::server
