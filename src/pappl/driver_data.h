#pragma once

#include <pappl/pappl.h>

#include <span>

#include "core/model.h"

namespace ribbon::pappl {

/// The catalogue, as PAPPL lists it.
std::span<pappl_pr_driver_t> driver_list();

/// Describes a model to PAPPL, which keeps pointers into it.
void fill_driver_data(const Model& model, pappl_pr_driver_data_t& data);

}  // namespace ribbon::pappl
