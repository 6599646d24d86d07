#include <fmt/format.h>

#include "cli/commands.h"
#include "server/server.h"

namespace ribbon::cli {
namespace {

void add_demo_printers(queue::Queues& queues) {
  constexpr std::pair<const char*, const char*> printers[] = {
      {"selphy", "canon_selphy-cp1300"},
      {"d80", "mitsubishi_cp-d80dw"},
      {"compuprint", "compuprint_3046-escpk"},
  };
  for (const auto& [name, driver] : printers) {
    if (!queues.find(name)) queues.add(name, driver, fmt::format("sim://{}?speed=10", name));
  }
}

}  // namespace

void serve(const Arguments& arguments) {
  server::Server server{server::ServerOptions(arguments.options)};
  if (server.options().demo) add_demo_printers(server.queues());
  server.run();
}

}  // namespace ribbon::cli
