#pragma once

#include <pappl/pappl.h>

#include <shared_mutex>

#include "queue/queues.h"

namespace ribbon::pappl {

/// Keeps a PAPPL printer for each queue, which gives the queue its address, icons and attributes.
class Printers final : public queue::QueueObserver {
 public:
  /// Registers the drivers. Call it before the system runs.
  Printers(pappl_system_t* system, queue::Queues& queues);
  ~Printers() override;

  /// While this is held no PAPPL printer is freed. PAPPL would free one under a client's hands.
  [[nodiscard]] std::shared_lock<std::shared_mutex> hold() { return std::shared_lock(in_use_); }
  /// Null if the queue has just been deleted. Use it under hold().
  [[nodiscard]] pappl_printer_t* find(const queue::Queue& queue) const;
  /// Makes /ipp/print mean the default queue to PAPPL too.
  void follow_default();

  void queue_added(const std::shared_ptr<queue::Queue>& queue) override;
  void queue_removed(const std::shared_ptr<queue::Queue>& queue) override;

 private:
  static bool describe_driver(pappl_system_t* system, const char* driver_name,
                              const char* device_uri, const char* device_id,
                              pappl_pr_driver_data_t* data, ipp_t** attributes,
                              void* self) noexcept;
  // In the last resort it is PAPPL that creates and deletes printers, and the queues follow.
  static void printer_created(pappl_printer_t* printer, void* self) noexcept;
  static void printer_deleted(pappl_printer_t* printer, pappl_pr_driver_data_t* data) noexcept;
  void finish_removals();

  pappl_system_t* system_;
  queue::Queues& queues_;
  std::shared_mutex in_use_;
  std::mutex removals_mutex_;
  std::vector<std::jthread> removals_;
};

}  // namespace ribbon::pappl
