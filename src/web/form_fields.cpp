#include "web/form_fields.h"

#include <algorithm>

#include "print/media.h"

namespace ribbon::web {

namespace {

/// Any size in the model's range can be typed in. One that is in use joins the list.
void offer_own_size(Json& field, const Model& model) {
  if (!model.custom_sizes) return;
  const auto& range = *model.custom_sizes;
  const auto in_millimetres = [](Length length) { return length.hundredths_mm / 100.0; };
  field["own-size"] = {{"min-width", in_millimetres(range.min_width)},
                       {"max-width", in_millimetres(range.max_width)},
                       {"min-length", in_millimetres(range.min_length)},
                       {"max-length", in_millimetres(range.max_length)}};
  const auto name = field["value"].get<std::string>();
  Json& choices = field["choices"];
  if (!name.empty() && std::none_of(choices.begin(), choices.end(),
                                    [&](const Json& choice) { return choice["keyword"] == name; }))
    choices.push_back({{"keyword", name}, {"label", print::find_medium(model, name).label}});
}

}  // namespace

Json form_fields(const Model& model, const std::vector<OptionSpec>& specs, const Options& values) {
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
    if (spec.name == "media" || spec.name == "media-ready") offer_own_size(field, model);
    fields.push_back(std::move(field));
  }
  return fields;
}

}  // namespace ribbon::web
