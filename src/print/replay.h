#pragma once

#include "core/driver.h"

namespace ribbon::print {

/// Draws a job's bytes through the driver's simulator, a sheet at a time. Throws DocumentError for
/// the first breach of the protocol, or if nothing comes out. `settings` are those of a sim:// URI.
void replay(const Driver& driver, ByteView job, const Options& settings,
            const std::function<void(const Image& sheet)>& on_sheet);

}  // namespace ribbon::print
