#pragma once

#include <pappl/pappl.h>

#include "core/model.h"

namespace ribbon::server {

/// Serves, for each model, the names that clients show for its options and their values: a message
/// catalogue as in PWG 5100.13. Call it before the system runs.
void serve_option_strings(pappl_system_t* system);

/// The path of a model's catalogue.
std::string strings_path(const Model& model);

}  // namespace ribbon::server
