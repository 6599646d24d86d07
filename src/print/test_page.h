#pragma once

#include <stop_token>

#include "imaging/sheet.h"

namespace ribbon::print {

/// The sample picture, placed and corrected as any photo would be.
imaging::Sheet test_page(const Canvas& canvas, const Ticket& ticket, const std::stop_token& stop);

}  // namespace ribbon::print
