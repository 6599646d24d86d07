#pragma once

#include "core/driver.h"

namespace ribbon::print {

/// Every driver of every family.
const Drivers& drivers();

/// Throws OptionError for an unknown name.
const Driver& find_driver(std::string_view name);

/// The driver for the make and model in an IEEE 1284 device ID, or null.
const Driver* match_device_id(std::string_view device_id);

/// "Canon SELPHY CP760"
std::string make_and_model(const Model& model);
/// That, marked if the model is experimental.
std::string listed_name(const Model& model);

}  // namespace ribbon::print
