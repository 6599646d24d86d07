#pragma once

#include "queue/context.h"
#include "queue/workers/printer_thread.h"

namespace ribbon::queue {

/// The threads of one queue, one for each of its printers.
class Workers {
 public:
  /// Destroying it waits for the sheets in progress, so stop the queue's dispatching first.
  Workers(std::vector<std::unique_ptr<WorkSource>> sources, const Context& context);

  /// Starts each thread that is not running yet, as far as the machine has threads to spare.
  void start();

 private:
  const std::vector<std::unique_ptr<WorkSource>> sources_;
  Preparations preparations_;
  std::list<PrinterThread> threads_;
};

}  // namespace ribbon::queue
