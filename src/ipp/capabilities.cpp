#include "ipp/capabilities.h"

#include <fmt/format.h>

#include <set>

#include "core/plain_text.h"
#include "ipp/contact.h"
#include "ipp/holds.h"
#include "ipp/options.h"
#include "print/catalogue.h"
#include "print/formats.h"
#include "print/media.h"
#include "print/option_specs.h"

namespace ribbon::ipp {
namespace {

constexpr std::pair<const char*, Length Margins::*> margin_edges[] = {
    {"media-bottom-margin", &Margins::bottom},
    {"media-left-margin", &Margins::left},
    {"media-right-margin", &Margins::right},
    {"media-top-margin", &Margins::top},
};

Attributes media_size(const Medium& medium) {
  Attributes size;
  size.integer("x-dimension", medium.width.hundredths_mm);
  size.integer("y-dimension", medium.length.hundredths_mm);
  return size;
}

Attributes media_size(const CustomSizes& range) {
  Attributes size;
  size.range("x-dimension", range.min_width.hundredths_mm, range.max_width.hundredths_mm);
  size.range("y-dimension", range.min_length.hundredths_mm, range.max_length.hundredths_mm);
  return size;
}

Attributes media_with_margins(const Attributes& size, const Margins& margins) {
  Attributes col;
  for (const auto& [name, edge] : margin_edges) col.integer(name, (margins.*edge).hundredths_mm);
  col.collection("media-size", size);
  return col;
}

void add_media_supported(Attributes& to, const Model& model) {
  std::vector<std::string> names;
  std::vector<Attributes> sizes;
  std::vector<Attributes> database;
  for (const Medium& medium : model.media) {
    names.push_back(medium.name);
    sizes.push_back(media_size(medium));
    if (model.photo) database.push_back(media_col(medium, true));
    database.push_back(media_col(medium, false));
  }
  if (const auto& range = model.custom_sizes) {
    names.push_back(print::custom_size_name(range->min_width, range->min_length, "min"));
    names.push_back(print::custom_size_name(range->max_width, range->max_length, "max"));
    sizes.push_back(media_size(*range));
    database.push_back(media_with_margins(media_size(*range), model.media.front().margins));
  }
  to.keywords("media-supported", names);
  to.collections("media-size-supported", sizes);
  to.collections("media-col-database", database);
  for (const auto& [name, edge] : margin_edges) {
    std::set<int> margins;
    if (model.photo) margins.insert(0);
    for (const Medium& medium : model.media) margins.insert((medium.margins.*edge).hundredths_mm);
    to.integers(std::string(name) + "-supported", IPP_TAG_INTEGER,
                {margins.begin(), margins.end()});
  }
}

void add_media_ready(Attributes& to, const Model& model, const queue::Settings& settings,
                     const Status& status) {
  const std::string type = settings.get("media-type");
  const bool borderless = settings.get("borderless") == "true";
  const Medium usual = print::find_medium(model, settings.default_media(status));
  to.keyword("media-default", usual.name);
  to.collection("media-col-default", media_col(usual, borderless, type));

  const std::vector<std::string> names = settings.ready_media(status);
  std::vector<Attributes> ready;
  for (const std::string& name : names) {
    const Medium medium = print::find_medium(model, name);
    ready.push_back(media_col(medium, borderless, type));
    if (model.photo) ready.push_back(media_col(medium, !borderless, type));
  }
  if (names.empty()) {
    to.no_value("media-ready");
    to.no_value("media-col-ready");
  }
  to.keywords("media-ready", names);
  to.collections("media-col-ready", ready);
}

std::vector<std::string> keywords_of(const OptionSpec& spec) {
  std::vector<std::string> keywords;
  keywords.reserve(spec.choices.size());
  for (const Choice& choice : spec.choices) keywords.push_back(choice.keyword);
  return keywords;
}

void add_finishings_col(Attributes& to, const OptionSpec& finishings, const std::string& usual) {
  std::vector<Attributes> database;
  for (const Choice& choice : finishings.choices) {
    database.emplace_back().keyword("finishing-template", choice.keyword);
    if (choice.keyword == usual) to.collection("finishings-col-default", database.back());
  }
  to.collections("finishings-col-database", database);
  to.collections("finishings-col-ready", database);
  to.keyword("finishings-col-supported", "finishing-template");
}

void add_job_option(Attributes& to, const OptionSpec& spec, std::string usual) {
  if (spec.name == "media" || spec.name == "page-ranges") return;
  if (spec.name == "finishings") add_finishings_col(to, spec, usual);
  if (spec.kind == OptionSpec::Kind::integer && spec.choices.empty())
    to.range(spec.name + "-supported", spec.minimum, spec.maximum);
  if (spec.kind == OptionSpec::Kind::text) to.boolean(spec.name + "-supported", true);
  if (!spec.choices.empty()) {
    std::vector<std::string> keywords = keywords_of(spec);
    if (usual.empty()) usual = keywords.front();
    // IPP Everywhere requires it of every printer.
    if (spec.name == "print-color-mode") keywords.insert(keywords.begin(), "auto");
    write_option(to, spec.name + "-supported", spec, keywords);
  }
  // IPP/1.1 clients know no "none" as the default.
  if (spec.name == "orientation-requested" && usual == "none")
    return to.no_value(spec.name + "-default");
  write_option(to, spec.name + "-default", spec, {usual});
}

/// The URL may hold a secret, and a guest who knew an exempt address could take it.
bool is_for_owner_only(std::string_view setting) {
  return setting == "alert-url" || setting == "guest-exempt" || setting == "frame-exempt";
}

void add_options(Attributes& to, const Model& model, const queue::Settings& settings,
                 bool to_owner) {
  std::vector<std::string> creatable{"document-format",
                                     "document-name",
                                     "finishings-col",
                                     "ipp-attribute-fidelity",
                                     "job-hold-until",
                                     "job-hold-until-time",
                                     "job-name",
                                     "job-priority",
                                     "media-col",
                                     "output-bin",
                                     "print-rendering-intent",
                                     "sides"};
  std::vector<std::string> settable{"media-col-default", "media-col-ready", "printer-contact-col",
                                    "smi55357-device-uri"};
  for (const OptionSpec& spec : print::job_options(model)) {
    add_job_option(to, spec, settings.get(spec.name));
    creatable.push_back(spec.name);
    if (spec.name != "page-ranges") settable.push_back(spec.name + "-default");
  }
  for (const OptionSpec& spec : queue::queue_settings(model)) {
    settable.push_back(spec.name);
    const std::string value = settings.get(spec.name);
    if (spec.name == "printer-geo-location") {
      if (!value.empty()) to.string(spec.name, IPP_TAG_URI, value);
    } else if (spec.name == "printer-location") {
      to.text(spec.name, location_of(settings));
    } else if (spec.name != "media-ready" && (to_owner || !is_for_owner_only(spec.name))) {
      write_option(to, spec.name, spec, {value});
    }
  }
  to.keywords("job-creation-attributes-supported", creatable);
  to.keywords("printer-settable-attributes-supported", settable);
  to.keywords("job-hold-until-supported", hold_keywords());
  to.range("job-hold-until-time-supported", 0, std::numeric_limits<int>::max());
  to.keyword("print-rendering-intent-default", "auto");
  to.keywords("print-rendering-intent-supported", {"auto", "perceptual"});
  to.integer("max-page-ranges-supported", 20);
  to.boolean("preferred-attributes-supported", false);
  to.boolean("requesting-user-uri-supported", false);
  // IPP Everywhere requires these, which only select pages. No option is listed, as none can differ
  // from page to page. PWG 5100.6 has the plural, and ipptool's test the singular.
  to.keywords("overrides-supported", {"document-number", "document-numbers", "pages"});
}

void add_formats(Attributes& to, const Model& model, const queue::Limits& limits) {
  to.strings("document-format-supported", IPP_TAG_MIMETYPE, print::document_formats(model));
  // It is drawn once, at the printer's own resolution, where a raster may have to be resampled.
  to.string("document-format-preferred", IPP_TAG_MIMETYPE, "application/pdf");
  to.keywords("urf-supported", apple_raster_keywords(model));
  to.keyword("pwg-raster-document-sheet-back", "normal");
  to.keywords("jpeg-features-supported", {"cmyk", "icc", "progressive"});
  to.integer("document-password-supported", 1023);
  constexpr int longest_jpeg_side = 65500;  // libjpeg's limit.
  to.range("jpeg-x-dimension-supported", 1, longest_jpeg_side);
  to.range("jpeg-y-dimension-supported", 1, longest_jpeg_side);
  for (const std::string kind : {"job", "jpeg", "pdf"}) {
    to.range(kind + "-k-octets-supported", 0, static_cast<int>(limits.document_size >> 10));
  }
}

/// CUPS sends the last page first to a printer whose usual bin is face up, or stacks last to first,
/// and driverless to one that delivers face up. That would ruin numbered forms, and put a booth's
/// prints out of turn. So the bin is described as the kind that needs no reversing.
void add_output_bins(Attributes& to) {
  const std::vector<std::string> bins{"auto", "face-up"};
  to.keyword("output-bin-default", bins.front());
  to.keywords("output-bin-supported", bins);
  std::vector<std::string> trays;
  trays.reserve(bins.size());
  for (const std::string& bin : bins) {
    trays.push_back(
        fmt::format("type=unRemovableBin;maxcapacity=-2;remaining=-2;status=0;name={};"
                    "stackingorder=firstToLast;pagedelivery=faceDown;",
                    bin));
  }
  to.octets("printer-output-tray", trays);
}

/// "RS180-360"
std::string urf_keyword(std::string keyword, const std::set<int>& numbers) {
  for (const int number : numbers)
    keyword += fmt::format("{}{}", number == *numbers.begin() ? "" : "-", number);
  return keyword;
}

}  // namespace

Attributes media_col(const Medium& medium, bool borderless, const std::string& type) {
  Attributes col = media_with_margins(media_size(medium), borderless ? Margins{} : medium.margins);
  col.keyword("media-size-name", medium.name);
  if (!type.empty()) {
    col.keyword("media-source", "main");
    col.keyword("media-type", type);
  }
  return col;
}

void add_capabilities(Attributes& to, const queue::Queue& queue, const Status& status,
                      const queue::Limits& limits, bool to_owner) {
  const Model& model = queue.driver().model();
  const queue::Settings settings = queue.settings();
  const Model offered = print::offered_model(model, status);
  add_media_supported(to, offered);
  add_media_ready(to, model, settings, status);
  add_options(to, offered, settings, to_owner);
  add_formats(to, model, limits);
  add_output_bins(to);
  add_contact(to, settings);
  to.boolean("multiple-document-jobs-supported", true);
  to.keyword("multiple-operation-time-out-action", "process-job");
  to.keyword("printer-kind", kind_of(model));
  to.integer("multiple-operation-time-out", static_cast<int>(limits.document_timeout.count()));
}

std::vector<std::string> apple_raster_keywords(const Model& model) {
  const std::vector<OptionSpec> specs = print::job_options(model);
  const auto enum_values = [&](const char* option) {
    std::set<int> values;
    for (const Choice& choice : print::find_spec(specs, option)->choices)
      values.insert(ippEnumValue(option, choice.keyword.c_str()));
    return values;
  };
  static const std::map<std::string, int> type_numbers{
      {"stationery", 1}, {"photographic-matte", 8}, {"photographic-glossy", 11}};
  constexpr int other_type = 13;
  std::set<int> types;
  for (const Choice& type : model.media_types)
    types.insert(type_numbers.contains(type.keyword) ? type_numbers.at(type.keyword) : other_type);
  std::set<int> resolutions;
  for (const Resolution dpi : model.resolutions) {
    if (dpi.x == dpi.y) resolutions.insert(dpi.x);
  }
  // The version, 8-bit gray, the main tray and the bin. No OFU, which asks for the last page first.
  std::vector<std::string> keywords{"V1.5", "W8", "IS1", "OB9"};
  if (model.photo) keywords.emplace_back("SRGB24");
  keywords.insert(keywords.end(), {urf_keyword("PQ", enum_values("print-quality")),
                                   urf_keyword("FN", enum_values("finishings")),
                                   urf_keyword("MT", types), urf_keyword("RS", resolutions)});
  return keywords;
}

std::string location_of(const queue::Settings& settings) {
  return plain_text(settings.get("printer-location"), 127);
}

}  // namespace ribbon::ipp
