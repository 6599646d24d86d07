#include "drivers/dnp/channel.h"

#include <fmt/format.h>

#include "core/error.h"

namespace ribbon::dnp {
namespace {

using namespace std::chrono_literals;

constexpr Duration transfer_patience = 15s;
/// For the rest of a reply that has begun.
constexpr Duration reply_patience = 2s;

[[noreturn]] void reject_reply(Command query, std::string_view defect) {
  throw TransportError(
      fmt::format("The printer's reply to {} {}: switch it off and on, or try another cable.",
                  name_of(query), defect));
}

}  // namespace

Bytes Channel::receive(Duration patience) const {
  Bytes bytes(2048);
  bytes.resize(link_.transport.read_some(bytes, patience, link_.abort));
  if (link_.abort.stop_requested()) throw Interrupted();
  return bytes;
}

void Channel::discard_stale_replies() const {
  constexpr int most_reads = 8;
  for (int reads = 0; reads < most_reads; ++reads) {
    if (receive(10ms).empty()) return;
  }
}

void Channel::send(ByteView bytes, const std::function<void()>& on_progress) const {
  link_.write(bytes, transfer_patience, on_progress);
}

std::string Channel::ask_text(Command query) const {
  send(bytes_of(header(query)));
  Bytes received = receive(transfer_patience);
  if (received.empty()) {
    throw TransportError(
        "The printer does not answer, and may be waiting for the rest of an interrupted print: "
        "switch it off and on.");
  }
  while (true) {
    Reply reply = parse_reply(received);
    if (reply.state == Reply::State::complete) return std::move(reply.text);
    if (reply.state == Reply::State::malformed) reject_reply(query, "makes no sense");
    const Bytes more = receive(reply_patience);
    if (more.empty()) reject_reply(query, "is cut short");
    received.insert(received.end(), more.begin(), more.end());
  }
}

int Channel::ask_number(Command query) const {
  const std::optional<int> number = number_in(query, ask_text(query));
  if (!number) reject_reply(query, "makes no sense");
  return *number;
}

Firmware Channel::ask_firmware() const {
  const std::optional<Firmware> firmware = parse_firmware(ask_text(Command::firmware));
  if (!firmware) reject_reply(Command::firmware, "makes no sense");
  return *firmware;
}

}  // namespace ribbon::dnp
