// The box's state, its clock and its power.

#include <cstdlib>
#include <ctime>

#include "web/appliance/handlers.h"

namespace ribbon::web {

Json ask_box(const Request& request, const Json& question) {
  const std::optional<box::Client>& client = request.server().box;
  if (!client) throw WebError(404, "This machine is not a box.");
  try {
    return client->ask(question);
  } catch (const box::BoxError& error) {
    throw WebError(error.code().starts_with("bad-") ? 400 : 503, error.what());
  }
}

Reply box_status(Request& request) {
  Json status = ask_box(request, {{"do", "status"}});
  status["time"] = std::time(nullptr);
  return json_reply(status);
}

/// Each of the owner's pages offers the time and zone unasked. Only `replace` overrules the box.
void take_phones_time(Request& request) {
  const bool replace = request.take("replace") == "true";
  const Json status = ask_box(request, {{"do", "status"}});
  if (replace || status.at("clock") == "unset") {
    // Not take_number(), whose int ends in 2038. What is no number becomes 0, which is refused.
    const std::string seconds = request.take("time");
    ask_box(request, {{"do", "set-time"}, {"time", std::strtoll(seconds.c_str(), nullptr, 10)}});
  }
  const std::string zone = request.take("zone");
  if (!zone.empty() && (replace || status.value("time_zone", "").empty())) {
    ask_box(request, {{"do", "configure"}, {"time_zone", zone}});
    tzset();
  }
}

void power_off(Request& request) {
  ask_box(request, {{"do", "power-off"}});
  request.server().log(LogLevel::info, "The owner is switching the box off.");
}

}  // namespace ribbon::web
