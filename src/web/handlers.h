#pragma once

#include "web/request.h"

// What the routes do, by file. docs/web.md has their fields and replies.

namespace ribbon::web {

// pages.cpp
/// assets/pages/NAME.html in the frame. `values` and the catalogue fill its {{places}}, as text.
/// `title` is a key of the catalogue, or on the owner's pages the title itself.
Reply render_page(const Request& request, std::string_view name, std::string_view title,
                  Options values = {});
Reply error_page(const Request& request, const std::string& message);
Reply printer_icon(Request& request);

// login.cpp
Reply login_page(Request& request);
Reply log_in(Request& request);
Reply log_out(Request& request);
void change_password(Request& request);

// status.cpp
Reply system_status(Request& request);
Reply printer_status(Request& request);
Reply recent_log(Request& request);

// forms.cpp
Reply job_form(Request& request);
Reply settings_form(Request& request);

// uploads.cpp
Reply upload_draft(Request& request);
void discard_draft(Request& request);

// previewing.cpp
Reply preview_drafts(Request& request);
bool may_show_thumbnail(const queue::Job& job, const queue::Snapshot& queue);
Reply job_thumbnail(Request& request);

// printing.cpp
Reply print_drafts(Request& request);
Reply print_file(Request& request);
Reply print_drawn_page(Request& request, std::string_view format, const std::string& name);
Reply reprint_job(Request& request);

// queue_control.cpp
Reply cancel_job(Request& request);
Reply cancel_all_jobs(Request& request);
void hold_job(Request& request);
void release_job(Request& request);
Reply pause_queue(Request& request);
Reply resume_queue(Request& request);

// qr_code.cpp
Reply qr_codes(Request& request);

// setup.cpp
Reply list_devices(Request& request);
Reply add_printer(Request& request);
void change_settings(Request& request);

// simulator.cpp
Reply simulator_state(Request& request);
Reply simulated_sheet(Request& request);
void simulate_fault(Request& request);

}  // namespace ribbon::web
