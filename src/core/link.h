#pragma once

#include "core/transport.h"

namespace ribbon {

/// What a conversation talks through. Each call throws Interrupted once `abort` is requested, which
/// happens only when the server must stop and the printer is not answering.
struct Link {
  Transport& transport;
  Clock& clock;
  std::stop_token abort;

  /// Writes everything. Throws TransportError, with the offset, if the device takes nothing for
  /// `patience`.
  void write(ByteView bytes, Duration patience) const;
  /// One reply of at most `size` bytes. Throws TransportError if none comes within `patience`.
  [[nodiscard]] Bytes read(std::size_t size, Duration patience) const;
  void sleep(Duration duration) const;
};

}  // namespace ribbon
