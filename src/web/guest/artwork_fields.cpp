#include "web/guest/artwork_fields.h"

#include <algorithm>

#include "print/frames/frame_files.h"
#include "queue/event/event_settings.h"
#include "web/intake.h"

namespace ribbon::web {
namespace {

struct PassportSize {
  const char* keyword;
  const char* label;
  /// Where the top of the head and the chin belong, in per cent of the height. They lie in the
  /// middle of what each authority allows.
  int crown;
  int chin;
};

constexpr PassportSize passport_sizes[] = {
    {"35x45mm", "Passport (35 x 45 mm)", 9, 84},
    {"2x2in", "Passport, USA (2 x 2 in)", 12, 72},
    {"50x70mm", "Passport, Canada (50 x 70 mm)", 20, 68},
    {"33x48mm", "Passport, China (33 x 48 mm)", 8, 72},
    {"26x32mm", "Identity card, Spain (26 x 32 mm)", 10, 85},
};

Json frame_choices(const queue::Settings& settings, bool limited) {
  const print::FrameFolder folder(settings.state_directory());
  std::vector<std::string> names = queue::frames_for_guests(settings);
  if (!limited) {
    names = folder.names();
    names.emplace(names.begin(), print::no_frame);
    for (const print::BuiltInFrame& frame : print::built_in_frames())
      names.emplace_back(frame.name);
  }
  Json choices = Json::array();
  for (const std::string& name : names) {
    const print::BuiltInFrame* built_in = print::find_built_in_frame(name);
    const std::string_view label = built_in != nullptr ? built_in->label : std::string_view(name);
    choices.push_back({{"keyword", name}, {"label", name == print::no_frame ? "No frame" : label}});
  }
  return choices;
}

Json size_choices() {
  Json choices = Json::array();
  choices.push_back({{"keyword", ""}, {"label", "Whole sheet"}});
  for (const auto& [keyword, label, crown, chin] : passport_sizes)
    choices.push_back({{"keyword", keyword}, {"label", label}, {"crown", crown}, {"chin", chin}});
  return choices;
}

}  // namespace

void offer_artwork(const Request& request, Json& fields, Json& layout) {
  const queue::Settings settings = request.queue->settings();
  const queue::JobRequest job = queue::under_event_rules(job_request(request, ""), settings);
  const auto show = [&](Json& field, bool prominent) {
    field["help"] = "";
    Json& place = layout[prominent ? "main" : "more"];
    place.insert(prominent ? place.end() : place.begin(), field["name"]);
  };
  const auto choose_among = [](Json& field, Json choices) {
    field["kind"] = "keyword";
    field["choices"] = std::move(choices);
  };
  for (Json& field : fields) {
    const auto name = field["name"].get<std::string>();
    if (const auto own = job.options.find(name); own != job.options.end())
      field["value"] = own->second;
    if (name == "frame") {
      field["value"] = field["default"] = print::frame_name(field["value"].get<std::string>());
      choose_among(field, frame_choices(settings, job.guest));
      show(field, job.guest || field["value"] != print::no_frame);
    } else if (name == "caption" && (!job.guest || settings.get("guest-captions") == "true")) {
      if (job.guest) field["value"] = "";
      show(field, settings.get("guest-captions") == "true");
    } else if (name == "picture-size" && (!job.guest || queue::guests_may_choose_size(settings))) {
      choose_among(field, size_choices());
      field["own-size"] = {{"min-width", 10},
                           {"max-width", 500},
                           {"min-length", 10},
                           {"max-length", 500},
                           {"as-typed", true}};
      show(field, false);
    }
  }
}

}  // namespace ribbon::web
