#pragma once

#include "core/error.h"

namespace ribbon::renderer {

/// A renderer cannot run, or the system ended it. The document is not at fault, so its job waits,
/// as for any other file that the owner must put right.
class Unavailable : public OptionError {
 public:
  using OptionError::OptionError;
};

/// Trying again at once would only make the kernel kill again.
class Killed : public Unavailable {
 public:
  Killed()
      : Unavailable(
            "The system ended the renderer, probably for lack of memory. Close other programs.") {}
};

}  // namespace ribbon::renderer
