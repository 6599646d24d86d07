#pragma once

#include <string>

namespace ribbon::web {

/// A PDF of 4x6 inches with the code in large letters and `url` as a QR code. Every family prints
/// PDF, and so needs no sheet of its own. Both texts must be ASCII, without brackets or
/// backslashes.
std::string claim_sheet(const std::string& code, const std::string& url);

}  // namespace ribbon::web
