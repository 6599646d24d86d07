// What the print form offers.

#include "print/option_specs.h"
#include "web/form_fields.h"
#include "web/guest/handlers.h"

namespace ribbon::web {
namespace {

/// Which options the page shows: for each file, for all of them, and under "More options".
Json form_layout(const Model& model) {
  const auto names = [](std::initializer_list<const char*> list) { return std::vector(list); };
  if (model.photo) {
    return {{"own", names({"copies"})},
            {"main", names({"media", "media-type", "finishings"})},
            {"more", names({"print-scaling", "borderless", "print-color-mode", "print-quality",
                            "orientation-requested", "brightness", "page-ranges"})}};
  }
  return {{"own", names({"copies"})},
          {"main", names({"media", "print-quality"})},
          {"more", names({"media-type", "page-ranges", "print-scaling", "orientation-requested",
                          "print-content-optimize", "cpi", "lpi"})}};
}

}  // namespace

Reply job_form(Request& request) {
  const Model& model = request.queue->driver().model();
  const queue::Settings settings = request.queue->settings();
  Options defaults = settings.values();
  defaults["media"] = settings.default_media(request.queue->snapshot().status);
  std::vector<OptionSpec> specs = print::job_options(model);
  for (OptionSpec& spec : specs) {
    if (spec.name != "copies" || request.caller.owner) continue;
    spec.maximum = std::stoi(settings.get("guest-copies"));
    defaults["copies"] = std::to_string(std::min(spec.maximum, std::stoi(settings.get("copies"))));
  }
  return json_reply({{"options", form_fields(specs, defaults)},
                     {"form", form_layout(model)},
                     {"most-files", most_drafts_from_one_address},
                     {"photo", model.photo},
                     {"text", model.prints_text},
                     {"largest-file", request.queues().context().limits.document_size}});
}

}  // namespace ribbon::web
