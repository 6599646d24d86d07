#include "web/routes.h"

#include "core/assets.h"
#include "print/formats.h"
#include "web/handlers.h"

namespace ribbon::web {
namespace {

using Handler = std::function<Reply(Request&)>;

Handler page(const char* name, const char* title) {
  return [=](Request& request) { return render_page(request, name, title); };
}

Handler built_in(const std::string& name, const char* type) {
  return [=](Request& /*request*/) {
    return Reply{type, std::string(asset(name)), 200, {"Cache-Control: max-age=300"}};
  };
}

Handler drawn_page(std::string_view format, const char* name) {
  return [=](Request& request) { return print_drawn_page(request, format, name); };
}

Handler action(void (*change)(Request&)) {
  return [=](Request& request) {
    change(request);
    return json_reply();
  };
}

Reply list_routes(Request& /*request*/) {
  Json list = Json::array();
  for (const Route& route : routes()) {
    list.push_back({{"method", route.body == Route::Body::none ? "GET" : "POST"},
                    {"path", (route.of_printer() ? "/PRINTER/" : "") + route.path}});
  }
  return json_reply({{"routes", list}});
}

std::vector<Route> make_routes() {
  using enum Route::Open;
  constexpr auto get = Route::Body::none;
  constexpr auto post = Route::Body::json;
  std::vector<Route> table{
      {"/", get, to_anyone, page("home", "home.title")},
      {"/status.json", get, to_anyone, system_status},
      {"/favicon.ico", get, to_anyone, built_in("selphy-cp-128.png", "image/png")},
      {"/-/style.css", get, to_anyone, built_in("style.css", "text/css")},
      {"/-/routes.json", get, to_anyone, list_routes},
      {"/-/login", get, to_anyone, login_page},
      {"/-/login", post, to_anyone, log_in},
      {"/-/logout", post, to_anyone, log_out},
      {"/-/password", post, to_local_socket, action(change_password)},
      {"/-/add", get, to_owner, page("add", "Add a printer")},
      {"/-/add", post, to_owner, add_printer},
      {"/-/devices.json", get, to_owner, list_devices},
      {"/-/log", get, to_owner, page("log", "Log")},
      {"/-/log.json", get, to_owner, recent_log},

      {"", get, to_anyone, page("printer", "")},
      {"icon.png", get, to_anyone, printer_icon},
      {"status.json", get, to_anyone, printer_status},
      {"options.json", get, to_anyone, job_form},
      {"upload", Route::Body::document, to_anyone, upload_draft},
      {"preview", post, to_anyone, preview_drafts},
      {"discard", post, to_anyone, action(discard_draft)},
      {"print", post, to_anyone, print_drafts},
      {"print-file", Route::Body::document, to_anyone, print_file},
      {"cancel", post, to_anyone, cancel_job},
      {"qr", get, to_anyone, page("qr", "qr.title")},
      {"qr.json", get, to_anyone, qr_codes},

      {"thumbnail.jpg", get, to_owner, job_thumbnail},
      {"reprint", post, to_owner, reprint_job},
      {"release", post, to_owner, action(release_job)},
      {"hold", post, to_owner, action(hold_job)},
      {"cancel-all", post, to_owner, cancel_all_jobs},
      {"pause", post, to_owner, pause_queue},
      {"resume", post, to_owner, resume_queue},
      {"reset-trip", post, to_owner, action([](Request& request) { request.queue->reset_trip(); })},
      {"new-ribbon", post, to_owner, action([](Request& request) { request.queue->new_ribbon(); })},
      {"enable", post, to_owner,
       action([](Request& request) { request.queue->accept_jobs(true); })},
      {"disable", post, to_owner,
       action([](Request& request) { request.queue->accept_jobs(false); })},
      {"test-page", post, to_owner, drawn_page(print::test_page_format, "Test page")},
      {"alignment-page", post, to_owner,
       drawn_page(print::alignment_page_format, "Alignment page")},
      {"settings", get, to_owner, page("settings", "Settings")},
      {"settings.json", get, to_owner, settings_form},
      {"settings", post, to_owner, action(change_settings)},
      {"make-default", post, to_owner,
       action([](Request& request) { request.queues().set_default(*request.queue); })},
      {"delete", post, to_owner,
       action([](Request& request) { request.queues().remove(request.queue->id()); })},
      {"simulator", get, to_owner, page("simulator", "Simulator")},
      {"simulator.json", get, to_owner, simulator_state},
      {"sheet.png", get, to_owner, simulated_sheet},
      {"fault", post, to_owner, action(simulate_fault)},
  };
  for (const std::string script :
       {"add",  "alarm",       "batch",     "common", "crop",     "fields",     "home",
        "jobs", "light-table", "log",       "login",  "previews", "print-form", "printer",
        "qr",   "settings",    "simulator", "state",  "ticker",   "uploads",    "words"}) {
    table.push_back(
        {"/-/" + script + ".js", get, to_anyone, built_in(script + ".js", "text/javascript")});
  }
  return table;
}

}  // namespace

const std::vector<Route>& routes() {
  static const std::vector<Route> table = make_routes();
  return table;
}

}  // namespace ribbon::web
