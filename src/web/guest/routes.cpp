#include "web/routes.h"

#include "web/guest/handlers.h"

namespace ribbon::web {

std::vector<Route> guest_routes() {
  using enum Route::Method;
  return {
      {"/", get, page("home", "home.title")},
      {"/status.json", get, system_status},

      {"", get, page("printer", "")},
      {"status.json", get, printer_status},
      {"options.json", get, job_form},
      {"upload", post_file, upload_draft},
      {"preview", post, preview_drafts},
      {"discard", post, action(discard_draft)},
      {"print", post, print_drafts},
      {"print-file", post_file, print_file},
      {"cancel", post, cancel_job},
      {"qr", get, page("qr", "qr.title")},
      {"qr.json", get, qr_codes},
  };
}

}  // namespace ribbon::web
