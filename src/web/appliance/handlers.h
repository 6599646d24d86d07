#pragma once

#include "web/request.h"

// What lets a phone do everything on a machine that has no screen and no shell.

namespace ribbon::web {

// claiming.cpp
[[nodiscard]] bool can_be_claimed(const Request& request);
Reply claim_page(Request& request);
Reply claim_models(Request& request);
Reply print_claim_code(Request& request);
Reply claim_server(Request& request);
Reply replace_password(Request& request);

// machine.cpp
/// Asks the box's service. Throws WebError.
Json ask_box(const Request& request, const Json& question);
Reply box_status(Request& request);
void take_phones_time(Request& request);
void power_off(Request& request);

// wifi.cpp
void scan_networks(Request& request);
void join_network(Request& request);
void forget_network(Request& request);
void configure_wifi(Request& request);

// health.cpp
Reply box_health(Request& request);

// owner_files.cpp
Reply list_owner_files(Request& request);
Reply upload_owner_file(Request& request);
void delete_owner_file(Request& request);

// backup.cpp
Reply save_settings(Request& request);
Reply restore_settings(Request& request);

}  // namespace ribbon::web
