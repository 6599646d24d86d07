#pragma once

#include "core/link.h"
#include "drivers/dnp/messages.h"

namespace ribbon::dnp {

/// Commands and queries over a link. Each call throws TransportError if the printer does not take
/// the bytes, or if its reply is missing, cut short or senseless.
class Channel {
 public:
  explicit Channel(const Link& link) : link_(link) {}

  /// Throws away replies that an earlier connection left unread.
  void discard_stale_replies() const;
  void send(ByteView bytes, const std::function<void()>& on_progress = {}) const;

  [[nodiscard]] std::string ask_text(Command query) const;
  [[nodiscard]] int ask_number(Command query) const;
  [[nodiscard]] Firmware ask_firmware() const;

 private:
  /// Empty if nothing comes in time.
  [[nodiscard]] Bytes receive(Duration patience) const;

  const Link& link_;
};

}  // namespace ribbon::dnp
