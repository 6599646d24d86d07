#include "web/routes.h"

#include "web/appliance/handlers.h"

namespace ribbon::web {

std::vector<Route> claim_routes() {
  using enum Route::Method;
  std::vector<Route> table{
      {"/-/claim", get, claim_page},
      {"/-/claim.json", get, claim_models},
      {"/-/claim-code", post, print_claim_code},
      {"/-/claim", post, claim_server},
  };
  for (Route& route : table) route.needs = Route::Needs::claim;
  return table;
}

std::vector<Route> box_routes() {
  using enum Route::Method;
  std::vector<Route> table{
      {"/-/box", get, page("box", "The box")},
      {"/-/box.json", get, box_status},
      {"/-/health.json", get, box_health},
      {"/-/time", post, action(take_phones_time)},
      {"/-/change-password", post, replace_password},
      {"/-/power-off", post, action(power_off)},

      {"/-/wifi", get, page("wifi", "Wi-Fi")},
      {"/-/wifi", post, action(configure_wifi)},
      {"/-/wifi-scan", post, action(scan_networks)},
      {"/-/wifi-join", post, action(join_network)},
      {"/-/wifi-forget", post, action(forget_network)},

      {"/-/files.json", get, list_owner_files},
      {"/-/upload-file", post_file, upload_owner_file},
      {"/-/delete-file", post, action(delete_owner_file)},
      {"/-/box-settings.json", get, save_settings},
      {"/-/restore", post_file, restore_settings},
  };
  for (Route& route : table) route.needs = Route::Needs::box;
  return table;
}

}  // namespace ribbon::web
