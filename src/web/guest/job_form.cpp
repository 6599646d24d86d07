// What the print form offers.

#include "print/catalogue.h"
#include "print/option_specs.h"
#include "queue/event/event_settings.h"
#include "web/form_fields.h"
#include "web/guest/artwork_fields.h"
#include "web/guest/handlers.h"
#include "web/intake.h"

namespace ribbon::web {
namespace {

/// Which options the page shows: for each file, for all of them, and under "More options".
Json form_layout(const Model& model) {
  const auto names = [](std::initializer_list<const char*> list) { return std::vector(list); };
  if (model.photo) {
    return {{"own", names({"copies", "page-ranges"})},
            {"main", names({"media", "media-type", "finishings"})},
            {"more", names({"print-scaling", "borderless", "print-color-mode", "print-quality",
                            "orientation-requested", "brightness"})}};
  }
  return {{"own", names({"copies", "page-ranges"})},
          {"main", names({"media", "print-quality"})},
          {"more", names({"media-type", "print-scaling", "orientation-requested",
                          "print-content-optimize", "cpi", "lpi"})}};
}

/// Where a choice does not go with every size, as a cut does not, lists the sizes in its `media`.
void add_possible_sizes(Json& field, const queue::Settings& settings, const Model& model) {
  const auto name = field["name"].get<std::string>();
  if (name != "finishings" && name != "media-type" && name != "print-quality") return;
  for (Json& choice : field["choices"]) {
    std::vector<std::string> sizes;
    std::size_t usable = 0;
    for (const Medium& medium : model.media) {
      const bool possible = settings.can_print(
          {{"media", medium.name}, {name, choice["keyword"].get<std::string>()}}, {});
      if (possible) sizes.push_back(medium.name);
      if (possible || settings.can_print({{"media", medium.name}}, {})) ++usable;
    }
    if (sizes.size() < usable) choice["media"] = sizes;
  }
}

}  // namespace

bool is_limited(const Request& request) {
  return !request.caller.owner &&
         !queue::is_exempt(job_request(request, "").sender, request.queue->settings());
}

Reply job_form(Request& request) {
  const Model& model = request.queue->driver().model();
  const queue::Settings settings = request.queue->settings();
  Options defaults = settings.values();
  defaults["media"] = settings.default_media(request.queue->snapshot().status);
  std::vector<OptionSpec> specs =
      print::job_options(print::offered_model(model, request.queue->snapshot().status));
  for (OptionSpec& spec : specs) {
    if (spec.name != "copies" || !is_limited(request)) continue;
    spec.maximum = request.queue->settings_for_guests().number("guest-copies");
    defaults["copies"] = std::to_string(std::min(spec.maximum, std::stoi(settings.get("copies"))));
  }
  Json fields = form_fields(model, specs, defaults);
  for (Json& field : fields) add_possible_sizes(field, settings, model);
  Json layout = form_layout(model);
  if (model.photo) offer_artwork(request, fields, layout);
  return json_reply({{"options", fields},
                     {"form", layout},
                     {"most-files", most_drafts_from_one_address},
                     {"photo", model.photo},
                     {"text", model.prints_text},
                     {"largest-file", request.queues().context().limits.document_size}});
}

}  // namespace ribbon::web
