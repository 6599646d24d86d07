#pragma once

#include "core/ticket.h"
#include "document/document.h"

namespace ribbon::renderer {

/// The sample picture in the medium's shape, to be placed and corrected as any photo would be.
std::unique_ptr<document::Document> open_test_page(const Medium& medium);

}  // namespace ribbon::renderer
