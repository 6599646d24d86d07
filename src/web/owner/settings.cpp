// A printer's settings.

#include "web/form_fields.h"
#include "web/owner/handlers.h"

namespace ribbon::web {

Reply settings_form(Request& request) {
  const queue::Snapshot now = request.queue->snapshot();
  std::vector<OptionSpec> specs = queue::settable_options(request.queue->driver().model());
  for (OptionSpec& spec : specs) {
    // Unset, each of these follows the other.
    if (spec.name == "media") {
      spec.choices.insert(spec.choices.begin(), {"", "Whatever is loaded"});
      spec.fallback.clear();
    } else if (spec.name == "media-ready") {
      spec.fallback = request.queue->settings().get("media");
    }
  }
  Json facts = Json::array();
  for (const Fact& fact : now.status.facts)
    facts.push_back({{"label", fact.label}, {"value", fact.value}});
  return json_reply({{"options", form_fields(specs, now.config.settings)},
                     {"driver", now.config.driver_name},
                     {"device-uri", now.config.device_uri},
                     {"facts", facts}});
}

void change_settings(Request& request) {
  std::optional<std::string> device;
  if (request.fields.contains("device-uri")) device = take_device_uri(request);
  request.queues().modify(*request.queue, request.fields, device);
}

}  // namespace ribbon::web
