#pragma once

namespace ribbon::http {

/// The handler of this path also gets the GETs that lead to no printer, each with its own path.
inline constexpr const char* fallback_path = "/-/not-found";

}  // namespace ribbon::http
