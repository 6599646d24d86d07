#include "queue/printing/worker.h"

namespace ribbon::queue {

Worker::Worker(std::shared_ptr<Queue> queue, const Context& context)
    : queue_(std::move(queue)), preparations_(*queue_, context.state_directory) {
  for (int lane = 0; lane < queue_->lane_count(); ++lane)
    stations_.emplace_back(*queue_, lane, preparations_);
  queue_->start_lanes();
  start();
}

Worker::~Worker() { queue_->stop_lanes(StopCause::shutdown); }

void Worker::start() {
  for (Station& station : stations_) station.start();
}

}  // namespace ribbon::queue
