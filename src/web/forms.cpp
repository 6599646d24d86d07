// Options, described for the script that makes forms of them.

#include "print/option_specs.h"
#include "web/handlers.h"

namespace ribbon::web {
namespace {

Json form_fields(const std::vector<OptionSpec>& specs, const Options& values) {
  constexpr const char* kinds[] = {"keyword", "integer", "text"};
  Json fields = Json::array();
  for (const OptionSpec& spec : specs) {
    const auto value = values.find(spec.name);
    Json field;
    field["name"] = spec.name;
    field["label"] = spec.label;
    field["help"] = spec.help;
    field["kind"] = kinds[static_cast<int>(spec.kind)];
    field["value"] = value != values.end() ? value->second : spec.fallback;
    if (spec.kind == OptionSpec::Kind::integer) {
      field["minimum"] = spec.minimum;
      field["maximum"] = spec.maximum;
    }
    for (const Choice& choice : spec.choices)
      field["choices"].push_back({{"keyword", choice.keyword}, {"label", choice.label}});
    fields.push_back(std::move(field));
  }
  return fields;
}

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

}  // namespace ribbon::web
