#include "web/form_fields.h"

namespace ribbon::web {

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

}  // namespace ribbon::web
