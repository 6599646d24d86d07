#pragma once

#include <stop_token>

#include "core/page.h"
#include "core/ticket.h"

namespace ribbon::print {

/// The sample picture, placed and corrected as any photo would be.
Image test_page(const Canvas& canvas, const Ticket& ticket, const std::stop_token& stop);

}  // namespace ribbon::print
