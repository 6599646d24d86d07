#include "print/printer.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/error.h"
#include "print/note_path.h"
#include "simulators/catalogue.h"
#include "transport/trace.h"

namespace ribbon::print {

using namespace std::chrono_literals;

/// Passes a feed through, and notes each status and each sheet for the queues that share the
/// printer.
class Printer::WatchedFeed final : public SheetFeed {
 public:
  WatchedFeed(Printer& printer, SheetFeed& feed) : printer_(printer), feed_(feed) {}

  [[nodiscard]] const Ticket& ticket() const override { return feed_.ticket(); }
  [[nodiscard]] std::uint64_t job_key() const override { return feed_.job_key(); }
  [[nodiscard]] int remaining() const override { return feed_.remaining(); }
  std::shared_ptr<const Page> peek(int ahead) override { return feed_.peek(ahead); }
  [[nodiscard]] std::string sheet_name(int ahead) const override { return feed_.sheet_name(ahead); }
  void report(const Status& status) override { feed_.report(printer_.remember(status)); }
  [[nodiscard]] bool stop_requested() const override { return feed_.stop_requested(); }
  [[nodiscard]] StopCause stop_cause() const override { return feed_.stop_cause(); }
  bool take_retry_request() override { return printer_.retry_wanted_.exchange(false); }
  std::vector<UpcomingSheet> upcoming() override { return feed_.upcoming(); }

  void printed(int count) override {
    printer_.port_->heartbeat().beat();
    feed_.printed(count);
    printer_.tell_listeners(job_key(), count, false);
  }

  SheetFeed* partner(const std::function<bool(const Ticket&)>& fits) override {
    SheetFeed* const found = feed_.partner(fits);
    if (found == nullptr) return nullptr;
    if (!partner_ || &partner_->feed_ != found)
      partner_ = std::make_unique<WatchedFeed>(printer_, *found);
    return partner_.get();
  }

  SheetFeed* following(int place, const std::function<bool(const Ticket&)>& fits) override {
    SheetFeed* const found = feed_.following(place, fits);
    if (found == nullptr) return nullptr;
    std::unique_ptr<WatchedFeed>& watched = following_[found];
    if (!watched) watched = std::make_unique<WatchedFeed>(printer_, *found);
    return watched.get();
  }

 private:
  Printer& printer_;
  SheetFeed& feed_;
  std::unique_ptr<WatchedFeed> partner_;
  std::map<SheetFeed*, std::unique_ptr<WatchedFeed>> following_;
};

Printer::Printer(const Driver& driver, std::string uri,
                 const std::filesystem::path& state_directory, Trace trace,
                 std::shared_ptr<Port> port)
    : driver_(driver),
      trace_(std::move(trace)),
      port_(std::move(port)),
      state_directory_(state_directory),
      conversation_(driver.make_conversation()),
      uri_(std::move(uri)) {
  if (uri_.starts_with(simulators::uri_prefix)) {
    simulated_ = std::make_unique<simulators::SimulatedPrinter>(
        uri_, driver.model().driver_name, state_directory / "simulators",
        simulators::make_simulator, port_->heartbeat());
  } else {
    const transport::PortKind kind = transport::check_uri(uri_);
    if (driver.model().needs_replies && !kind.replies) {
      throw OptionError(fmt::format(
          "The {} must answer as it prints, which it cannot do through {}: connect it by USB, or "
          "use \"render\" to write a job to a file.",
          driver.model().name, uri_));
    }
    hold_open_ = kind.hold_open;
    note_file_.emplace(old_note_path(state_directory, driver.model(), uri_));
    note_file_->move_to(note_path(state_directory, driver.model(), uri_));
    conversation_->keep_notes_in(*note_file_);
  }
  conversation_->on_late_sheets(
      [this](std::uint64_t job_key, int count) { tell_listeners(job_key, count, true); });
  note_unconfirmed();
}

Status Printer::poll(const std::stop_token& abort) {
  const auto turn = port_->try_turn();
  // Idle queues would otherwise snatch the port from each other every second.
  if (!turn || other_user()) return port_status();
  return poll_device(abort);
}

Status Printer::poll_device(const std::stop_token& abort) {
  if (!transport_ && !hold_open_) return remember({});
  Status status;
  try {
    status = remember(conversation_->poll(connect(abort)));
    if (!hold_open_ && !status.blocked) transport_.reset();
  } catch (const TransportError& error) {
    status = lose_connection(error.what());
  }
  note_unconfirmed();
  return status;
}

std::optional<Port::Turn> Printer::take_turn(const std::function<bool(const Status&)>& keep_waiting,
                                             const std::stop_token& abort) {
  const auto still_wanted = [&] { return keep_waiting(port_status()); };
  std::optional<Port::Turn> turn = port_->wait_for_turn(still_wanted);
  if (!turn) return std::nullopt;
  if (const auto other = other_user()) {
    while (!other->give_up_port(abort)) {
      if (!still_wanted() || !port_->heartbeat().sleep(100ms, abort)) return std::nullopt;
    }
  }
  port_->used_by(weak_from_this());
  return turn;
}

std::shared_ptr<Printer> Printer::other_user() const {
  std::shared_ptr<Printer> user = port_->last_user();
  return user.get() == this ? nullptr : user;
}

bool Printer::give_up_port(const std::stop_token& abort) {
  // A form that it has begun must be out before another language is spoken.
  if (transport_ && poll_device(abort).blocked && transport_ && !driver_.model().photo)
    return false;
  transport_.reset();
  return true;
}

void Printer::print(const Port::Turn& /*turn*/, SheetFeed& feed, const std::stop_token& abort) {
  WatchedFeed watched(*this, feed);
  const bool asked_before = retry_wanted_;
  const auto finish = [&] {
    if (asked_before) retry_wanted_ = false;
    note_unconfirmed();
  };
  try {
    while (feed.remaining() > 0 && !feed.stop_requested()) attempt(watched, abort);
  } catch (const std::exception&) {
    finish();
    throw;
  }
  finish();
}

void Printer::attempt(WatchedFeed& feed, const std::stop_token& abort) {
  struct Stopped {};
  const auto waiting = [&](std::string_view why) {
    if (feed.stop_requested()) throw Stopped();
    // A printer that was found offline stays so until it is reached.
    const Status last = last_status();
    feed.report(why.empty() || last.blocked ? last : Status{.message = std::string(why)});
  };
  try {
    conversation_->print(connect(abort, waiting), feed);
  } catch (const Stopped&) {
    return;
  } catch (const TransportError& error) {
    feed.report(lose_connection(error.what()));
    if (feed.remaining() == 0 || feed.stop_requested()) return;
    if (!port_->heartbeat().sleep(300ms, abort)) throw Interrupted();
  }
}

void Printer::withdraw(const Port::Turn& /*turn*/, const std::stop_token& abort) {
  if (!transport_ || !last_status().blocked || unconfirmed_jobs().empty()) return;
  try {
    conversation_->withdraw(connect(abort));
  } catch (const TransportError& error) {
    lose_connection(error.what());
  } catch (const Interrupted&) {
    return;  // The sheets stay unconfirmed.
  }
  note_unconfirmed();
}

std::vector<std::uint64_t> Printer::unconfirmed_jobs() const {
  const std::lock_guard lock(mutex_);
  return unconfirmed_;
}

void Printer::note_unconfirmed() {
  std::vector<std::uint64_t> keys = conversation_->unsettled_jobs();
  const std::lock_guard lock(mutex_);
  unconfirmed_ = std::move(keys);
}

void Printer::listen(const std::shared_ptr<SheetListener>& listener) {
  const std::lock_guard lock(mutex_);
  std::erase_if(listeners_, [&](const std::weak_ptr<SheetListener>& known) {
    return known.expired() || (!known.owner_before(listener) && !listener.owner_before(known));
  });
  listeners_.push_back(listener);
}

void Printer::tell_listeners(std::uint64_t job_key, int count, bool late) {
  std::unique_lock lock(mutex_);
  const auto listeners = listeners_;
  lock.unlock();
  for (const auto& each : listeners) {
    if (const auto listener = each.lock()) listener->sheets_out(*this, job_key, count, late);
  }
}

void Printer::relocate(std::string uri) {
  // A note is found there if an earlier run died between this move and storing the new URI.
  if (note_file_ && note_file_->move_to(note_path(state_directory_, driver_.model(), uri)))
    note_found_ = true;
  const std::lock_guard lock(mutex_);
  uri_ = std::move(uri);
}

std::string Printer::uri() const {
  const std::lock_guard lock(mutex_);
  return uri_;
}

Link Printer::connect(const std::stop_token& abort, const transport::Waiting& waiting) {
  if (!transport_) {
    port_->used_by(weak_from_this());
    transport_ = open_transport(abort, waiting);
    if (trace_) transport_ = transport::traced(std::move(transport_), trace_);
  }
  if (note_file_ && note_found_.exchange(false)) conversation_->keep_notes_in(*note_file_);
  return {*transport_, port_->heartbeat(), abort};
}

std::unique_ptr<Transport> Printer::open_transport(const std::stop_token& abort,
                                                   const transport::Waiting& waiting) {
  // A simulator spends the printer's time asleep on the heartbeat, which is its clock.
  if (simulated_) return simulated_->connect();
  const Heartbeat::Waiting opening(port_->heartbeat());
  return port_->heartbeat().watch(transport::open(uri(), abort, waiting));
}

Status Printer::lose_connection(std::string_view cause) {
  transport_.reset();
  return remember({.reasons = {Reason::offline}, .blocked = true, .message = std::string(cause)});
}

Status Printer::remember(Status status) {
  port_->heartbeat().beat();
  const std::lock_guard lock(mutex_);
  status_ = status;
  return status;
}

Status Printer::last_status() const {
  const std::lock_guard lock(mutex_);
  return status_;
}

/// What its last user saw, but for what only that one's model can mean.
Status Printer::port_status() const {
  const auto other = other_user();
  if (!other) return last_status();
  const Status theirs = other->last_status();
  return {.reasons = theirs.reasons,
          .blocked = theirs.blocked,
          .message = theirs.message,
          .message_key = theirs.message_key};
}

bool names_a_file(std::string_view uri) {
  return !uri.starts_with(simulators::uri_prefix) && transport::check_uri(uri).local_file;
}

}  // namespace ribbon::print
