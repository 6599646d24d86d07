#include "queue/workers/workers.h"

namespace ribbon::queue {

Workers::Workers(std::vector<std::unique_ptr<WorkSource>> sources, const Context& context)
    : sources_(std::move(sources)),
      preparations_([this](int job_id) { return sources_.front()->mark_preparing(job_id); },
                    context.state_directory) {
  for (const auto& source : sources_) threads_.emplace_back(*source, preparations_, context.clock);
}

void Workers::start() {
  for (PrinterThread& thread : threads_) thread.start();
}

}  // namespace ribbon::queue
