#pragma once

#include <functional>

#include "core/transport.h"

namespace ribbon {

/// What a conversation talks through. Each call throws Interrupted once `abort` is requested, which
/// happens only when the server must stop and the printer is not answering.
struct Link {
  Transport& transport;
  Clock& clock;
  std::stop_token abort;

  /// Writes until the device has taken everything, or nothing for `patience`, and returns how much
  /// that was. No transfer is cut short before then. `on_progress` is called between two transfers.
  [[nodiscard]] std::size_t offer(ByteView bytes, Duration patience,
                                  const std::function<void()>& on_progress = {}) const;
  /// The same, but throws TransportError, with the offset, unless the device takes everything.
  void write(ByteView bytes, Duration patience,
             const std::function<void()>& on_progress = {}) const;
  /// One reply of at most `size` bytes. Throws TransportError if none comes within `patience`.
  [[nodiscard]] Bytes read(std::size_t size, Duration patience) const;
  void sleep(Duration duration) const;
};

}  // namespace ribbon
