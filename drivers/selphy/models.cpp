#include "drivers/selphy/models.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "core/error.h"
#include "drivers/common/usb_ids.h"

namespace ribbon::selphy {
namespace {

constexpr int dpi = 300;
constexpr bool with_wide = true;

constexpr auto rows = std::to_array<ModelRow>({
    {"ES1", Family::es1},
    {"ES2", Family::es2},
    {"ES20", Family::es2},
    {"ES3", Family::es3},
    {"ES30", Family::es3},
    {"ES40", Family::es40},
    {"CP-10", Family::cp10},
    {"CP-100", Family::cp},
    {"CP-200", Family::cp},
    {"CP-220", Family::cp, with_wide},
    {"CP-300", Family::cp},
    {"CP-330", Family::cp, with_wide},
    {"CP400", Family::cp, with_wide},
    {"CP500", Family::cp, with_wide},
    {"CP510", Family::cp, with_wide},
    {"CP520", Family::cp, with_wide},
    {"CP530", Family::cp, with_wide},
    {"CP600", Family::cp, with_wide},
    {"CP710", Family::cp, with_wide},
    {"CP720", Family::cp, with_wide},
    {"CP730", Family::cp, with_wide},
    {"CP740", Family::cp, with_wide},
    {"CP750", Family::cp, with_wide},
    {"CP760", Family::cp, with_wide},
    {"CP770", Family::cp, with_wide},
    {"CP780", Family::cp, with_wide},
    {"CP790", Family::cp790, with_wide},
    {"CP800", Family::cp},
    {"CP810", Family::cp},
    {"CP820", Family::cp820},
    {"CP900", Family::cp900},
    {"CP910", Family::cp820},
    {"CP1000", Family::cp820},
    {"CP1200", Family::cp820, !with_wide, "SELPHY "},
    {"CP1300", Family::cp820, !with_wide, "SELPHY "},
    {"CP1500", Family::cp820, !with_wide, "SELPHY "},
});

struct PaperRow {
  std::string_view name;
  std::string_view label;
  Length width;
  Length length;
};

constexpr auto paper_rows = std::to_array<PaperRow>({
    {"jpn_hagaki_100x148mm", "Postcard (100 x 148 mm)", millimetres(100), millimetres(148)},
    {"om_dsc-photo_89x119mm", "L (89 x 119 mm)", millimetres(89), millimetres(119)},
    {"om_card_54x86mm", "Card (54 x 86 mm)", millimetres(54), millimetres(86)},
    {"om_wide-photo_100x200mm", "Wide (100 x 200 mm)", millimetres(100), millimetres(200)},
});

/// A raster, upright, and the part of it that is known to land on the paper.
struct Raster {
  PixelSize size;
  PixelRect safe;
};

constexpr auto usual_rasters = std::to_array<Raster>({
    {{1232, 1808}, {54, 67, 1124, 1662}},
    {{1100, 1456}, {54, 63, 992, 1331}},
    {{672, 1040}, {54, 62, 564, 915}},
    {{1232, 2416}, {54, 83, 1124, 2249}},
});
// The postcard's safe area starts 1 mm inside the paper, to allow for feed error. L and card keep
// the older models' distances from the paper's edges.
constexpr auto cp820_rasters = std::to_array<Raster>({
    {{1248, 1872}, {54, 74, 1140, 1719}},
    {{1152, 1472}, {80, 71, 992, 1331}},
    {{668, 1088}, {52, 86, 564, 915}},
});
constexpr Raster cp10_raster{{662, 1040}, {25, 121, 612, 798}};

constexpr std::string_view cassette_option = "cassette";
constexpr std::string_view black_and_white_cassette = "black-and-white";

const PaperRow& paper_row(Paper paper) { return paper_rows.at(static_cast<std::size_t>(paper)); }

bool is_es(const ModelRow& row) { return row.name.starts_with("ES"); }

std::vector<Paper> papers_of(const ModelRow& row) {
  if (row.family == Family::cp10) return {Paper::card};
  std::vector papers{Paper::postcard, Paper::l, Paper::card};
  if (row.takes_wide) papers.push_back(Paper::wide);
  return papers;
}

Medium medium_for(Family family, Paper paper) {
  const auto length_of = [](int dots) { return inches(static_cast<double>(dots) / dpi); };
  const Canvas canvas = canvas_for(family, paper);
  const int left = canvas.safe.x - canvas.paper.x;
  const int top = canvas.safe.y - canvas.paper.y;
  const PaperRow& row = paper_row(paper);
  return {
      std::string(row.name),
      std::string(row.label),
      row.width,
      row.length,
      {length_of(left), length_of(top), length_of(canvas.paper.width - canvas.safe.width - left),
       length_of(canvas.paper.height - canvas.safe.height - top)}};
}

}  // namespace

std::span<const ModelRow> model_rows() { return rows; }
std::string_view paper_name(Paper paper) { return paper_row(paper).name; }
std::string_view paper_label(Paper paper) { return paper_row(paper).label; }

Canvas canvas_for(Family family, Paper paper) {
  const auto index = static_cast<std::size_t>(paper);
  const Raster& raster = family == Family::cp10    ? cp10_raster
                         : family == Family::cp820 ? cp820_rasters.at(index)
                                                   : usual_rasters.at(index);
  // Where the paper lies in the raster is not documented; the centre is the best guess.
  const int width = paper_row(paper).width.dots(dpi);
  const int height = paper_row(paper).length.dots(dpi);
  return {
      .size = raster.size,
      .resolution = {dpi, dpi},
      .paper = {(raster.size.width - width) / 2, (raster.size.height - height) / 2, width, height},
      .safe = raster.safe};
}

Model describe_model(const ModelRow& row) {
  Model model;
  model.driver_name = "canon_selphy-";
  for (const unsigned char letter : row.name) {
    if (letter != '-') model.driver_name += static_cast<char>(std::tolower(letter));
  }
  model.family = family_name;
  model.make = "Canon";
  model.name = fmt::format("SELPHY {}", row.name);
  model.icon = is_es(row) ? "selphy-es" : "selphy-cp";
  model.usb = usb_id_of(model.driver_name);
  model.has_ipp_usb = row.name == "CP1200" || row.name == "CP1300" || row.name == "CP1500";
  if (row.name == "CP1300") model.demo_queue = "selphy";
  model.device_id = fmt::format("MFG:Canon;MDL:{}{};", row.ieee1284_prefix, row.name);
  for (const Paper paper : papers_of(row)) model.media.push_back(medium_for(row.family, paper));
  model.media_types = {{"photographic-glossy", "Glossy photo paper"}};
  model.resolutions = {{dpi, dpi}};
  if (is_es(row)) {
    model.options.push_back(
        {.name = std::string(cassette_option),
         .label = "Cassette",
         .fallback = "color",
         .choices = {{"color", "Color"},
                     {std::string(black_and_white_cassette), "Black and white"}},
         .help = "The kind of cassette that is loaded; the printer does not say."});
  }
  return model;
}

Format format_for(const ModelRow& row, const Ticket& ticket) {
  const std::vector<Paper> papers = papers_of(row);
  const auto paper = std::find_if(papers.begin(), papers.end(), [&](Paper candidate) {
    return paper_name(candidate) == ticket.medium.name;
  });
  if (paper == papers.end()) {
    throw OptionError(fmt::format("The SELPHY {} does not take media={}: choose another size.",
                                  row.name, ticket.medium.name));
  }
  const bool black_and_white =
      is_es(row) && ticket.keyword(std::string(cassette_option)) == black_and_white_cassette;
  if (black_and_white && *paper != Paper::postcard) {
    throw OptionError(
        fmt::format("The black-and-white cassette holds postcards only: choose media={}, or "
                    "cassette=color.",
                    paper_name(Paper::postcard)));
  }
  return {row.family, *paper, black_and_white};
}

}  // namespace ribbon::selphy
