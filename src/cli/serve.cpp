#include <fmt/format.h>

#include "cli/commands.h"
#include "print/catalogue.h"
#include "server/server.h"

namespace ribbon::cli {
namespace {

void add_demo_printers(queue::Queues& queues) {
  for (const auto& driver : print::drivers()) {
    const std::string& name = driver->model().demo_queue;
    if (name.empty() || queues.find(name)) continue;
    queues.add(name, driver->model().driver_name, fmt::format("sim://{}?speed=10", name));
  }
}

}  // namespace

void serve(const Arguments& arguments) {
  server::Server server{server::ServerOptions(arguments.options)};
  if (server.options().demo) add_demo_printers(server.queues());
  server.run();
}

}  // namespace ribbon::cli
