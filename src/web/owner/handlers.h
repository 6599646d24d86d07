#pragma once

#include "web/routes.h"

namespace ribbon::web {

// What the owner's routes do, by file. docs/web.md has their fields and replies.

// add_printer.cpp
Reply list_devices(Request& request);
Reply add_printer(Request& request);
/// The `device-uri` field. Throws WebError for one that the web pages may not set.
std::string take_device_uri(Request& request);

// settings.cpp
Reply settings_form(Request& request);
void change_settings(Request& request);

// queue_control.cpp
Reply cancel_all_jobs(Request& request);
void hold_job(Request& request);
void release_job(Request& request);
Reply pause_queue(Request& request);
Reply resume_queue(Request& request);

// printing.cpp
Reply print_drawn_page(Request& request, std::string_view format, const std::string& name);
Reply reprint_job(Request& request);

// frames.cpp and album.cpp, which have tables of their own
std::vector<Route> frame_routes();
std::vector<Route> album_routes();

// sign.cpp
Reply print_guests_sign(Request& request);

// simulator.cpp
Reply simulator_state(Request& request);
Reply simulated_sheet(Request& request);
void simulate_fault(Request& request);

}  // namespace ribbon::web
