#pragma once

#include "core/model.h"

namespace ribbon::ipp {

/// The names that clients show for a model's options and their values: a message catalogue as in
/// PWG 5100.13.
std::string strings_of(const Model& model);

/// The path of a model's catalogue.
std::string strings_path(const Model& model);

}  // namespace ribbon::ipp
