#include "print/printer.h"

#include <fmt/core.h>

#include "core/error.h"
#include "simulators/catalogue.h"
#include "transport/trace.h"

namespace ribbon::print {

using namespace std::chrono_literals;

/// Passes a feed through, and notes each status for the queues that share the printer.
class Printer::WatchedFeed final : public SheetFeed {
 public:
  WatchedFeed(Printer& printer, SheetFeed& feed) : printer_(printer), feed_(feed) {}

  [[nodiscard]] const Ticket& ticket() const override { return feed_.ticket(); }
  [[nodiscard]] std::uint64_t job_key() const override { return feed_.job_key(); }
  [[nodiscard]] int remaining() const override { return feed_.remaining(); }
  std::shared_ptr<const Page> peek(int ahead) override { return feed_.peek(ahead); }
  void printed(int count) override { feed_.printed(count); }
  void report(const Status& status) override { feed_.report(printer_.remember(status)); }
  [[nodiscard]] bool stop_requested() const override { return feed_.stop_requested(); }

 private:
  Printer& printer_;
  SheetFeed& feed_;
};

Printer::Printer(const Driver& driver, std::string uri,
                 const std::filesystem::path& state_directory, Trace trace)
    : driver_(driver),
      uri_(std::move(uri)),
      trace_(std::move(trace)),
      conversation_(driver.converse()) {
  if (uri_.starts_with(simulators::uri_prefix)) {
    simulated_ = std::make_unique<simulators::SimulatedPrinter>(uri_, driver.model().driver_name,
                                                                state_directory / "simulators",
                                                                simulators::make_simulator);
    return;
  }
  const transport::PortKind kind = transport::check_uri(uri_);
  if (driver.model().needs_replies && !kind.replies) {
    throw OptionError(fmt::format(
        "The {} must answer as it prints, which it cannot do through {}: connect it by USB, or use "
        "\"render\" to write a job to a file.",
        driver.model().name, uri_));
  }
  hold_open_ = kind.hold_open;
  // Not for a simulator, whose paper does not outlast the server either.
  conversation_->keep_notes_in(state_directory / "printers" /
                               fmt::format("{:x}", std::hash<std::string>()(uri_)));
}

Status Printer::poll(const std::stop_token& abort) {
  const std::unique_lock turn(turn_, std::try_to_lock);
  if (!turn) return last_status();
  if (!transport_ && !hold_open_) return remember({});
  try {
    Status status = conversation_->poll(connect(abort));
    if (!hold_open_ && !status.blocked) transport_.reset();
    return remember(std::move(status));
  } catch (const TransportError& error) {
    return lose_connection(error.what());
  }
}

void Printer::print(SheetFeed& feed, const std::stop_token& abort) {
  std::unique_lock turn(turn_, std::defer_lock);
  while (!turn.try_lock()) {
    feed.report(last_status());
    if (!real_clock().sleep(50ms, abort) || feed.stop_requested()) return;
  }
  WatchedFeed watched(*this, feed);
  while (feed.remaining() > 0 && !feed.stop_requested()) {
    try {
      conversation_->print(connect(abort), watched);
    } catch (const TransportError& error) {
      feed.report(lose_connection(error.what()));
      if (!feed.stop_requested() && !real_clock().sleep(300ms, abort)) throw Interrupted();
    }
  }
}

void Printer::relocate(std::string uri) {
  const std::lock_guard lock(uri_mutex_);
  uri_ = std::move(uri);
}

std::string Printer::uri() const {
  const std::lock_guard lock(uri_mutex_);
  return uri_;
}

Link Printer::connect(const std::stop_token& abort) {
  if (!transport_) {
    transport_ = simulated_ ? simulated_->connect() : transport::open(uri(), abort);
    if (trace_) transport_ = transport::traced(std::move(transport_), trace_);
  }
  return {*transport_, real_clock(), abort};
}

Status Printer::lose_connection(std::string_view cause) {
  transport_.reset();
  return remember({.reasons = {Reason::offline}, .blocked = true, .message = std::string(cause)});
}

Status Printer::remember(Status status) {
  const std::lock_guard lock(status_mutex_);
  status_ = status;
  return status;
}

Status Printer::last_status() {
  const std::lock_guard lock(status_mutex_);
  return status_;
}

bool names_a_file(std::string_view uri) {
  return !uri.starts_with(simulators::uri_prefix) && transport::check_uri(uri).local_file;
}

}  // namespace ribbon::print
