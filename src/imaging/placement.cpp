#include "imaging/placement.h"

#include <algorithm>
#include <cmath>

#include "imaging/geometry.h"

namespace ribbon::imaging {
namespace {

using Kind = PictureInfo::Kind;

/// IPP's landscape is a quarter turn anticlockwise.
constexpr Attitude anticlockwise{.flip_x = true, .transpose = true};
constexpr Attitude clockwise{.flip_y = true, .transpose = true};
constexpr Attitude half_turn{.flip_x = true, .flip_y = true};

/// What clients lose by rounding a paper size to whole points, in photo pixels.
constexpr int rounding_slack = 3;
/// Relative differences from the paper's size: mere rounding, and 4x6 in against 100x148 mm.
constexpr double same_size = 0.005;
constexpr double similar_size = 0.05;
/// A gap that the picture's edge can be carried across without showing, as 2x6 in on half a
/// postcard.
constexpr double slight_gap = 0.03;

/// A picture in one attitude.
struct Posed {
  Attitude attitude;
  PixelSize pixels;
  Extent dots;  ///< Its true size on the canvas. Without one, a pixel takes one dot.
};

Posed pose(const PictureInfo& info, Attitude turn, Resolution resolution) {
  const double dpi = std::min(resolution.x, resolution.y);
  Posed posed{info.attitude.then(turn), info.size};
  Extent inches = info.inches.value_or(Extent{info.size.width / dpi, info.size.height / dpi});
  if (posed.attitude.transpose) {
    std::swap(posed.pixels.width, posed.pixels.height);
    std::swap(inches.width, inches.height);
  }
  posed.dots = {inches.width * resolution.x, inches.height * resolution.y};
  return posed;
}

Extent extent_of(PixelSize size) { return {1.0 * size.width, 1.0 * size.height}; }
Extent times(Extent size, double scale) { return {size.width * scale, size.height * scale}; }

double scale_to_fit(Extent size, PixelRect area) {
  return std::min(area.width / size.width, area.height / size.height);
}
double scale_to_cover(Extent size, PixelRect area) {
  return std::max(area.width / size.width, area.height / size.height);
}

bool matches(Extent size, PixelRect area, double tolerance) {
  return std::abs(size.width / area.width - 1) <= tolerance &&
         std::abs(size.height / area.height - 1) <= tolerance;
}

PixelRect centred(Extent size, PixelRect area) {
  const auto whole = [](double dots) { return static_cast<int>(std::clamp(dots + 0.5, 1.0, 1e9)); };
  const int width = whole(size.width);
  const int height = whole(size.height);
  return {area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height};
}

PixelRect fitted(Extent size, PixelRect area) {
  return centred(times(size, scale_to_fit(size, area)), area);
}
PixelRect covering(Extent size, PixelRect area) {
  return centred(times(size, scale_to_cover(size, area)), area);
}

int quarter_turns(Attitude turn) {
  if (turn == clockwise) return 1;
  if (turn == half_turn) return 2;
  return turn == anticlockwise ? 3 : 0;
}

/// `picture` zoomed, and moved within `frame`. The crop's axes turn with the picture.
PixelRect cropped(PixelRect picture, PixelRect frame, Crop crop, Attitude turn) {
  if (turn.flip_x) crop.x = -crop.x;
  if (turn.flip_y) crop.y = -crop.y;
  if (turn.transpose) std::swap(crop.x, crop.y);
  picture = centred(times(extent_of({picture.width, picture.height}), crop.zoom / 100.0), frame);
  const auto shift = [](int room, int position) {
    return static_cast<int>(std::int64_t{room} * (position + 100) / 200);
  };
  picture.x = frame.x + shift(frame.width - picture.width, crop.x);
  picture.y = frame.y + shift(frame.height - picture.height, crop.y);
  return picture;
}

/// The rules of docs/pictures.md, for one picture on one canvas.
class Placer {
 public:
  Placer(const PictureInfo& info, const Canvas& canvas, const Ticket& ticket)
      : info_(info),
        canvas_(aligned(canvas, ticket.adjustments)),
        ticket_(ticket),
        raster_{0, 0, canvas.size.width, canvas.size.height},
        turn_(turn()),
        posed_(pose(info, turn_, canvas.resolution)) {}

  [[nodiscard]] Placement placement() const {
    const Placement usual = uncropped();
    if (ticket_.crop == Crop{} || !canvas_.photo) return usual;
    const PixelRect picture = cropped(usual.picture, usual.frame, ticket_.crop, turn_);
    if (!ticket_.borderless) return within(picture, usual.frame, canvas_.safe);
    Placement placement = bleeding(picture, usual.frame);
    placement.extension = usual.extension;
    return placement;
  }

 private:
  [[nodiscard]] Placement uncropped() const {
    if (is_whole_raster(posed_)) return within(raster_, raster_, raster_);
    if (!canvas_.photo) return on_form();
    return ticket_.borderless ? borderless() : bordered();
  }

  [[nodiscard]] bool is_page() const { return info_.kind != Kind::photo; }
  [[nodiscard]] bool asks_to_fit() const {
    return ticket_.scaling == Scaling::fit || ticket_.scaling == Scaling::auto_fit;
  }

  [[nodiscard]] bool is_whole_raster(const Posed& posed) const {
    if (posed.pixels != canvas_.size || ticket_.scaling == Scaling::fit) return false;
    if (is_page() && !matches(posed.dots, raster_, same_size)) return false;
    return !canvas_.photo || (ticket_.borderless && !asks_to_fit());
  }

  /// Whether a page is hardly larger than the paper, as A4 is on an 11 2/3 in form.
  [[nodiscard]] bool fits_paper(Extent dots) const {
    return scale_to_fit(dots, canvas_.paper) >= 0.99;
  }

  [[nodiscard]] Attitude turn() const {
    const Posed upright = pose(info_, {}, canvas_.resolution);
    // A client that made a raster for this paper has turned it, though it may still say landscape.
    if (info_.kind == Kind::raster_page && matches(upright.dots, canvas_.paper, similar_size)) {
      return {};
    }
    switch (ticket_.orientation) {
      case Orientation::portrait:
        return {};
      case Orientation::landscape:
        return anticlockwise;
      case Orientation::reverse_landscape:
        return clockwise;
      case Orientation::reverse_portrait:
        return half_turn;
      case Orientation::automatic:
        break;
    }
    const Posed sideways = pose(info_, anticlockwise, canvas_.resolution);
    if (is_whole_raster(upright)) return {};
    if (is_whole_raster(sideways)) return anticlockwise;
    if (!canvas_.photo && is_page() && fits_paper(upright.dots)) return {};
    const double gain =
        scale_to_fit(sideways.dots, canvas_.paper) / scale_to_fit(upright.dots, canvas_.paper);
    return gain > 1 + same_size ? anticlockwise : Attitude{};
  }

  /// The picture's size, if it was made for this paper: by its true size or by its pixels.
  [[nodiscard]] std::optional<Extent> made_for_paper() const {
    if (matches(posed_.dots, canvas_.paper, same_size)) return posed_.dots;
    const Extent pixels = extent_of(posed_.pixels);
    if (!is_page() && matches(pixels, canvas_.paper, same_size)) return pixels;
    return std::nullopt;
  }

  /// Whether a page can fill the sheet with next to no loss. A4 and Letter never can.
  [[nodiscard]] bool has_paper_shape() const {
    const Extent fit = times(posed_.dots, scale_to_fit(posed_.dots, canvas_.paper));
    return matches(posed_.dots, canvas_.paper, similar_size) ||
           matches(fit, canvas_.paper, same_size);
  }

  [[nodiscard]] bool fills() const {
    return ticket_.scaling == Scaling::fill ||
           (ticket_.scaling == Scaling::automatic && !is_page());
  }

  [[nodiscard]] Placement within(PixelRect picture, PixelRect frame, PixelRect limit) const {
    return {.attitude = posed_.attitude,
            .picture = picture,
            .window = overlap(picture, overlap(limit, raster_)),
            .frame = frame,
            .turns = quarter_turns(turn_)};
  }

  [[nodiscard]] Placement bleeding(PixelRect picture, PixelRect frame) const {
    Placement placement = within(picture, frame, raster_);
    const PixelRect paper = grown(canvas_.paper, -rounding_slack, -rounding_slack);
    placement.bleed = {picture.x <= paper.x, picture.y <= paper.y,
                       picture.x + picture.width >= paper.x + paper.width,
                       picture.y + picture.height >= paper.y + paper.height};
    return placement;
  }

  /// Covers the paper and no more, and is not resampled for the sake of a pixel or two.
  [[nodiscard]] PixelRect on_paper(Extent size) const {
    const double change = scale_to_cover(size, canvas_.paper) - 1;
    const bool slight = std::abs(change) * std::min(size.width, size.height) <= rounding_slack;
    return slight ? centred(size, canvas_.paper) : covering(size, canvas_.paper);
  }

  [[nodiscard]] Placement inside(PixelRect area, bool fill) const {
    if (fill) return within(covering(posed_.dots, area), area, area);
    const bool true_size =
        ticket_.scaling == Scaling::none ||
        (ticket_.scaling == Scaling::auto_fit && scale_to_fit(posed_.dots, area) >= 1);
    return within(true_size ? centred(posed_.dots, area) : fitted(posed_.dots, area), area, area);
  }

  [[nodiscard]] Placement borderless() const {
    const PixelRect& paper = canvas_.paper;
    if (ticket_.scaling == Scaling::none) return bleeding(centred(posed_.dots, paper), paper);
    if (ticket_.scaling == Scaling::whole) {
      const PixelRect picture = fitted(posed_.dots, paper);
      if (matches(extent_of({picture.width, picture.height}), paper, slight_gap)) {
        Placement placement = within(picture, paper, raster_);
        placement.bleed = {true, true, true, true};
        return placement;
      }
    }
    if (const std::optional<Extent> size = made_for_paper())
      return bleeding(on_paper(*size), paper);
    if (is_page() && !asks_to_fit() && has_paper_shape())
      return bleeding(on_paper(posed_.dots), paper);

    // The overscan is how far the paper may stray: a fill passes it, and a fit keeps clear of it.
    const auto overscan = [&](int dpi, int surplus) {
      return std::max(0, std::min(ticket_.adjustments.overscan.dots(dpi), (surplus + 1) / 2));
    };
    const int x = overscan(canvas_.resolution.x, raster_.width - paper.width);
    const int y = overscan(canvas_.resolution.y, raster_.height - paper.height);
    if (!fills()) return inside(grown(paper, -x, -y), false);
    Placement placement = bleeding(covering(posed_.dots, grown(paper, x, y)), grown(paper, x, y));
    placement.extension = Extension::mirror;
    return placement;
  }

  [[nodiscard]] Placement bordered() const {
    // The client has left the margins already, and fitting its page would double them.
    if (is_page() && ticket_.scaling != Scaling::fit && ticket_.scaling != Scaling::none &&
        matches(posed_.dots, canvas_.paper, similar_size)) {
      return within(on_paper(posed_.dots), canvas_.paper, canvas_.safe);
    }
    return inside(canvas_.safe, fills());
  }

  [[nodiscard]] Placement on_form() const {
    const Scaling scaling = ticket_.scaling;
    const bool rescale = scaling == Scaling::fit || scaling == Scaling::fill;
    const std::optional<Extent> for_paper = made_for_paper();
    const bool true_size =
        for_paper ? !rescale || info_.kind == Kind::raster_page
                  : is_page() && !rescale && (scaling == Scaling::none || fits_paper(posed_.dots));
    if (!true_size) return inside(canvas_.safe, scaling == Scaling::fill);

    // Centred across, which is between the sprocket strips, and from the top of the form.
    PixelRect picture = centred(for_paper.value_or(posed_.dots), canvas_.paper);
    picture.y = canvas_.paper.y;
    return within(picture, canvas_.paper, raster_);
  }

  const PictureInfo& info_;
  Canvas canvas_;
  const Ticket& ticket_;
  PixelRect raster_;
  Attitude turn_;
  Posed posed_;
};

}  // namespace

Placement place(const PictureInfo& info, const Canvas& canvas, const Ticket& ticket) {
  return Placer(info, canvas, ticket).placement();
}

Canvas aligned(Canvas canvas, const Adjustments& adjustments) {
  if (!canvas.photo) return canvas;
  for (PixelRect* area : {&canvas.paper, &canvas.safe}) {
    area->x += adjustments.offset_x.dots(canvas.resolution.x);
    area->y += adjustments.offset_y.dots(canvas.resolution.y);
  }
  return canvas;
}

}  // namespace ribbon::imaging
