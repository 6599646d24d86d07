#pragma once

#include "web/request.h"

namespace ribbon::web {

// What the guests' routes do, by file. docs/web.md has their fields and replies.

// status.cpp
Reply system_status(Request& request);
Reply printer_status(Request& request);

// job_form.cpp
Reply job_form(Request& request);

// uploads.cpp
Reply upload_draft(Request& request);
void discard_draft(Request& request);

// previews.cpp
Reply preview_drafts(Request& request);

// printing.cpp
Reply print_drafts(Request& request);
Reply print_file(Request& request);
Reply cancel_job(Request& request);

// qr_code.cpp
Reply qr_codes(Request& request);

}  // namespace ribbon::web
