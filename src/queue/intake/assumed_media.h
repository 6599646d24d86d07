#pragma once

#include "queue/jobs/job_table.h"
#include "queue/settings.h"

// A photo that names no size is printed on what is loaded, even if it comes before the printer has
// said what that is. Until then it has the model's usual size.
namespace ribbon::queue {

/// Whether nothing but the model's usual size stands behind the size that this request gets.
bool must_assume_media(const JobRequest& request, const Settings& settings, const Status& status);

/// Gives each waiting job whose size was assumed the loaded one, once `status` shows it.
void replace_assumed_media(JobTable& jobs, const Settings& settings, const Status& status);

}  // namespace ribbon::queue
