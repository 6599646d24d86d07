#pragma once

#include "web/request.h"

namespace ribbon::web {

/// Makes a photo printer's print form offer the frames, the caption and the true sizes that the
/// caller may have. `fields` are from form_fields(), and `layout` names those that are shown.
void offer_artwork(const Request& request, Json& fields, Json& layout);

}  // namespace ribbon::web
