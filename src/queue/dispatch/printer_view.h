#pragma once

#include <memory>
#include <mutex>

#include "print/printer.h"

namespace ribbon::queue {

/// What a queue with a printer shows of itself to whoever prints there: its own slot, and pools.
struct PrinterView {
  int queue_id = 0;
  std::string name;
  std::shared_ptr<print::Printer> printer;
  bool paused = false;
  Options settings;
};

/// The latest of a queue's views. Any thread may use it, whatever lock it holds.
class PublishedView {
 public:
  [[nodiscard]] std::shared_ptr<const PrinterView> get() const {
    const std::lock_guard lock(mutex_);
    return view_;
  }

  void set(PrinterView view) {
    auto next = std::make_shared<const PrinterView>(std::move(view));
    const std::lock_guard lock(mutex_);
    view_.swap(next);
  }

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const PrinterView> view_;
};

using PublishedViews = std::vector<std::shared_ptr<const PublishedView>>;

}  // namespace ribbon::queue
