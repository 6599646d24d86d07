#include "pappl/seam.h"

#include <avahi-common/thread-watch.h>
#include <dlfcn.h>

#include <atomic>
#include <cstdio>
#include <cstring>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "access/own_names.h"

namespace ribbon::pappl {
namespace {

/// libcups's own calls come here too, as do those of any IPP client in this process. Only the
/// connections that were accepted are the server's.
struct Registry {
  std::mutex indexing;
  std::mutex mutex;  ///< Guards the rest.
  std::shared_ptr<ServerHooks> hooks;
  std::map<http_t*, std::unique_ptr<ConnectionHooks>> connections;
};

/// Never destroyed, since PAPPL's threads cannot be waited for.
Registry& registry() {
  static auto* const all = new Registry;
  return *all;
}

std::atomic<bool> host_name_was_asked = false;

/// What this thread serves, from its first request on.
thread_local http_t* served_connection = nullptr;
thread_local ConnectionHooks* served_hooks = nullptr;
thread_local bool ipp_reply_is_due = false;
/// While it reads a request's headers, how many more bytes they may have.
thread_local std::optional<std::size_t> room_for_headers;
constexpr std::size_t most_header_bytes = 128 << 10;

std::shared_ptr<ServerHooks> server_hooks() {
  const std::lock_guard lock(registry().mutex);
  return registry().hooks;
}

ConnectionHooks* hooks_of(http_t* connection) {
  const std::lock_guard lock(registry().mutex);
  const auto found = registry().connections.find(connection);
  return found != registry().connections.end() ? found->second.get() : nullptr;
}

bool was_accepted(http_t* connection) {
  const std::lock_guard lock(registry().mutex);
  return registry().connections.contains(connection);
}

template <typename Function>
Function* next_definition(Function* /*ours*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

/// No exception may pass through PAPPL. Short of memory, the request is refused.
template <typename Step>
bool succeeds(const Step& step) noexcept {
  try {
    return step();
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace

void install_hooks(std::shared_ptr<ServerHooks> hooks) {
  const std::lock_guard lock(registry().mutex);
  registry().hooks = std::move(hooks);
}

ConnectionHooks* current_connection() { return served_hooks; }

bool seam_holds() { return host_name_was_asked; }

}  // namespace ribbon::pappl

using namespace ribbon::pappl;

extern "C" {

http_t* httpAcceptConnection(int fd, int blocking) {
  static auto* const original = next_definition(httpAcceptConnection, __func__);
  http_t* http = original(fd, blocking);
  const bool accepted = http != nullptr && succeeds([&] {
                          const auto hooks = server_hooks();
                          if (!hooks) return false;
                          auto connection = hooks->accept(http);
                          const std::lock_guard lock(registry().mutex);
                          registry().connections[http] = std::move(connection);
                          return true;
                        });
  if (!accepted) httpClose(http);
  return accepted ? http : nullptr;
}

void httpClose(http_t* http) {
  static auto* const original = next_definition(httpClose, __func__);
  std::unique_lock lock(registry().mutex);
  const auto ended = registry().connections.extract(http);
  lock.unlock();
  if (http == served_connection) {
    served_connection = nullptr;
    served_hooks = nullptr;
  }
  original(http);
}

int httpEncryption(http_t* http, http_encryption_t encryption) {
  static auto* const original = next_definition(httpEncryption, __func__);
  if (const auto hooks = server_hooks(); hooks && was_accepted(http)) {
    // Without a Host, libcups asks DNS for the name of our address, to choose a key by it. With a
    // number there, it takes the one key that it was told of.
    httpSetField(http, HTTP_FIELD_HOST, "0");
    hooks->before_handshake();
  }
  return original(http, encryption);
}

http_state_t httpReadRequest(http_t* http, char* resource, size_t size) {
  static auto* const original = next_definition(httpReadRequest, __func__);
  served_connection = http;
  served_hooks = hooks_of(http);
  ipp_reply_is_due = false;
  if (served_hooks != nullptr && !served_hooks->before_request()) return HTTP_STATE_ERROR;
  const http_state_t state = original(http, resource, size);
  if (state != HTTP_STATE_GET || served_hooks == nullptr) return state;
  const bool went_well =
      succeeds([&] { return served_hooks->after_get_line({resource, size}), true; });
  return went_well ? state : HTTP_STATE_ERROR;
}

http_status_t httpUpdate(http_t* http) {
  static auto* const original = next_definition(httpUpdate, __func__);
  if (http == served_connection) room_for_headers = most_header_bytes;
  const http_status_t status = original(http);
  room_for_headers.reset();
  if (status != HTTP_STATUS_OK || http != served_connection || served_hooks == nullptr)
    return status;
  return succeeds([] { return served_hooks->after_headers(), true; }) ? status : HTTP_STATUS_ERROR;
}

/// libcups joins the values of a header that is repeated, however often. It reads each line here.
char* httpGets(char* line, int size, http_t* http) {
  static auto* const original = next_definition(httpGets, __func__);
  char* const read = original(line, size, http);
  if (read == nullptr || !room_for_headers) return read;
  const std::size_t length = std::strlen(read) + 1;
  if (length > *room_for_headers) return nullptr;
  *room_for_headers -= length;
  return read;
}

ipp_state_t ippRead(http_t* http, ipp_t* ipp) {
  static auto* const original = next_definition(ippRead, __func__);
  if (http != served_connection || served_hooks == nullptr) return original(http, ipp);
  ipp_reply_is_due = succeeds([&] { return served_hooks->read_ipp_request(ipp); });
  return ipp_reply_is_due ? IPP_STATE_DATA : IPP_STATE_ERROR;
}

size_t ippLength(ipp_t* ipp) {
  static auto* const original = next_definition(ippLength, __func__);
  if (std::exchange(ipp_reply_is_due, false) &&
      !succeeds([&] { return served_hooks->before_ipp_reply(ipp), true; })) {
    ippSetStatusCode(ipp, IPP_STATUS_ERROR_INTERNAL);
  }
  return original(ipp);
}

/// libcups would ask DNS for this machine's name. papplSystemCreate() calls this, and so shows that
/// the seam holds.
const char* httpGetHostname(http_t* http, char* name, int size) {
  static auto* const original = next_definition(httpGetHostname, __func__);
  if (http != nullptr || name == nullptr || size < 1) return original(http, name, size);
  host_name_was_asked = true;
  std::snprintf(name, size, "%s.local", ribbon::access::short_host_name().c_str());
  return name;
}

/// PAPPL looks for a printer under a read lock, but this call stores the index in the array and
/// reads it back. Two requests at once could each miss their printer.
void* cupsArrayIndex(cups_array_t* array, int index) {
  static auto* const original = next_definition(cupsArrayIndex, __func__);
  const std::lock_guard lock(registry().indexing);
  return original(array, index);
}

/// PAPPL advertises nothing here, yet would keep an Avahi client, use it from two threads without a
/// lock, and move the TLS key whenever Avahi starts. Nothing else uses this kind of loop.
AvahiThreadedPoll* avahi_threaded_poll_new() { return nullptr; }

}  // extern "C"
