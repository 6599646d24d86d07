#pragma once

#include "web/request.h"

namespace ribbon::web {

// What the guests' routes do, by file. docs/web.md has their fields and replies.

// status.cpp
Reply system_status(Request& request);
Reply printer_status(Request& request);

// job_form.cpp
/// Whether the limits for guests hold for the caller on the request's queue.
bool is_limited(const Request& request);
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
/// Of the printer's page, under which a phone may find it. There is at least one.
std::vector<std::string> urls_for_guests(const Request& request);
Reply qr_codes(Request& request);

}  // namespace ribbon::web
