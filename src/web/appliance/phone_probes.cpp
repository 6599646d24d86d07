// What a phone asks when it joins a box's hotspot, to learn whether it has internet. Whatever it
// takes for a login page opens in a small browser that keeps no cookies and cannot choose a file,
// so nobody is ever sent there to print.

#include "web/appliance/handlers.h"
#include "web/routes.h"
#include "web/templates.h"

namespace ribbon::web {
namespace {

struct PhoneProbe {
  const char* path;
  const char* type;
  /// What a network with internet answers. Null to fail: Android also probes over HTTPS, and only
  /// after a clear failure does it ask whether to stay on the network.
  const char* success;
};

constexpr const char* apple_success =
    "<HTML><HEAD><TITLE>Success</TITLE></HEAD><BODY>Success</BODY></HTML>\n";

constexpr PhoneProbe phone_probes[] = {
    {"/hotspot-detect.html", "text/html", apple_success},
    {"/library/test/success.html", "text/html", apple_success},
    {"/connecttest.txt", "text/plain", "Microsoft Connect Test"},
    {"/ncsi.txt", "text/plain", "Microsoft NCSI"},
    {"/redirect", "text/plain", nullptr},  // Where Windows sends its browser.
    {"/generate_204", "text/plain", nullptr},
    {"/gen_204", "text/plain", nullptr},
};

std::string hotspot_url() { return fmt::format("http://{}/", box::hotspot_address); }

Reply answer_probe(const PhoneProbe& probe, const Request& request) {
  // Until the box has an owner, whoever joins needs to be told its address.
  if (can_be_claimed(request))
    return {"text/plain", "Found\n", 302, {fmt::format("Location: {}-/welcome", hotspot_url())}};
  if (probe.success == nullptr) return {"text/plain", "This network has no internet.\n", 404};
  return {probe.type, probe.success};
}

}  // namespace

std::vector<Route> phone_probe_routes() {
  std::vector<Route> table{{"/-/welcome", Route::Method::get, [](Request& request) {
                              return render_bare_page(request, "welcome", {{"url", hotspot_url()}});
                            }}};
  for (const PhoneProbe& probe : phone_probes) {
    table.push_back({probe.path, Route::Method::get,
                     [probe](Request& request) { return answer_probe(probe, request); }});
  }
  for (Route& route : table) route.needs = Route::Needs::box;
  return table;
}

}  // namespace ribbon::web
