#pragma once

#include <pappl/pappl.h>

#include "queue/queues.h"

// The way in when the seam does not hold: PAPPL accepts and orders the jobs, and streams raster
// on the client's connection. Each job that it starts is handed to our queue and waited for.

namespace ribbon::pappl {

/// Registers the document filters and device schemes. Call it before any printer is created.
void register_last_resort(pappl_system_t* system, queue::Queues& queues);

void add_last_resort_callbacks(pappl_pr_driver_data_t& data);

}  // namespace ribbon::pappl
