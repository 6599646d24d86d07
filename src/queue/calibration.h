#pragma once

#include <algorithm>
#include <set>

#include "print/option_specs.h"

namespace ribbon::queue {

/// Whether an option makes up for one printer's own ways, as a photo driver's options all do.
inline bool is_calibration(std::string_view name, const Model& model) {
  constexpr std::string_view names[] = {"brightness", "contrast", "saturation", "color-profile",
                                        "overscan",   "offset-x", "offset-y",   "size-correction"};
  return std::count(std::begin(names), std::end(names), name) > 0 ||
         (model.photo && print::find_spec(model.options, name) != nullptr);
}

/// An earlier job's options without the calibration that it took from the queue, so that a reprint
/// takes today's. `chosen` is as in Job.
inline Options without_calibration(Options options, const std::set<std::string>& chosen,
                                   const Model& model) {
  std::erase_if(options, [&](const auto& option) {
    return is_calibration(option.first, model) && !chosen.contains(option.first);
  });
  return options;
}

}  // namespace ribbon::queue
