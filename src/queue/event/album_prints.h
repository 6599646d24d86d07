#pragma once

#include "album/album.h"
#include "print/sheets.h"
#include "queue/dispatch/claim.h"
#include "queue/jobs/job_table.h"

// Between a queue's jobs and its album.
namespace ribbon::queue {

/// What the album is to keep of a sheet that has been made. Nothing for a test page, a sign, or a
/// reprint from the album.
[[nodiscard]] std::optional<album::NewPrint> print_for_album(const Job& job, const Work& work,
                                                             print::Sheets& sheets, int sheet,
                                                             std::shared_ptr<const Page> page);

[[nodiscard]] album::Album::Outcome outcome_of(const album::Entry& entry, const JobTable& jobs);

}  // namespace ribbon::queue
