#include "print/ticket.h"

#include "imaging/tiling.h"
#include "print/bad_option.h"
#include "print/frames/frame_files.h"
#include "print/media.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "print/picture_size.h"
#include "print/profiles.h"

namespace ribbon::print {
namespace {

/// The enumerator at the keyword's place in `keywords`.
template <typename Enum>
Enum enumerator(const std::string& keyword, std::initializer_list<std::string_view> keywords) {
  return static_cast<Enum>(std::find(keywords.begin(), keywords.end(), keyword) - keywords.begin());
}

Adjustments read_adjustments(const Model& model, const Options& values,
                             const std::filesystem::path& state_directory) {
  const auto number = [&](const std::string& name) { return std::stoi(values.at(name)); };
  Adjustments adjustments;
  adjustments.brightness = number("brightness");
  adjustments.contrast = number("contrast");
  if (!model.photo) return adjustments;

  adjustments.saturation = number("saturation");
  adjustments.overscan = {10 * number("overscan")};
  adjustments.offset_x = {10 * number("offset-x")};
  adjustments.offset_y = {10 * number("offset-y")};
  adjustments.size_correction = number("size-correction");
  if (const std::string& profile = values.at("color-profile"); !profile.empty()) {
    adjustments.printer_profile = profile_path(state_directory, profile);
    std::error_code unreadable;
    if (!is_regular_file(adjustments.printer_profile, unreadable)) {
      throw BadOption("color-profile", profile,
                      "there is no such file in the state directory's profiles folder");
    }
  }
  return adjustments;
}

void read_layout(const Options& values, Ticket& ticket) {
  ticket.crop = with_options({}, values);
  ticket.number_up = std::stoi(values.at("number-up"));
  if (values.at("same-up") != "auto") ticket.same_up = std::stoi(values.at("same-up"));
  if (ticket.number_up * ticket.same_up.value_or(1) > 4) {
    throw BadOption("same-up", values.at("same-up"),
                    "a sheet holds four pictures at most, so lower it or number-up");
  }
}

/// The frame's file is not looked at here: if it is amiss, the job waits for the owner.
void read_artwork(const Options& values, Ticket& ticket) {
  const std::string frame = frame_name(values.at("frame"));
  ticket.picture_size = parse_picture_size(values.at("picture-size"));
  if (ticket.picture_size) return;
  if (frame != no_frame) ticket.frame = frame;
  ticket.caption = values.at("caption");
}

void check_picture_size(const Driver& driver, const Ticket& ticket, const std::string& value) {
  if (ticket.trim) throw BadOption("picture-size", value, "it does not go with a cut into strips");
  const int fitting = imaging::Tiling(driver.canvas(ticket), ticket).count();
  if (fitting >= ticket.number_up) return;
  throw BadOption("picture-size", value,
                  fitting == 0
                      ? fmt::format("it does not fit within the margins of {}", ticket.medium.label)
                      : fmt::format("only {} of that size fit, so lower number-up", fitting));
}

}  // namespace

Crop with_options(Crop crop, const Options& options) {
  for (const OptionSpec& spec : document_options()) {
    const auto given = options.find(spec.name);
    if (given == options.end()) continue;
    int& value = spec.name == "zoom" ? crop.zoom : spec.name == "crop-x" ? crop.x : crop.y;
    value = std::stoi(check_value(spec, given->second));
  }
  return crop;
}

Ticket make_ticket(const Driver& driver, const Options& options,
                   const std::filesystem::path& state_directory) {
  const Model& model = driver.model();
  const std::vector<OptionSpec> specs = job_options(model);
  Options values = check_options(model, specs, options);
  for (const OptionSpec& spec : specs) values.emplace(spec.name, spec.fallback);

  Ticket ticket;
  ticket.medium = find_medium(model, values.at("media"));
  ticket.media_type = values.at("media-type");
  ticket.borderless = model.photo && values.at("borderless") == "true";
  ticket.copies = std::stoi(values.at("copies"));
  ticket.collate = values.at("multiple-document-handling") == "separate-documents-collated-copies";
  ticket.page_ranges = parse_page_ranges(values.at("page-ranges"));
  ticket.trim = values.at("finishings") == "trim" || ticket.medium.strip;
  if (model.photo) read_layout(values, ticket);
  if (model.photo) read_artwork(values, ticket);
  ticket.quality = enumerator<Quality>(values.at("print-quality"), {"draft", "normal", "high"});
  for (const Resolution resolution : model.resolutions) {
    if (resolution_keyword(resolution) == values.at("printer-resolution"))
      ticket.resolution = resolution;
  }
  ticket.scaling =
      enumerator<Scaling>(values.at("print-scaling"), {"auto", "auto-fit", "fill", "fit", "none"});
  ticket.orientation = enumerator<Orientation>(
      values.at("orientation-requested"),
      {"none", "portrait", "landscape", "reverse-landscape", "reverse-portrait"});
  ticket.color_mode =
      enumerator<ColorMode>(values.at("print-color-mode"), {"color", "monochrome", "bi-level"});
  ticket.content = enumerator<Content>(values.at("print-content-optimize"),
                                       {"auto", "graphic", "photo", "text", "text-and-graphic"});
  ticket.adjustments = read_adjustments(model, values, state_directory);
  for (const OptionSpec& spec : model.options)
    ticket.driver_options[spec.name] = values.at(spec.name);
  ticket.state_directory = state_directory;
  driver.check(ticket);
  if (ticket.picture_size) check_picture_size(driver, ticket, values.at("picture-size"));
  return ticket;
}

}  // namespace ribbon::print
