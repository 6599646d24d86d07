#pragma once

#include "queue/printing/station.h"

namespace ribbon::queue {

/// Runs one queue, with a station for each of its printers.
class Worker {
 public:
  Worker(std::shared_ptr<Queue> queue, const Context& context);
  /// Waits for the sheets in progress, but not for a silent printer.
  ~Worker();

  /// Starts the stations for which there has been no thread so far.
  void start();

 private:
  const std::shared_ptr<Queue> queue_;
  Preparations preparations_;
  std::list<Station> stations_;
};

}  // namespace ribbon::queue
