#include "queue/settings.h"

#include <fmt/core.h>

#include <algorithm>

#include "print/bad_option.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "print/ticket.h"
#include "queue/plain_text.h"
#include "queue/refusal.h"

namespace ribbon::queue {

std::vector<OptionSpec> queue_settings(const Model& model) {
  OptionSpec loaded = *print::find_spec(print::job_options(model), "media");
  loaded.name = "media-ready";
  loaded.label = "Loaded media";
  loaded.help = "Set it if the printer cannot tell what is loaded.";
  return {
      loaded,
      print::text_option("printer-location", "Location"),
      print::text_option("printer-geo-location", "Position", "A URI such as geo:48.85,2.35."),
      print::text_option("printer-organization", "Organisation"),
      print::text_option("printer-organizational-unit", "Department"),
      print::keyword_option("guest-printing", "Guests may print",
                            {{"true", "Yes"}, {"false", "No"}},
                            "A guest is anyone on another machine who has not given the password."),
      print::integer_option("guest-copies", "Most copies for a guest", 999, 1, 999),
      print::integer_option(
          "keep-minutes", "Keep finished jobs", 60, 0, 10080,
          "Minutes for which a job's file and thumbnail stay, for reprints. 0 keeps none."),
  };
}

std::vector<OptionSpec> settable_options(const Model& model) {
  std::vector<OptionSpec> specs = print::job_options(model);
  std::erase_if(specs, [](const OptionSpec& spec) { return spec.name == "page-ranges"; });
  for (OptionSpec& spec : queue_settings(model)) specs.push_back(std::move(spec));
  return specs;
}

Settings::Settings(const Driver& driver, Options values, std::filesystem::path state_directory)
    : driver_(driver), values_(std::move(values)), state_directory_(std::move(state_directory)) {}

std::string Settings::get(std::string_view name) const {
  if (const auto set = values_.find(name); set != values_.end()) return set->second;
  const auto specs = settable_options(driver_.model());
  const OptionSpec* spec = print::find_spec(specs, name);
  return spec != nullptr ? spec->fallback : "";
}

Options Settings::changed(const Options& changes) const {
  const auto specs = settable_options(driver_.model());
  Options values = values_;
  for (const auto& [name, value] : changes) {
    if (value.empty() && print::find_spec(specs, name) != nullptr) {
      values.erase(name);
    } else if (name == "printer-geo-location" && !value.starts_with("geo:")) {
      throw print::BadOption(name, value, "write geo:LATITUDE,LONGITUDE");
    } else {
      values[name] = plain_text(value);
    }
  }
  values = print::check_options(driver_.model(), specs, values);
  // The defaults must make a job that prints.
  (void)Settings(driver_, values, state_directory_).over_defaults({}, {});
  print::check_profile(changes, state_directory_);
  return values;
}

std::vector<std::string> Settings::ready_media(const Status& status) const {
  if (status.loaded_media) return *status.loaded_media;
  return {get(values_.contains("media-ready") ? "media-ready" : "media")};
}

std::string Settings::default_media(const Status& status) const {
  std::string usual = get("media");
  auto ready = ready_media(status);
  if (ready.empty()) ready = ready_media({});  // The cassette is being changed.
  const bool usual_is_ready = std::find(ready.begin(), ready.end(), usual) != ready.end();
  return values_.contains("media") || usual_is_ready ? usual : ready.front();
}

Options Settings::for_job(const Options& asked, const Status& status, bool guest) const {
  if (guest && get("guest-printing") != "true") {
    throw Refusal(Refusal::Cause::forbidden, "The owner has turned guest printing off.");
  }
  Options options = over_defaults(asked, status);
  print::check_profile(asked, state_directory_);
  const auto copies = options.find("copies");
  if (guest && copies != options.end() &&
      std::stoi(copies->second) > std::stoi(get("guest-copies"))) {
    if (asked.contains("copies")) {
      throw print::BadOption("copies", copies->second,
                             "the owner allows guests " + get("guest-copies"));
    }
    copies->second = get("guest-copies");
  }
  return options;
}

Options Settings::over_defaults(const Options& asked, const Status& status) const {
  const auto specs = print::job_options(driver_.model());
  Options options = print::check_options(driver_.model(), specs, asked);
  options.emplace("media", default_media(status));
  for (const auto& [name, value] : values_) {
    // A default resolution must not overrule the quality that a job asks for.
    const bool overruled = name == "printer-resolution" && asked.contains("print-quality");
    if (print::find_spec(specs, name) != nullptr && !overruled) options.emplace(name, value);
  }
  try {
    print::make_ticket(driver_, options, state_directory_);
  } catch (const OptionError&) {
    // A default cut applies only to the sizes that can be cut.
    if (asked.contains("finishings") || options.erase("finishings") == 0) throw;
    print::make_ticket(driver_, options, state_directory_);
  }
  return options;
}

}  // namespace ribbon::queue
