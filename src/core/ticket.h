#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/medium.h"
#include "core/option.h"

namespace ribbon {

enum class Quality { draft, normal, high };
/// IPP's print-scaling, and `whole` for strips: to the paper's edges, but with nothing cropped.
enum class Scaling { automatic, auto_fit, fill, fit, none, whole };
enum class Orientation { automatic, portrait, landscape, reverse_landscape, reverse_portrait };
/// IPP's print-color-mode. Bi-level asks for a threshold in place of dithering.
enum class ColorMode { color, monochrome, bi_level };
/// IPP's print-content-optimize.
enum class Content { automatic, graphic, photo, text, text_and_graphic };

/// Inclusive, counted from 1.
struct PageRange {
  int first = 1;
  int last = 1;
};

/// The owner's corrections to pictures.
struct Adjustments {
  int brightness = 0;  ///< -100 to 100, like the next two.
  int contrast = 0;
  int saturation = 0;
  std::filesystem::path printer_profile;  ///< An ICC profile, or empty for sRGB.
  /// Photo printers only: how far a borderless picture runs past each edge of the paper, and how
  /// far right and down the paper really lies from where Canvas::paper puts it.
  Length overscan = millimetres(1);
  Length offset_x;
  Length offset_y;
  /// Tenths of a per cent by which a true size is enlarged, for a printer that prints too small.
  int size_correction = 0;
};

/// The size of an upright picture on the paper.
struct PictureSize {
  Length width;
  Length height;
};

/// Which part of a picture prints. The axes are those of the upright picture, however it is turned.
struct Crop {
  int zoom = 100;  ///< Per cent of the size that it would have had.
  int x = 0;       ///< From -100, which keeps the left edge, to 100, which keeps the right.
  int y = 0;       ///< From -100, which keeps the top, to 100.
  friend constexpr bool operator==(Crop, Crop) = default;
};

/// Everything asked of one job, checked against the model and with every default filled in.
struct Ticket {
  Medium medium;
  std::string media_type;
  bool borderless = true;
  int copies = 1;
  bool collate = true;
  std::vector<PageRange> page_ranges;  ///< Empty for all pages.
  Quality quality = Quality::normal;
  /// Only when asked for; otherwise the driver takes it from `quality`.
  std::optional<Resolution> resolution;
  Scaling scaling = Scaling::automatic;
  Orientation orientation = Orientation::automatic;
  ColorMode color_mode = ColorMode::color;
  Content content = Content::automatic;
  /// The pages were drawn here, from a PDF, so no one chose their exact pixels.
  bool drawn_here = false;
  bool trim = false;
  int number_up = 1;           ///< Pages to a sheet: 1, 2 or 4.
  std::optional<int> same_up;  ///< Times that a page is repeated. Without it, strips are doubled.
  Crop crop;
  /// With it, a picture is repeated at this size, and has no frame and no caption.
  std::optional<PictureSize> picture_size;
  std::string frame;    ///< Its name, or empty for none.
  std::string caption;  ///< With {date} and {taken} still to be filled in.
  Adjustments adjustments;
  /// A value for each of Model::options.
  Options driver_options;
  /// Where the owner keeps files for drivers. May be empty.
  std::filesystem::path state_directory;

  [[nodiscard]] const std::string& keyword(const std::string& name) const {
    return driver_options.at(name);
  }
  [[nodiscard]] int integer(const std::string& name) const { return std::stoi(keyword(name)); }
};

}  // namespace ribbon
