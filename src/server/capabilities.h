#pragma once

#include "queue/queue.h"
#include "server/ipp_message.h"

namespace ribbon::server {

/// What a queue takes and what it does by default: media, formats, options and limits.
void add_capabilities(Attributes& to, const queue::Queue& queue, const Status& status,
                      const queue::Limits& limits);

}  // namespace ribbon::server
