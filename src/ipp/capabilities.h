#pragma once

#include "ipp/message.h"
#include "queue/queue.h"

namespace ribbon::ipp {

/// What a queue takes and what it does by default: media, formats, options and limits.
void add_capabilities(Attributes& to, const queue::Queue& queue, const Status& status,
                      const queue::Limits& limits);

// What IPP and DNS-SD both tell.

/// The CMD of an IEEE 1284 device ID: what clients can send, not what the printer speaks.
inline constexpr std::string_view command_set = "PWGRaster,URF,PDF,JPEG,PNG";
std::vector<std::string> apple_raster_keywords(const Model& model);
inline const char* kind_of(const Model& model) { return model.photo ? "photo" : "document"; }
/// Within the length that IPP allows.
std::string location_of(const queue::Settings& settings);

}  // namespace ribbon::ipp
