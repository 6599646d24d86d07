#pragma once

#include <optional>
#include <stop_token>
#include <string>

namespace ribbon::document {

/// Why no HEIC file can be decoded on this computer, and what to install. It runs the decoder.
[[nodiscard]] std::optional<std::string> heic_decoder_fault(const std::stop_token& stop);

}  // namespace ribbon::document
