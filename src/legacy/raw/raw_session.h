#pragma once

#include "legacy/raw/patient_intake.h"
#include "legacy/tcp/connection.h"
#include "legacy/tcp/session.h"

namespace ribbon::legacy {

/// A connection to a raw port. A sender that closes it has sent one job. One that keeps it open has
/// its finished forms printed as they come, as a printer's network card would. The protocol has no
/// reply, so the connection is closed once all is stored, and otherwise reset.
std::unique_ptr<Session> make_raw_session(Connection& connection, PatientIntake intake);

}  // namespace ribbon::legacy
