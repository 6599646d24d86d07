#include "ipp/option_strings.h"

#include <fmt/core.h>

#include <deque>

#include "ipp/options.h"
#include "print/catalogue.h"
#include "queue/settings.h"

namespace ribbon::server {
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

}  // namespace

void serve_option_strings(pappl_system_t* system) {
  static std::deque<std::string> catalogues;  // PAPPL keeps pointers to them.
  for (const auto& driver : print::drivers()) {
    // Work-around, for PAPPL before 1.4.6: after papplSystemAddStringsData(), each query of a
    // printer adds an attribute to it for good. So these are plain resources.
    papplSystemAddResourceString(system, strings_path(driver->model()).c_str(), "text/strings",
                                 catalogues.emplace_back(strings_of(driver->model())).c_str());
  }
}

std::string strings_path(const Model& model) {
  return fmt::format("/strings/{}/en.strings", model.driver_name);
}

}  // namespace ribbon::server
