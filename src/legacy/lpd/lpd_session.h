#pragma once

#include "legacy/tcp/connection.h"
#include "legacy/tcp/session.h"
#include "queue/queues.h"

namespace ribbon::legacy {

/// A connection to the LPD port.
std::unique_ptr<Session> make_lpd_session(Connection& connection, queue::Queues& queues);

}  // namespace ribbon::legacy
