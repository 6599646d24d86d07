#pragma once

#include <map>
#include <mutex>
#include <thread>

#include "queue/queue.h"

namespace ribbon::queue {

class Workers;

/// Hears of each queue that comes or goes. Calls come one at a time, and must not add or remove.
class QueueObserver {
 public:
  virtual ~QueueObserver() = default;
  virtual void queue_added(const std::shared_ptr<Queue>& queue) = 0;
  virtual void queue_removed(const std::shared_ptr<Queue>& queue) = 0;
};

/// All queues of one state directory, each running. Any thread may use it.
class Queues {
 public:
  /// Loads the stored queues and starts them. Throws Error if another server has the directory.
  Queues(const std::filesystem::path& state_directory, const Limits& limits, const Log& log,
         bool wire_trace);
  ~Queues();

  /// Tells the observer of the queues that there are, and from now on of each change, until
  /// forget().
  void observe(QueueObserver& observer);
  void forget(QueueObserver& observer);

  /// Throws OptionError, or Refusal if the name is taken. For a pool, `driver_name` may be empty.
  std::shared_ptr<Queue> add(const std::string& name, std::string_view driver_name,
                             const std::string& device_uri, const Options& settings = {});
  /// The driver that a pool has unless it is given one: its first member's. Throws OptionError.
  [[nodiscard]] const Driver& pool_driver(const std::string& pool_uri) const;
  /// Deletes the queue with its jobs, after the sheet in progress. Refuses a pool's member, and a
  /// printer that a pool still waits for.
  void remove(int id);
  /// Changes a queue's settings, and its device if one is given: all, or with an OptionError none.
  void modify(Queue& queue, const Options& changes, const std::optional<std::string>& device_uri);
  /// The printer at `from` has been plugged in at `to`. Its queues and its job carry on there.
  void follow(const std::string& from, const std::string& to);
  /// Stops every queue after its sheet in progress. Their jobs stay on the disk.
  void stop();

  /// In the order of their creation.
  [[nodiscard]] std::vector<std::shared_ptr<Queue>> all() const;
  /// By ID, or by name or slug in either case. Null if there is none.
  [[nodiscard]] std::shared_ptr<Queue> find(int id) const;
  [[nodiscard]] std::shared_ptr<Queue> find(std::string_view name) const;
  /// The owner's choice, or else the oldest. Null if there is no queue.
  [[nodiscard]] std::shared_ptr<Queue> default_queue() const;
  void set_default(const Queue& queue);

  [[nodiscard]] storage::Spool& spool() { return spool_; }
  [[nodiscard]] const EventLog& events() const { return events_; }
  [[nodiscard]] const Context& context() const { return context_; }

 private:
  void load(int id);
  /// Those that the pool names and can use. The others are logged.
  [[nodiscard]] Members stored_members(const Queue& pool) const;
  void move_queue(Queue& queue, const std::shared_ptr<print::Printer>& printer);
  void change_members(Queue& pool, const std::string& pool_uri, const Members& members);
  void restart_pool(Queue& pool, const Members& members);
  /// Throws OptionError or Refusal if a pool cannot have its member move to this printer.
  void check_move(const Queue& member, const print::Printer& printer) const;
  [[nodiscard]] Members queues_with_printers() const;
  /// As a member, or as a former one.
  [[nodiscard]] std::vector<std::shared_ptr<Queue>> pools_with(const Queue& member) const;
  /// Logs what the task throws.
  void for_each_queue(void (Queue::*task)()) const;
  void start_missing_threads();
  /// Throws OptionError unless they all exist, and can be in one pool with this driver.
  [[nodiscard]] Members members_for(const std::string& pool_uri, const Driver* driver) const;
  /// The other queues of forms that print on the same device.
  [[nodiscard]] std::vector<std::shared_ptr<Queue>> sharing_paper_with(const Queue& queue) const;
  void share_loaded_form(const Queue& queue);
  void adopt_loaded_form(Queue& queue);
  void check_raw_port(const Options& settings, int queue_id) const;
  void start(const std::shared_ptr<Queue>& queue);
  void start_workers(Queue& queue);
  /// The one that other queues already use for this device, or a new one. Null for a pool.
  std::shared_ptr<print::Printer> printer_for(const Driver& driver, const std::string& uri) const;
  [[nodiscard]] std::filesystem::path directory_of(int id) const;
  [[nodiscard]] storage::StoredFile default_file() const;

  const Descriptor lock_;
  storage::Spool spool_;
  EventLog events_;
  const Context context_;
  const bool wire_trace_;

  std::mutex changing_;  ///< Held throughout an addition or a removal, and guards the next three.
  std::vector<QueueObserver*> observers_;
  std::map<int, std::unique_ptr<Workers>> workers_;
  int highest_id_ = 0;

  mutable std::mutex mutex_;
  std::map<int, std::shared_ptr<Queue>> queues_;
  std::string default_uuid_;

  std::jthread timer_thread_;
  std::jthread saving_thread_;  ///< Apart from the timers, which a slow disk must not hold up.
};

}  // namespace ribbon::queue
