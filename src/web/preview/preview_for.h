#pragma once

#include "web/preview/preview.h"
#include "web/request.h"

namespace ribbon::web {

/// Makes a preview on the site's PreviewRunner. Throws WebError if that takes too long.
Preview preview_for(const Request& request, const std::vector<print::Source>& sources,
                    const Options& options, PreviewRequest wanted);

}  // namespace ribbon::web
