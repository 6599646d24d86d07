#pragma once

#include <pappl/pappl.h>

#include <memory>

namespace ribbon::server {

/// Work-around, for PAPPL 1.3 and 1.4: they have no public way to see a connection, a request or a
/// reply first. This program defines a few of PAPPL's own functions, which the dynamic linker then
/// prefers, and calls the originals from them. All calls come on the client's thread.
class Hooks {
 public:
  using Proceed = bool (*)(pappl_client_t*);

  virtual ~Hooks() = default;
  /// False turns the client away. Otherwise connection_closed() follows.
  virtual bool connection_opened(pappl_client_t* client) noexcept = 0;
  virtual void connection_closed() noexcept = 0;
  /// `proceed` has PAPPL check the request, answer it and send the reply. False closes the
  /// connection.
  virtual bool ipp_request(pappl_client_t* client, Proceed proceed) noexcept = 0;
  /// The last chance to change an IPP reply.
  virtual void ipp_reply(pappl_client_t* client) noexcept = 0;
};

/// With null, new clients are turned away.
void install_hooks(std::shared_ptr<Hooks> hooks);

/// False with a PAPPL that is linked statically or with -Bsymbolic, or has renamed the functions.
/// Ask after papplSystemCreate().
bool hooks_take_effect();

}  // namespace ribbon::server
