#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "core/transport.h"

namespace ribbon::transport {

/// Passes everything on to `inner` and describes it to `log`. Commands and replies are spelled out,
/// pictures and documents are only counted, and so are polls that got the same answer as before.
std::unique_ptr<Transport> traced(std::unique_ptr<Transport> inner,
                                  std::function<void(std::string_view line)> log);

}  // namespace ribbon::transport
