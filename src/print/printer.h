#pragma once

#include <atomic>
#include <mutex>

#include "core/driver.h"
#include "print/port.h"
#include "simulators/common/simulated_printer.h"
#include "storage/note_file.h"
#include "transport/open.h"

namespace ribbon::print {

/// Hears of every sheet that comes out of a printer, whoever sent it.
class SheetListener {
 public:
  virtual ~SheetListener() = default;
  /// If they are `late`, their job's feed has not been told of them, and never will be.
  virtual void sheets_out(const Printer& printer, std::uint64_t job_key, int count, bool late) = 0;
};

/// One device and one driver's conversation with it, kept up across disconnections. Several queues
/// may share it.
class Printer : public std::enable_shared_from_this<Printer> {
 public:
  using Trace = std::function<void(std::string_view line)>;

  /// Touches no device. Throws OptionError for a URI that is bad or cannot carry this driver.
  Printer(const Driver& driver, std::string uri, const std::filesystem::path& state_directory,
          Trace trace = {}, std::shared_ptr<Port> port = std::make_shared<Port>());

  /// The state between jobs. A printer that cannot be reached is offline, with the cause.
  Status poll(const std::stop_token& abort);
  /// Waits until no other queue needs the port. Meanwhile `keep_waiting` gets the status, and can
  /// give up.
  std::optional<Port::Turn> take_turn(const std::function<bool(const Status&)>& keep_waiting,
                                      const std::stop_token& abort);
  /// Prints until the feed is empty or asks to stop, reconnecting as often as it takes.
  void print(const Port::Turn& turn, SheetFeed& feed, const std::stop_token& abort);
  /// If it is blocked and can be reached, keeps it from finishing a sheet later by itself.
  void withdraw(const Port::Turn& turn, const std::stop_token& abort);
  /// The keys of the jobs with a sheet that it may have finished unseen, or may yet finish.
  [[nodiscard]] std::vector<std::uint64_t> unconfirmed_jobs() const;
  /// Ends the driver's wait between two attempts.
  void request_retry() { retry_wanted_ = true; }
  /// From then until the driver has been told, or has had a job in which to ask.
  [[nodiscard]] bool retry_requested() const { return retry_wanted_; }
  /// Once for each listener, however often it is called.
  void listen(const std::shared_ptr<SheetListener>& listener);
  /// The same printer is now at `uri`, of the same scheme. The conversation carries on, and its
  /// crash note moves too. Call it before the new URI is stored.
  void relocate(std::string uri);

  [[nodiscard]] const Driver& driver() const { return driver_; }
  [[nodiscard]] std::string uri() const;
  [[nodiscard]] const std::shared_ptr<Port>& port() const { return port_; }
  /// Null for a real device.
  [[nodiscard]] const simulators::SimulatedPrinter* simulated() const { return simulated_.get(); }

 private:
  class WatchedFeed;

  void attempt(WatchedFeed& feed, const std::stop_token& abort);
  Status poll_device(const std::stop_token& abort);
  [[nodiscard]] std::shared_ptr<Printer> other_user() const;
  /// Returns false if it cannot do without the port yet.
  bool give_up_port(const std::stop_token& abort);
  Link connect(const std::stop_token& abort, const transport::Waiting& waiting = {});
  std::unique_ptr<Transport> open_transport(const std::stop_token& abort,
                                            const transport::Waiting& waiting);
  Status lose_connection(std::string_view cause);
  void tell_listeners(std::uint64_t job_key, int count, bool late);
  void note_unconfirmed();
  Status remember(Status status);
  [[nodiscard]] Status last_status() const;
  [[nodiscard]] Status port_status() const;

  const Driver& driver_;
  const Trace trace_;
  const std::shared_ptr<Port> port_;
  std::unique_ptr<simulators::SimulatedPrinter> simulated_;
  const std::filesystem::path state_directory_;
  /// Nothing for a simulator, whose paper does not outlast the server either.
  std::optional<storage::NoteFile> note_file_;
  std::atomic<bool> note_found_ = false;  ///< At a new URI, and not yet read.
  bool hold_open_ = true;
  std::atomic<bool> retry_wanted_ = false;

  // For whoever has the port's turn.
  std::unique_ptr<Conversation> conversation_;
  std::unique_ptr<Transport> transport_;

  mutable std::mutex mutex_;  ///< Guards the rest.
  std::string uri_;
  Status status_;
  std::vector<std::uint64_t> unconfirmed_;
  std::vector<std::weak_ptr<SheetListener>> listeners_;
};

/// True if the URI names an arbitrary file on this machine. Throws OptionError for a bad one.
bool names_a_file(std::string_view uri);

}  // namespace ribbon::print
