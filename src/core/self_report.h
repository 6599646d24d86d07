#pragma once

#include <string>

#include "core/link.h"

namespace ribbon {

/// What a printer's own status says of it. Either part may be empty.
struct SelfReport {
  std::string serial;
  std::string driver_name;  ///< Which of the models that share its USB ID it is.
};

/// A second base class for the Driver of a model that USB alone may not identify. It is asked once
/// for each plugging, if USB gives no serial number or several drivers have the printer's USB ID.
class SelfReporting {
 public:
  virtual ~SelfReporting() = default;

  /// Moves nothing in the printer. Throws TransportError if it does not answer.
  [[nodiscard]] virtual SelfReport ask_identity(const Link& link) const = 0;
};

}  // namespace ribbon
