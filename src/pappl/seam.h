#pragma once

#include <cups/ipp.h>

#include <memory>
#include <span>

// Work-around, for PAPPL 1.3 and 1.4: they have no public way to see a connection, a request or a
// reply first. But however PAPPL was linked, it calls libcups through the dynamic linker, which
// prefers a function that this program defines. seam.cpp defines a few, and passes each call on.

namespace ribbon::pappl {

/// Follows one client's connection. After it is made, all calls come on that client's thread.
class ConnectionHooks {
 public:
  /// The connection has been closed.
  virtual ~ConnectionHooks() = default;

  /// False ends the connection in place of reading another request.
  virtual bool before_request() = 0;
  /// The first line of a GET has been read. `target` is a C string, and may be changed.
  virtual void after_get_line(std::span<char> target) = 0;
  /// PAPPL looks at the headers next.
  virtual void after_headers() = 0;
  /// Reads an IPP request in place of libcups, before PAPPL looks at it. False refuses it.
  virtual bool read_ipp_request(ipp_t* request) = 0;
  /// The last chance to change the reply.
  virtual void before_ipp_reply(ipp_t* response) = 0;
};

class ServerHooks {
 public:
  virtual ~ServerHooks() = default;

  /// On PAPPL's main thread. Null leaves the connection to PAPPL.
  virtual std::unique_ptr<ConnectionHooks> accept(http_t* connection) = 0;
  virtual void before_handshake() = 0;
};

/// With null, new clients are turned away.
void install_hooks(std::shared_ptr<ServerHooks> hooks);

/// The hooks of the connection that this thread serves, or null.
ConnectionHooks* current_connection();

/// Whether PAPPL's calls come here. Ask after papplSystemCreate().
bool seam_holds();

}  // namespace ribbon::pappl
