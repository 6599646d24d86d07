#pragma once

#include "cli/arguments.h"
#include "transport/discovery.h"

// What is attached to this machine, and which queue serves it. Each throws Error with one line.

namespace ribbon::cli {

/// With `-o network=true`, it also searches the network.
void list_devices(const Arguments& arguments);
/// Adds a queue for each known USB printer that has none, even one whose queue was deleted.
void add_attached_printers(const Arguments& arguments);

struct QueueSummary {
  std::string name;
  std::string device_uri;
  std::string message;
  bool offline = false;
};

std::vector<QueueSummary> ask_for_queues(const Arguments& arguments);
/// The attached printers that we have a driver for and no queue.
std::vector<transport::FoundDevice> printers_without_queue(const std::vector<QueueSummary>& queues);
/// Prints the devices, and under each, indented, what is known of it.
std::vector<transport::FoundDevice> show_devices(const Arguments& arguments, bool with_device_ids);

}  // namespace ribbon::cli
