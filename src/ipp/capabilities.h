#pragma once

#include "ipp/message.h"
#include "queue/queue.h"

namespace ribbon::ipp {

/// What a queue takes and what it does by default: media, formats, options and limits. Only the
/// owner is told `alert-url`, which can hold a secret.
void add_capabilities(Attributes& to, const queue::Queue& queue, const Status& status,
                      const queue::Limits& limits, bool to_owner);

/// With a type, it describes what is loaded or printed on.
Attributes media_col(const Medium& medium, bool borderless, const std::string& type = {});

// What IPP and DNS-SD both tell.

/// The CMD of an IEEE 1284 device ID: what clients can send, not what the printer speaks.
inline constexpr std::string_view command_set = "PWGRaster,URF,PDF,JPEG,PNG";
/// Nothing is certified, but Windows adds no printer that lacks `mopria-certified`.
inline constexpr const char* mopria_version = "1.3";
std::vector<std::string> apple_raster_keywords(const Model& model);
inline const char* kind_of(const Model& model) { return model.photo ? "photo" : "document"; }
/// Within the length that IPP allows.
std::string location_of(const queue::Settings& settings);

}  // namespace ribbon::ipp
