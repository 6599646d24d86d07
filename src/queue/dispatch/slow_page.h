#pragma once

#include "core/error.h"

namespace ribbon::queue {

/// A printer does not wait for this job's next page, which goes on being drawn in the background.
class SlowPage : public Error {
 public:
  /// The message follows the job's name.
  SlowPage() : Error("is taking a long time to draw, and prints when it is ready.") {}
};

}  // namespace ribbon::queue
