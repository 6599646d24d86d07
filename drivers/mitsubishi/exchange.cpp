#include "drivers/mitsubishi/exchange.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"

namespace ribbon::mitsubishi {
namespace {

using namespace std::chrono_literals;

/// Waits are made of slices, so that a cancellation is noticed.
constexpr Duration slice = 250ms;
constexpr Duration write_patience = 15s;
constexpr Duration reply_patience = 3s;
constexpr Duration short_patience = 1s;
constexpr Duration shortest_silence = 10s;
constexpr Duration longest_silence = 160s;
constexpr int most_stale_replies = 3;

}  // namespace

std::size_t Exchange::transfer(const std::function<std::size_t()>& attempt) {
  std::size_t moved = 0;
  try {
    moved = attempt();
  } catch (const TransportError&) {
    silence_ = {};  // Losing the connection makes the printer drop a half-received job.
    throw;
  }
  if (link_.abort.stop_requested()) throw Interrupted();
  return moved;
}

std::size_t Exchange::transfer_within(Duration patience,
                                      const std::function<std::size_t()>& attempt) {
  for (Duration waited = slice;; waited += slice) {
    if (const std::size_t moved = transfer(attempt); moved > 0) return moved;
    if (waited >= (impatient_() ? short_patience : patience)) return 0;
  }
}

bool Exchange::keeping_silent() {
  if (link_.clock.now() >= silence_.until) return false;
  Bytes late_reply(longest_reply);
  if (transfer([&] { return link_.transport.read_some(late_reply, 10ms, link_.abort); }) == 0) {
    return true;
  }
  silence_ = {};
  return false;
}

void Exchange::send(ByteView bytes) {
  for (std::size_t sent = 0; sent < bytes.size();) {
    const std::size_t taken = transfer_within(write_patience, [&] {
      return link_.transport.write_some(bytes.subspan(sent), slice, link_.abort);
    });
    if (taken == 0) {
      throw TransportError(fmt::format(
          "The printer stopped taking data at byte {} of {}: check its cable and power.", sent,
          bytes.size()));
    }
    sent += taken;
  }
}

Bytes Exchange::receive() {
  Bytes reply(longest_reply);
  reply.resize(transfer_within(
      reply_patience, [&] { return link_.transport.read_some(reply, slice, link_.abort); }));
  if (reply.empty()) {
    silence_.length = std::clamp(2 * silence_.length, shortest_silence, longest_silence);
    silence_.until = link_.clock.now() + silence_.length;
    throw TransportError("The printer does not answer: if this lasts, switch it off and on.");
  }
  silence_ = {};
  return reply;
}

template <typename Reply>
Reply Exchange::ask(ByteView request, std::optional<Reply> (*decode)(ByteView)) {
  send(request);
  // A reply that an earlier connection left unread comes first.
  for (int skipped = 0; skipped <= most_stale_replies; ++skipped) {
    if (const std::optional<Reply> reply = decode(receive())) return *reply;
  }
  throw TransportError("The printer's replies make no sense: switch it off and on.");
}

PrinterStatus Exchange::printer_status() {
  return ask(printer_status_request(), decode_printer_status);
}

JobStatus Exchange::job_status(JobId id) {
  const JobStatus status = ask(job_status_request(id), decode_job_status);
  return id == 0 || status.id == id ? status : JobStatus{id};
}

Memory Exchange::check_memory(const Panel& panel) {
  return ask(memory_request(panel), decode_memory);
}

}  // namespace ribbon::mitsubishi
