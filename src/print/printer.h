#pragma once

#include <mutex>

#include "core/driver.h"
#include "simulators/common/simulated_printer.h"
#include "transport/open.h"

namespace ribbon::print {

/// One device and the conversation with it, kept up across disconnections. Several queues may
/// share it: they take turns, a job at a time.
class Printer {
 public:
  using Trace = std::function<void(std::string_view line)>;

  /// Touches no device. Throws OptionError for a URI that is bad or cannot carry this driver.
  Printer(const Driver& driver, std::string uri, const std::filesystem::path& state_directory,
          Trace trace = {});

  /// The state between jobs. A printer that cannot be reached is offline, with the cause.
  Status poll(const std::stop_token& abort);
  /// Prints until the feed is empty or asks to stop, reconnecting as often as it takes.
  void print(SheetFeed& feed, const std::stop_token& abort);
  /// The same printer is now at `uri`, of the same scheme. The conversation carries on.
  void relocate(std::string uri);

  [[nodiscard]] const Driver& driver() const { return driver_; }
  [[nodiscard]] std::string uri() const;
  /// Null for a real device.
  [[nodiscard]] const simulators::SimulatedPrinter* simulated() const { return simulated_.get(); }

 private:
  class WatchedFeed;

  Link connect(const std::stop_token& abort);
  Status lose_connection(std::string_view cause);
  Status remember(Status status);
  Status last_status();

  const Driver& driver_;
  mutable std::mutex uri_mutex_;
  std::string uri_;
  const Trace trace_;
  std::unique_ptr<simulators::SimulatedPrinter> simulated_;
  bool hold_open_ = true;

  std::mutex turn_;  ///< Held by whoever uses the next two.
  std::unique_ptr<Conversation> conversation_;
  std::unique_ptr<Transport> transport_;

  std::mutex status_mutex_;
  Status status_;
};

/// True if the URI names an arbitrary file on this machine. Throws OptionError for a bad one.
bool names_a_file(std::string_view uri);

}  // namespace ribbon::print
