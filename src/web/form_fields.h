#pragma once

#include "web/request.h"

namespace ribbon::web {

/// Options, described for the script that makes form fields of them.
Json form_fields(const Model& model, const std::vector<OptionSpec>& specs, const Options& values);

}  // namespace ribbon::web
