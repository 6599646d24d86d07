#include "queue/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "core/plain_text.h"
#include "core/refusal.h"
#include "print/bad_option.h"
#include "print/frames/frame_files.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "print/profiles.h"
#include "print/ticket.h"
#include "queue/event/event_settings.h"

namespace ribbon::queue {

namespace {

constexpr std::string_view profile_option = "color-profile";

void add_place_settings(std::vector<OptionSpec>& specs) {
  specs.insert(
      specs.end(),
      {print::text_option("printer-location", "Location"),
       print::text_option("printer-geo-location", "Position", "A URI such as geo:48.85,2.35."),
       print::text_option("printer-organization", "Organisation"),
       print::text_option("printer-organizational-unit", "Department"),
       print::text_option("contact-name", "Contact", "Whom to ask about this printer."),
       print::text_option("contact-email", "Contact's e-mail address"),
       print::text_option("contact-telephone", "Contact's telephone")});
}

void add_guest_settings(std::vector<OptionSpec>& specs) {
  specs.insert(specs.end(),
               {print::keyword_option(
                    "guest-printing", "Guests may print", {{"true", "Yes"}, {"false", "No"}},
                    "A guest is anyone on another machine who has not given the password."),
                print::integer_option("guest-copies", "Most copies for a guest", 999, 1, 999),
                print::integer_option("guest-sheets", "Sheets an hour for a guest", 0, 0, 9999,
                                      "Every page and copy counts. 0 is no limit."),
                print::keyword_option("guest-approval", "Approve guests' jobs",
                                      {{"false", "No"}, {"true", "Yes"}},
                                      "Each is held until the owner releases it.")});
}

/// The message leaves the value out, since it may hold a secret.
void check_alert_url(std::string_view url) {
  const std::size_t host = url.starts_with("https://") ? 8 : url.starts_with("http://") ? 7 : 0;
  const auto visible = [](unsigned char c) { return c > ' ' && c < 0x7F; };
  if (host == 0 || url.size() == host || url.find_first_of("/?#:", host) == host ||
      url.size() > 255 || !std::all_of(url.begin(), url.end(), visible)) {
    throw print::BadOption("alert-url", "...",
                           "write an http:// or https:// URL of up to 255 characters");
  }
}

}  // namespace

std::vector<OptionSpec> queue_settings(const Model& model) {
  OptionSpec loaded = *print::find_spec(print::job_options(model), "media");
  loaded.name = "media-ready";
  loaded.label = "Loaded media";
  loaded.help = model.photo ? "Set it if the printer cannot tell what is loaded."
                            : "Once it is set, a job for another form waits for that form.";
  std::vector<OptionSpec> specs{loaded};
  add_place_settings(specs);
  add_guest_settings(specs);
  add_event_settings(specs, model);
  specs.push_back(print::integer_option(
      "keep-minutes", "Keep finished jobs", 60, 0, 10080,
      "Minutes for which a job's file and thumbnail stay, for reprints. 0 keeps none."));
  specs.push_back(print::text_option(
      "alert-url", "Alert URL", "Gets a JSON POST when the printer blocks, runs low or recovers."));
  if (model.photo) {
    specs.push_back(print::integer_option(
        "ribbon-sheets", "Sheets in a ribbon", 0, 0, 9999,
        "For an estimate of what is left, if the printer does not count. 0 gives none."));
  } else {
    specs.push_back(
        print::integer_option("raw-port", "Raw TCP port", 0, 0, 65535,
                              "Takes jobs as a network card does, usually on 9100. 0 is off."));
  }
  return specs;
}

std::vector<OptionSpec> settable_options(const Model& model) {
  std::vector<OptionSpec> specs = print::job_options(model);
  std::erase_if(specs, [](const OptionSpec& spec) { return spec.name == "page-ranges"; });
  for (OptionSpec& spec : queue_settings(model)) specs.push_back(std::move(spec));
  return specs;
}

struct Settings::Specs {
  std::vector<OptionSpec> of_jobs;
  std::vector<OptionSpec> settable;
};

const Settings::Specs& Settings::specs_for(const Model& model) {
  static std::mutex mutex;
  static std::map<std::string, Specs> by_driver;
  const std::lock_guard lock(mutex);
  const auto found = by_driver.find(model.driver_name);
  if (found != by_driver.end()) return found->second;
  return by_driver[model.driver_name] = {print::job_options(model), settable_options(model)};
}

Settings::Settings(const Driver& driver, Options values, std::filesystem::path state_directory)
    : driver_(driver),
      specs_(specs_for(driver.model())),
      values_(std::move(values)),
      state_directory_(std::move(state_directory)) {}

std::string Settings::get(std::string_view name) const {
  if (const auto set = values_.find(name); set != values_.end()) return set->second;
  const OptionSpec* spec = print::find_spec(specs_.settable, name);
  return spec != nullptr ? spec->fallback : "";
}

int Settings::number(std::string_view name) const {
  const std::string value = get(name);
  return value.empty() ? 0 : std::stoi(value);
}

Options Settings::changed(const Options& changes) const {
  Options values = values_;
  for (const auto& [name, value] : changes) {
    if (value.empty() && print::find_spec(specs_.settable, name) != nullptr) {
      values.erase(name);
      continue;
    }
    if (name == "printer-geo-location" && !value.starts_with("geo:"))
      throw print::BadOption(name, value, "write geo:LATITUDE,LONGITUDE");
    if (name == "alert-url") check_alert_url(value);
    values[name] = plain_text(value);
  }
  values = print::check_options(driver_.model(), specs_.settable, values);
  // The defaults must make a job that prints.
  Options profile;
  if (const auto named = changes.find(profile_option); named != changes.end())
    profile.insert(*named);
  (void)Settings(driver_, values, state_directory_).over_defaults(profile, {});
  print::check_profile(profile, state_directory_);
  for (const auto& change : changes) {
    if (const auto value = values.find(change.first); value != values.end())
      check_event_setting(value->first, value->second, state_directory_);
  }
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
  // A form or a reprint may spell out the owner's profile, which is still not the job's own.
  Options own = asked;
  if (const auto named = own.find(profile_option);
      named != own.end() && named->second == get(profile_option)) {
    own.erase(named);
  }
  Options options = over_defaults(own, status);
  print::check_profile(own, state_directory_);
  if (const auto frame = own.find("frame");
      frame != own.end() && frame->second != get("frame") &&
      !print::FrameFolder(state_directory_).has(print::frame_name(frame->second))) {
    throw print::BadOption("frame", frame->second, "there is no frame of that name");
  }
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

bool Settings::can_print(const Options& asked, const Status& status) const {
  try {
    (void)over_defaults(asked, status);
    return true;
  } catch (const OptionError&) {
    return false;
  }
}

std::set<std::string> Settings::departures(const Options& options) const {
  std::set<std::string> names;
  for (const auto& [name, value] : options) {
    if (value != get(name)) names.insert(name);
  }
  return names;
}

Options Settings::mended(Options options, const std::set<std::string>& chosen) const {
  std::vector<std::string> names{std::string(profile_option), "frame"};
  for (const OptionSpec& spec : driver_.model().options) names.push_back(spec.name);
  for (const std::string& name : names) {
    if (chosen.contains(name)) continue;
    options.erase(name);
    if (const auto set = values_.find(name); set != values_.end()) options.insert(*set);
  }
  return options;
}

/// Windows and Android can ask only for an office size, whose length would creep off the
/// perforation.
void Settings::put_on_fanfold(Options& options) const {
  constexpr std::array<std::string_view, 3> office_sizes{"na_letter_8.5x11in", "iso_a4_210x297mm",
                                                         "na_legal_8.5x14in"};
  const auto loaded = values_.find("media-ready");
  const auto form = values_.contains("media") ? values_.find("media") : loaded;
  std::string& medium = options.at("media");
  if (form == values_.end() || get("media-type") != "continuous" || medium == form->second ||
      (loaded != values_.end() && medium == loaded->second) ||
      std::ranges::count(office_sizes, medium) == 0) {
    return;
  }
  medium = form->second;
  options["media-type"] = "continuous";
  options.emplace("large-pages", values_.contains("large-pages") ? get("large-pages") : "trim");
  // The client means its own paper, which the page fits already.
  if (const auto scaling = options.find("print-scaling");
      scaling != options.end() && scaling->second.ends_with("fit")) {
    scaling->second = "auto";
  }
}

Options Settings::over_defaults(const Options& asked, const Status& status) const {
  Options options = print::check_options(driver_.model(), specs_.of_jobs, asked);
  options.emplace("media", default_media(status));
  put_on_fanfold(options);
  for (const auto& [name, value] : values_) {
    // A default resolution must not overrule the quality that a job asks for.
    const bool overruled = name == "printer-resolution" && asked.contains("print-quality");
    if (print::find_spec(specs_.of_jobs, name) != nullptr && !overruled && name != profile_option)
      options.emplace(name, value);
  }
  try {
    print::make_ticket(driver_, options, state_directory_);
  } catch (const OptionError&) {
    // A default cut applies only to the sizes that can be cut.
    if (asked.contains("finishings") || options.erase("finishings") == 0) throw;
    print::make_ticket(driver_, options, state_directory_);
  }
  if (const auto profile = values_.find(profile_option); profile != values_.end())
    options.insert(*profile);
  return options;
}

}  // namespace ribbon::queue
