#pragma once

#include "core/link.h"
#include "drivers/selphy/reading.h"

namespace ribbon::selphy {

/// A Link that reads a family's status, and waits as long as the printers are known to need.
class SelphyLink {
 public:
  /// `on_progress` is called between the transfers of a long write.
  SelphyLink(const Link& link, Family family, std::function<void()> on_progress = {})
      : link_(link), family_(family), on_progress_(std::move(on_progress)) {}

  [[nodiscard]] TimePoint now() const { return link_.clock.now(); }

  /// The next status. The first after a pause may be an old one.
  [[nodiscard]] Reading read() const;
  /// Returns false, with part unsent, if the printer stops taking data.
  [[nodiscard]] bool offer(ByteView bytes) const;
  /// Throws TransportError if the printer does not take it.
  void command(ByteView bytes) const;

 private:
  const Link& link_;
  Family family_;
  std::function<void()> on_progress_;
};

}  // namespace ribbon::selphy
