#pragma once

#include "core/driver.h"

namespace ribbon::print {

/// Every driver of every family.
const Drivers& drivers();

/// Throws OptionError for an unknown name.
const Driver& find_driver(std::string_view name);

/// The model, without what the printer's firmware lacks.
Model offered_model(const Model& model, const Status& status);

/// "Canon SELPHY CP760"
std::string make_and_model(const Model& model);
/// That, marked if the model is experimental.
std::string listed_name(const Model& model);

}  // namespace ribbon::print
