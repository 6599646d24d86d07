#include "transport/open.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "core/error.h"
#include "transport/ports.h"
#include "transport/usb_address.h"

namespace ribbon::transport {
namespace {

struct Scheme {
  std::string_view name;
  Port (*understand)(const Uri&);
  bool status_lines = false;
};

constexpr std::array<Scheme, 5> scheme_table{{
    {usb_scheme, usb_port, true},
    {"serial", serial_port},
    {"parallel", parallel_port, true},
    {"socket", socket_port},
    {"file", file_port},
}};

Port understand(std::string_view text) {
  const Uri uri(text);
  for (const Scheme& scheme : scheme_table) {
    if (scheme.name != uri.scheme()) continue;
    if (uri.ignores_status() && !scheme.status_lines)
      uri.refuse("this port has no status to ignore");
    return scheme.understand(uri);
  }
  uri.refuse(fmt::format("its scheme must be one of {}; \"devices\" lists what is attached",
                         fmt::join(schemes(), ", ")));
}

}  // namespace

PortKind check_uri(std::string_view uri) { return understand(uri).kind; }

std::unique_ptr<Transport> open(std::string_view uri, const std::stop_token& stop,
                                const Waiting& waiting) {
  try {
    const Port port = understand(uri);
    return port.open ? port.open(stop) : port.open_slowly(stop, waiting);
  } catch (const OptionError& error) {
    // A queue whose stored URI is wrong must keep its jobs, as for any device that will not open.
    throw TransportError(error.what());
  }
}

std::span<const std::string_view> schemes() {
  static constexpr auto all = [] {
    std::array<std::string_view, scheme_table.size()> names{};
    for (std::size_t i = 0; i < names.size(); ++i) names[i] = scheme_table[i].name;
    return names;
  }();
  return all;
}

}  // namespace ribbon::transport
