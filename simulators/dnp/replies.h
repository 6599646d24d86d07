#pragma once

#include "simulators/dnp/engine.h"

namespace ribbon::simulators::dnp {

/// The text that answers a query such as "INFO MEDIA". Nothing if the model or its firmware lacks
/// it.
std::optional<std::string> answer(std::string_view query, const Setup& setup, const Engine& engine);

}  // namespace ribbon::simulators::dnp
