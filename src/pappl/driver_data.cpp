#include "pappl/driver_data.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "core/assets.h"
#include "print/catalogue.h"

namespace ribbon::pappl {
namespace {

void fill_media(const Model& model, pappl_pr_driver_data_t& data) {
  const Medium& usual = model.media.front();
  for (const Medium& medium : model.media) data.media[data.num_media++] = medium.name.c_str();
  for (const Choice& type : model.media_types) data.type[data.num_type++] = type.keyword.c_str();
  data.source[data.num_source++] = "main";

  // With margins of 0, CUPS finds no valid default size and sends Letter.
  data.borderless = model.photo;
  data.left_right = std::max(1, usual.margins.left.hundredths_mm);
  data.bottom_top = std::max(1, usual.margins.top.hundredths_mm);

  pappl_media_col_t& media = data.media_default;
  papplCopyString(media.size_name, usual.name.c_str(), sizeof media.size_name);
  papplCopyString(media.source, data.source[0], sizeof media.source);
  papplCopyString(media.type, data.type[0], sizeof media.type);
  media.size_width = usual.width.hundredths_mm;
  media.size_length = usual.length.hundredths_mm;
  media.left_margin = media.right_margin = model.photo ? 0 : data.left_right;
  media.top_margin = media.bottom_margin = model.photo ? 0 : data.bottom_top;
  data.media_ready[0] = media;
}

/// Apple raster has square pixels only, and PAPPL wants the coarsest first.
void fill_resolutions(const Model& model, pappl_pr_driver_data_t& data) {
  for (const Resolution dpi : model.resolutions) {
    if (dpi.x == dpi.y && data.num_resolution < PAPPL_MAX_RESOLUTION)
      data.x_resolution[data.num_resolution++] = dpi.x;
  }
  std::sort(data.x_resolution, data.x_resolution + data.num_resolution);
  std::copy_n(data.x_resolution, data.num_resolution, data.y_resolution);
  data.x_default = model.resolutions.front().x;
  data.y_default = model.resolutions.front().y;
}

void fill_icons(const Model& model, pappl_pr_driver_data_t& data) {
  pappl_icon_t* icon = data.icons;
  for (const int size : {48, 128, 512}) {
    const std::string_view png = asset(fmt::format("{}-{}.png", model.icon, size));
    icon->data = png.data();
    icon++->datalen = png.size();
  }
}

}  // namespace

std::span<pappl_pr_driver_t> driver_list() {
  static std::deque<std::string> descriptions;
  static std::vector<pappl_pr_driver_t> list = [] {
    std::vector<pappl_pr_driver_t> drivers;
    for (const auto& driver : print::drivers()) {
      const Model& model = driver->model();
      descriptions.push_back(print::listed_name(model));
      drivers.push_back({model.driver_name.c_str(), descriptions.back().c_str(),
                         model.device_id.empty() ? nullptr : model.device_id.c_str(), nullptr});
    }
    return drivers;
  }();
  return list;
}

void fill_driver_data(const Model& model, pappl_pr_driver_data_t& data) {
  papplCopyString(data.make_and_model, print::make_and_model(model).c_str(),
                  sizeof data.make_and_model);
  data.ppm = model.pages_per_minute;
  data.identify_default = data.identify_supported = PAPPL_IDENTIFY_ACTIONS_DISPLAY;
  data.finishings = model.trims ? PAPPL_FINISHINGS_TRIM : PAPPL_FINISHINGS_NONE;
  data.kind = model.photo ? PAPPL_KIND_PHOTO : PAPPL_KIND_DOCUMENT;
  data.color_default = model.photo ? PAPPL_COLOR_MODE_COLOR : PAPPL_COLOR_MODE_MONOCHROME;
  data.color_supported = data.color_default | PAPPL_COLOR_MODE_AUTO | PAPPL_COLOR_MODE_MONOCHROME;
  data.raster_types = PAPPL_PWG_RASTER_TYPE_SGRAY_8;
  if (model.photo) {
    data.ppm_color = data.ppm;
    data.raster_types |= PAPPL_PWG_RASTER_TYPE_SRGB_8;
  }
  // Work-around, for PAPPL 1.3 and 1.4: they warn of its absence. Only their own pages call it.
  data.testpage_cb = [](pappl_printer_t*, char*, std::size_t) -> const char* { return nullptr; };
  fill_media(model, data);
  fill_resolutions(model, data);
  fill_icons(model, data);
}

}  // namespace ribbon::pappl
