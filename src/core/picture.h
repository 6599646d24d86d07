#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <variant>

#include "core/bytes.h"
#include "core/units.h"

namespace ribbon {

/// One of the eight ways to lay a picture down: first the flips, then the exchange of the axes.
struct Attitude {
  bool flip_x = false;
  bool flip_y = false;
  bool transpose = false;

  /// This, followed by `next`.
  [[nodiscard]] constexpr Attitude then(Attitude next) const {
    return {flip_x != (transpose ? next.flip_y : next.flip_x),
            flip_y != (transpose ? next.flip_x : next.flip_y), transpose != next.transpose};
  }
  friend constexpr bool operator==(Attitude, Attitude) = default;
};

/// A width and a height that need not be whole.
struct Extent {
  double width = 0;
  double height = 0;
};

struct Chromaticity {
  double x = 0;
  double y = 0;
};

/// An RGB space given by its figures.
struct Primaries {
  Chromaticity white, red, green, blue;
  std::optional<double> gamma;  ///< Without one, the curve is sRGB's.
};

/// sRGB (or plain gray, or plain CMYK), an ICC profile, or primaries.
using ColorSpace = std::variant<std::monostate, Bytes, Primaries>;

/// What is known of a picture before it is decoded. Sizes are as stored, before `attitude`.
struct PictureInfo {
  enum class Kind {
    photo,        ///< Square pixels. A true size is only a hint.
    raster_page,  ///< Pixels that a client has laid out for a sheet.
    drawn_page,   ///< No pixels of its own: it is drawn at the size asked for.
  };

  Kind kind = Kind::photo;
  PixelSize size;                ///< Zero for a drawn page.
  std::optional<Extent> inches;  ///< The true size. Every page has one.
  Attitude attitude;             ///< What brings it upright.
  ColorSpace color_space;
  std::string taken;  ///< The day of a photo as YYYY-MM-DD, or empty.
};

/// What the reader of a picture is going to do with it, so that the decoder can save work.
struct RowRequest {
  PixelSize size;      ///< The whole picture is to be scaled to this,
  PixelRect region;    ///< and this part of the result kept.
  bool gray = false;   ///< Colour will be discarded.
  bool crisp = false;  ///< It will be printed in black dots, so text is better left hard.

  /// How many of a decoder's pixels scaling may look at beyond each side of the region, when `step`
  /// of them make one of the result's. The filter has three lobes.
  [[nodiscard]] static constexpr double reach(double step) { return 3 * std::max(step, 1.0) + 1; }
};

/// The rows that a decoder has chosen to deliver.
struct RowLayout {
  PixelSize size;
  /// Interleaved 8-bit samples: 1 for gray, 3 for RGB, 4 for CMYK with 0 as no ink.
  int channels = 3;
  /// The size of the whole picture in these pixels, and where in it the rows start.
  Extent whole;
  int left = 0;
  int top = 0;

  [[nodiscard]] std::size_t row_bytes() const {
    return static_cast<std::size_t>(size.width) * channels;
  }
};

/// One pass over a picture, from the first stored row to the last.
class Rows {
 public:
  virtual ~Rows() = default;

  [[nodiscard]] virtual RowLayout layout() const = 0;
  /// Fills `rows`, which holds a whole number of them. Damage may show only with the last row.
  /// Throws DocumentError or Interrupted.
  virtual void read(std::span<std::uint8_t> rows) = 0;
};

/// One page of a document. It is streamed, so that a huge photo needs little memory.
class Picture {
 public:
  virtual ~Picture() = default;

  [[nodiscard]] virtual const PictureInfo& info() const = 0;
  /// Starts a pass. The result may be read from another thread, but must outlive neither the
  /// picture nor the calling thread.
  [[nodiscard]] virtual std::unique_ptr<Rows> rows(const RowRequest& request,
                                                   const std::stop_token& stop) = 0;
};

}  // namespace ribbon
