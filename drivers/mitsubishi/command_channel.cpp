#include "drivers/mitsubishi/command_channel.h"

#include <algorithm>

#include "core/error.h"

namespace ribbon::mitsubishi {
namespace {

using namespace std::chrono_literals;

constexpr Duration transfer_patience = 15s;
/// Both count from the request that got no reply.
constexpr Duration shortest_quiet = 20s;
constexpr Duration longest_quiet = 160s;
constexpr int most_stale_replies = 3;

}  // namespace

bool CommandChannel::keeping_quiet() {
  return link_.clock.now() < quiet_.until && receive(10ms).empty();
}

void CommandChannel::send(ByteView bytes, const std::function<void()>& on_progress) {
  link_.write(bytes, transfer_patience, on_progress);
}

Bytes CommandChannel::receive(Duration patience) {
  Bytes reply(longest_reply);
  try {
    reply.resize(link_.transport.read_some(reply, patience, link_.abort));
  } catch (const TransportError&) {
    quiet_ = {};  // Losing the connection makes the printer drop a half-received job.
    throw;
  }
  if (link_.abort.stop_requested()) throw Interrupted();
  if (!reply.empty()) quiet_ = {};
  return reply;
}

template <typename Reply>
Reply CommandChannel::ask(ByteView request, std::optional<Reply> (*decode)(ByteView)) {
  send(request);
  const TimePoint asked = link_.clock.now();
  // A reply that an earlier connection left unread comes first.
  for (int skipped = 0; skipped <= most_stale_replies; ++skipped) {
    const Bytes bytes = receive(transfer_patience);
    if (bytes.empty()) {
      quiet_.length = std::clamp(2 * quiet_.length, shortest_quiet, longest_quiet);
      quiet_.until = asked + quiet_.length;
      throw TransportError("The printer does not answer: if this lasts, switch it off and on.");
    }
    if (std::optional<Reply> reply = decode(bytes)) return std::move(*reply);
  }
  throw TransportError("The printer's replies make no sense: switch it off and on.");
}

PrinterStatus CommandChannel::printer_status() {
  return ask(printer_status_request(), decode_printer_status);
}

JobStatus CommandChannel::job_status(JobId id) {
  const JobStatus status = ask(job_status_request(id), decode_job_status);
  return id == 0 || status.id == id ? status : JobStatus{.id = id, .decks = status.decks};
}

Memory CommandChannel::check_memory(const Panel& panel) {
  return ask(memory_request(panel), decode_memory);
}

}  // namespace ribbon::mitsubishi
