#include "print/option_specs.h"

#include <fmt/format.h>

#include "core/ticket.h"

namespace ribbon::print {
namespace {

void add_paper_options(std::vector<OptionSpec>& specs, const Model& model) {
  std::vector<Choice> sizes;
  sizes.reserve(model.media.size());
  for (const Medium& medium : model.media) sizes.push_back({medium.name, medium.label});
  specs.push_back(keyword_option("media", "Size", sizes));
  specs.push_back(
      keyword_option("media-type", model.photo ? "Finish" : "Paper", model.media_types));
  specs.push_back(integer_option("copies", "Copies", 1, 1, 999));
  specs.push_back(keyword_option("multiple-document-handling", "Order of copies",
                                 {{"separate-documents-collated-copies", "1, 2, 1, 2"},
                                  {"separate-documents-uncollated-copies", "1, 1, 2, 2"}}));
  specs.push_back(text_option("page-ranges", "Pages", "Such as 1-3,7. Empty for all."));
  std::vector<Choice> cuts{{"none", "None"}};
  if (model.trims) cuts.push_back({"trim", model.trim_label});
  specs.push_back(keyword_option("finishings", "Cut", cuts));
}

void add_quality_options(std::vector<OptionSpec>& specs, const Model& model) {
  const std::vector<Choice> one_quality{{"normal", "Normal"}};
  specs.push_back(keyword_option("print-quality", "Quality",
                                 model.qualities.empty() ? one_quality : model.qualities));
  specs.back().fallback = "normal";

  std::vector<Choice> resolutions;
  resolutions.reserve(model.resolutions.size());
  for (const Resolution dpi : model.resolutions) {
    resolutions.push_back({resolution_keyword(dpi), fmt::format("{} x {} dpi", dpi.x, dpi.y)});
  }
  specs.push_back(keyword_option("printer-resolution", "Resolution", resolutions,
                                 "Unless it is set, the quality decides."));
  specs.back().fallback.clear();

  const std::vector<Choice> dyes{{"color", "Colour"}, {"monochrome", "Black and white"}};
  const std::vector<Choice> dots{{"monochrome", "Grays as dots"}, {"bi-level", "No grays"}};
  specs.push_back(keyword_option("print-color-mode", "Colour", model.photo ? dyes : dots));
  std::vector<Choice> contents{{"auto", "Automatic"}};
  if (!model.photo) {
    contents.insert(contents.end(), {{"text", "Text"},
                                     {"graphic", "Line art"},
                                     {"text-and-graphic", "Text and line art"},
                                     {"photo", "Photo"}});
  }
  specs.push_back(keyword_option("print-content-optimize", "Content", contents));
}

void add_picture_options(std::vector<OptionSpec>& specs, const Model& model) {
  specs.push_back(keyword_option("print-scaling", "Scaling",
                                 {{"auto", "Automatic"},
                                  {"fill", "Fill the sheet"},
                                  {"fit", "Whole picture"},
                                  {"auto-fit", "Shrink if too large"},
                                  {"none", "True size"}}));
  specs.push_back(keyword_option("orientation-requested", "Orientation",
                                 {{"none", "Turn to fit"},
                                  {"portrait", "Portrait"},
                                  {"landscape", "Landscape"},
                                  {"reverse-landscape", "Landscape, upside down"},
                                  {"reverse-portrait", "Portrait, upside down"}}));
  specs.push_back(integer_option("brightness", "Brightness", 0, -100, 100));
  specs.push_back(integer_option("contrast", "Contrast", 0, -100, 100));
  if (!model.photo) return;

  specs.push_back(integer_option("saturation", "Saturation", 0, -100, 100));
  specs.push_back(text_option("color-profile", "Printer profile",
                              "The name of an ICC file in the state directory's profiles folder."));
  specs.push_back(
      keyword_option("borderless", "Border", {{"true", "Borderless"}, {"false", "White border"}}));
  specs.push_back(
      integer_option("overscan", "Overscan", Adjustments{}.overscan.hundredths_mm / 10, 0, 50,
                     "How far a picture runs past each edge, in tenths of a millimetre."));
  specs.push_back(integer_option("offset-x", "Offset across", 0, -50, 50,
                                 "Moves the picture right, in tenths of a millimetre."));
  specs.push_back(integer_option("offset-y", "Offset down", 0, -50, 50,
                                 "Moves the picture down, in tenths of a millimetre."));
}

void add_artwork_options(std::vector<OptionSpec>& specs) {
  specs.insert(specs.end(),
               {text_option("frame", "Frame",
                            "A PNG file in the state directory's frames folder, or none, white, "
                            "white-foot, black or black-foot."),
                text_option("caption", "Caption",
                            "One line. {date} is today, and {taken} the day of the photo. Both "
                            "take a pattern, as in {date:DD.MM.YYYY}."),
                text_option("picture-size", "Picture size",
                            "Repeats a photo at a true size, such as 35x45mm or 2x2in."),
                integer_option("size-correction", "Size correction", 0, -50, 50,
                               "Enlarges true sizes, in tenths of a per cent. If the alignment "
                               "page's 100 mm line measures 99.5, add 5.")});
}

void add_layout_options(std::vector<OptionSpec>& specs) {
  specs.push_back(keyword_option(
      "same-up", "Repeats on a sheet",
      {{"auto", "Twice if it is a strip"}, {"1", "Once"}, {"2", "Twice"}, {"4", "Four times"}}));
  specs.push_back(integer_option("number-up", "Pages on a sheet", 1, 1, 4));
  specs.back().choices = {{"1", "One"}, {"2", "Two"}, {"4", "Four"}};
  const std::vector<OptionSpec> crop = document_options();
  specs.insert(specs.end(), crop.begin(), crop.end());
}

}  // namespace

std::vector<OptionSpec> document_options() {
  return {integer_option("zoom", "Zoom", 100, 100, 400, "In per cent."),
          integer_option("crop-x", "Crop across", 0, -100, 100,
                         "-100 keeps the picture's left edge, and 100 its right."),
          integer_option("crop-y", "Crop down", 0, -100, 100,
                         "-100 keeps the picture's top, and 100 its bottom.")};
}

std::vector<OptionSpec> job_options(const Model& model) {
  std::vector<OptionSpec> specs;
  add_paper_options(specs, model);
  add_quality_options(specs, model);
  add_picture_options(specs, model);
  if (model.photo) {
    add_layout_options(specs);
    add_artwork_options(specs);
  }
  specs.insert(specs.end(), model.options.begin(), model.options.end());
  return specs;
}

const OptionSpec* find_spec(const std::vector<OptionSpec>& specs, std::string_view name) {
  for (const OptionSpec& spec : specs) {
    if (spec.name == name) return &spec;
  }
  return nullptr;
}

OptionSpec keyword_option(std::string name, std::string label, std::vector<Choice> choices,
                          std::string help) {
  OptionSpec spec = text_option(std::move(name), std::move(label), std::move(help));
  spec.kind = OptionSpec::Kind::keyword;
  spec.fallback = choices.front().keyword;
  spec.choices = std::move(choices);
  return spec;
}

OptionSpec integer_option(std::string name, std::string label, int fallback, int minimum,
                          int maximum, std::string help) {
  OptionSpec spec = text_option(std::move(name), std::move(label), std::move(help));
  spec.kind = OptionSpec::Kind::integer;
  spec.fallback = std::to_string(fallback);
  spec.minimum = minimum;
  spec.maximum = maximum;
  return spec;
}

OptionSpec text_option(std::string name, std::string label, std::string help) {
  return {.name = std::move(name),
          .label = std::move(label),
          .kind = OptionSpec::Kind::text,
          .help = std::move(help)};
}

std::string describe_values(const OptionSpec& spec) {
  std::string values = spec.kind == OptionSpec::Kind::text ? "text" : "";
  if (spec.kind == OptionSpec::Kind::integer && spec.choices.empty())
    values = fmt::format("{} to {}", spec.minimum, spec.maximum);
  for (const Choice& choice : spec.choices) values += (values.empty() ? "" : ", ") + choice.keyword;
  return values + (spec.help.empty() ? "." : ". " + spec.help);
}

std::string resolution_keyword(Resolution resolution) {
  return resolution.x == resolution.y ? fmt::format("{}dpi", resolution.x)
                                      : fmt::format("{}x{}dpi", resolution.x, resolution.y);
}

}  // namespace ribbon::print
