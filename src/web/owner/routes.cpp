#include "web/routes.h"

#include "print/formats.h"
#include "renderer/launch.h"
#include "web/owner/handlers.h"
#include "web/preview/thumbnails.h"

namespace ribbon::web {
namespace {

Route::Handler drawn_page(std::string_view format, const char* name) {
  return [=](Request& request) { return print_drawn_page(request, format, name); };
}

Reply recent_log(Request& request) { return json_reply({{"text", request.server().recent_log()}}); }

Reply renderers_protections(Request& /*request*/) {
  const auto [memory_limit, seccomp, landlock] = renderer::probe_protections();
  return json_reply({{"memory-limit", memory_limit}, {"seccomp", seccomp}, {"landlock", landlock}});
}

}  // namespace

std::vector<Route> owner_routes() {
  using enum Route::Method;
  std::vector<Route> table{
      {"/-/add", get, page("add", "Add a printer")},
      {"/-/add", post, add_printer},
      {"/-/devices.json", get, list_devices},
      {"/-/log", get, page("log", "Log")},
      {"/-/log.json", get, recent_log},
      {"/-/protections.json", get, renderers_protections},

      {"thumbnail.jpg", get, job_thumbnail},
      {"reprint", post, reprint_job},
      {"release", post, action(release_job)},
      {"hold", post, action(hold_job)},
      {"cancel-all", post, cancel_all_jobs},
      {"pause", post, pause_queue},
      {"resume", post, resume_queue},
      {"reset-trip", post, action([](Request& request) { request.queue->reset_trip(); })},
      {"new-ribbon", post, action([](Request& request) { request.queue->new_ribbon(); })},
      {"enable", post, action([](Request& request) { request.queue->accept_jobs(true); })},
      {"disable", post, action([](Request& request) { request.queue->accept_jobs(false); })},
      {"test-page", post, drawn_page(print::test_page_format, "Test page")},
      {"alignment-page", post, drawn_page(print::alignment_page_format, "Alignment page")},
      {"print-sign", post, print_guests_sign},
      {"settings", get, page("settings", "Settings")},
      {"settings.json", get, settings_form},
      {"settings", post, action(change_settings)},
      {"make-default", post,
       action([](Request& request) { request.queues().set_default(*request.queue); })},
      {"delete", post,
       action([](Request& request) { request.queues().remove(request.queue->id()); })},
      {"simulator", get, page("simulator", "Simulator")},
      {"simulator.json", get, simulator_state},
      {"sheet.png", get, simulated_sheet},
      {"fault", post, action(simulate_fault)},
  };
  for (const auto& more : {frame_routes(), album_routes()})
    table.insert(table.end(), more.begin(), more.end());
  return table;
}

}  // namespace ribbon::web
