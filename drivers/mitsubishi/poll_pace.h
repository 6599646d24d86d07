#pragma once

#include "core/clock.h"
#include "drivers/mitsubishi/messages.h"

namespace ribbon::mitsubishi {

/// How long to leave the printer alone during a wait that has lasted `waited`.
Duration waiting_interval(Duration waited);

/// The same during a print. The intervals are shares of its time so far, so that a print takes few
/// polls however long it is, and they close in on its end, when the next can be sent.
Duration printing_interval(JobStage stage, Duration printing, Duration in_state);

}  // namespace ribbon::mitsubishi
