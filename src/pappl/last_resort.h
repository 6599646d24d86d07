#pragma once

#include <pappl/pappl.h>

#include "queue/queues.h"

// The way in when the hooks take no effect: PAPPL accepts and orders the jobs, and streams raster
// on the client's connection. Each job that it starts is handed to our queue and waited for.

namespace ribbon::server {

/// Registers the document filters and device schemes. Call it before any printer is created.
void register_streaming(pappl_system_t* system, queue::Queues& queues);

void add_streaming_callbacks(pappl_pr_driver_data_t& data);

}  // namespace ribbon::server
