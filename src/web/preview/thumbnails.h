#pragma once

#include "web/request.h"

namespace ribbon::web {

bool may_show_thumbnail(const queue::Job& job, const queue::Snapshot& queue);
Reply job_thumbnail(Request& request);

}  // namespace ribbon::web
