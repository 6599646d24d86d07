#pragma once

#include "cli/arguments.h"

// The sub-commands about what is attached to this machine. Each throws Error with one line.

namespace ribbon::cli {

/// With `-o network=true`, it also searches the network.
void list_devices(const Arguments& arguments);
/// Adds a queue for each known USB printer that has none, even one whose queue was deleted.
void add_attached_printers(const Arguments& arguments);
/// Says what is attached and what stands in the way of printing. Fails if anything does.
void doctor(const Arguments& arguments);

}  // namespace ribbon::cli
