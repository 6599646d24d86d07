#include "ipp/option_strings.h"

#include <fmt/format.h>

#include "ipp/options.h"
#include "queue/settings.h"

namespace ribbon::ipp {
namespace {

void add_string(std::string& catalogue, const std::string& key, std::string_view text) {
  if (text.empty()) return;
  catalogue += fmt::format("\"{}\" = \"", key);
  for (const char c : text) {
    if (c == '"' || c == '\\') catalogue += '\\';
    catalogue += c;
  }
  catalogue += "\";\n";
}

}  // namespace

std::string strings_of(const Model& model) {
  std::string catalogue;
  for (const OptionSpec& spec : queue::settable_options(model)) {
    add_string(catalogue, spec.name, spec.label);
    add_string(catalogue, spec.name + "._tooltip", spec.help);
    for (const Choice& choice : spec.choices) {
      const std::string value =
          is_enum_option(spec.name)
              ? std::to_string(ippEnumValue(spec.name.c_str(), choice.keyword.c_str()))
              : choice.keyword;
      add_string(catalogue, spec.name + "." + value, choice.label);
    }
  }
  return catalogue;
}

std::string strings_path(const Model& model) {
  return fmt::format("/strings/{}/en.strings", model.driver_name);
}

}  // namespace ribbon::ipp
