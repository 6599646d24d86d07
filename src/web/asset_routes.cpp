// The built-in files that a browser asks for.

#include "core/assets.h"
#include "web/routes.h"

namespace ribbon::web {
namespace {

Reply cacheable(const char* type, std::string_view content) {
  return {type, std::string(content), 200, {"Cache-Control: max-age=300"}};
}

Route built_in(std::string path, const char* type, std::string_view content) {
  return {std::move(path), Route::Method::get,
          [=](Request& /*request*/) { return cacheable(type, content); }};
}

/// All of assets/styles/, in the order of the files' names.
Reply style_sheet(Request& /*request*/) {
  std::string css;
  for (const std::string_view name : assets_in("styles/")) css += asset(name);
  return cacheable("text/css", css);
}

Reply printer_icon(Request& request) {
  return cacheable("image/png", asset(request.queue->driver().model().icon + "-128.png"));
}

/// Version 0.1.0 served its scripts as /-/NAME.js. Each such address loads the script that has
/// the name now, or else the start-up of every page.
Route former_script(std::string_view name) {
  std::string_view script = "scripts/pages/layout.js";
  for (const std::string_view each : assets_in("scripts/")) {
    if (each.ends_with(fmt::format("/{}.js", name))) script = each;
  }
  return {fmt::format("/-/{}.js", name), Route::Method::get, [=](Request& /*request*/) {
            return cacheable("text/javascript", fmt::format("export * from \"/-/{}\";\n", script));
          }};
}

}  // namespace

std::vector<Route> asset_routes() {
  std::vector<Route> table{
      built_in("/favicon.ico", "image/png", asset("selphy-cp-128.png")),
      {"/-/style.css", Route::Method::get, style_sheet},
      {"icon.png", Route::Method::get, printer_icon},
  };
  for (const std::string_view script : assets_in("scripts/"))
    table.push_back(built_in(fmt::format("/-/{}", script), "text/javascript", asset(script)));
  for (const char* name :
       {"add",  "alarm",       "batch",     "common", "crop",     "fields",     "home",
        "jobs", "light-table", "log",       "login",  "previews", "print-form", "printer",
        "qr",   "settings",    "simulator", "state",  "ticker",   "uploads",    "words"}) {
    table.push_back(former_script(name));
  }
  return table;
}

}  // namespace ribbon::web
