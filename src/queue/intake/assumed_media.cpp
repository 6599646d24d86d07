#include "queue/intake/assumed_media.h"

#include <algorithm>

namespace ribbon::queue {
namespace {

bool shows_media(const Status& status) {
  return status.loaded_media && !status.loaded_media->empty();
}

}  // namespace

bool must_assume_media(const JobRequest& request, const Settings& settings, const Status& status) {
  return settings.driver().model().photo && !request.options.contains("media") &&
         !settings.values().contains("media") && !settings.values().contains("media-ready") &&
         !shows_media(status);
}

void replace_assumed_media(JobTable& jobs, const Settings& settings, const Status& status) {
  if (!shows_media(status)) return;
  for (const auto& [id, job] : jobs.all()) {
    if (!job.media_assumed || job.is_finished()) continue;
    const bool is_loaded = std::ranges::count(*status.loaded_media, job.medium()) > 0;
    Options options = job.options;
    options["media"] = settings.default_media(status);
    if (is_loaded || job.sheets_done > 0 || !settings.can_print(options, status)) {
      jobs.settle_media(id, job.medium());
    } else if (job.state == JobState::pending || job.state == JobState::held) {
      jobs.settle_media(id, options["media"]);
    }
  }
}

}  // namespace ribbon::queue
