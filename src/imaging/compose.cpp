#include "imaging/compose.h"

#include "core/error.h"
#include "imaging/bleed.h"
#include "imaging/color.h"
#include "imaging/overlay.h"
#include "imaging/placement.h"
#include "imaging/planes.h"
#include "imaging/scaler.h"

// A picture is scaled and corrected as it is stored, and turned only on its way into the canvas.
namespace ribbon::imaging {
namespace {

RowRequest request_for(const Placement& placement, const Canvas& canvas) {
  const PixelRect& picture = placement.picture;
  PixelSize size{picture.width, picture.height};
  PixelRect region = placement.window;
  region.x -= picture.x;
  region.y -= picture.y;
  if (placement.attitude.transpose) {
    size = {size.height, size.width};
    region = {region.y, region.x, region.height, region.width};
  }
  if (placement.attitude.flip_x) region.x = size.width - region.x - region.width;
  if (placement.attitude.flip_y) region.y = size.height - region.y - region.height;
  return {size, region, canvas.channels == 1, !canvas.photo};
}

/// Copies `rows` rows of one plane, which start `done` rows into the region, to their place.
void lay_down(SourceRows from, int done, int rows, const Placement& placement, Image& image,
              int channel) {
  const Attitude attitude = placement.attitude;
  const PixelRect& window = placement.window;
  const int width = attitude.transpose ? window.height : window.width;
  const int height = attitude.transpose ? window.width : window.height;
  if (attitude.flip_y) {
    from = {from.at(0, rows - 1), -from.stride};
    done = height - done - rows;
  }
  if (attitude.transpose) {
    const int y = attitude.flip_x ? window.y + width - 1 : window.y;
    const int stride = attitude.flip_x ? -image.width() : image.width();
    transpose_plane(from, {&image.row(channel, y)[window.x + done], stride}, {width, rows});
  } else {
    const auto copy = attitude.flip_x ? mirror_plane : copy_plane;
    copy(from, {&image.row(channel, window.y + done)[window.x], image.width()}, {width, rows});
  }
}

}  // namespace

Image compose(Picture& picture, const Canvas& canvas, const Ticket& ticket,
              const std::stop_token& stop) {
  const PictureInfo& info = picture.info();
  const Placement placement = place(info, canvas, ticket);
  if (placement.window.width == 0 || placement.window.height == 0) {
    throw DocumentError("The page falls outside the printable area. Print it with scaling to fit.");
  }
  const RowRequest request = request_for(placement, canvas);

  // Decoding is the longest step, so it starts first and the rest is set up meanwhile.
  ReadAhead source(picture, request, stop);
  ColorConverter color(info.color_space, source.layout().channels, canvas.channels, ticket);
  Scaler scaler(source, request);
  Band band({request.region.width, scaler.band_rows()}, ColorConverter::planes);
  const Sides& bleed = placement.bleed;
  Image image = bleed.left && bleed.top && bleed.right && bleed.bottom
                    ? Image::for_overwrite(canvas.size, canvas.channels)
                    : Image(canvas.size, canvas.channels);

  int done = 0;
  while (const int rows = scaler.next(band)) {
    if (stop.stop_requested()) throw Interrupted();
    const int planes = color.apply(band, rows);
    for (int c = 0; c < canvas.channels; ++c) {
      lay_down({band.row(planes == 1 ? 0 : c), band.stride()}, done, rows, placement, image, c);
    }
    done += rows;
  }

  const bool page = info.kind != PictureInfo::Kind::photo;
  extend_edges(
      image, page ? without_hairlines(image, placement.window, placement.bleed) : placement.window,
      placement.bleed, placement.extension);
  return image;
}

Image scale_artwork(Picture& picture, PixelSize size, const Ticket& ticket) {
  const RowRequest request{size, {0, 0, size.width, size.height}};
  ReadAhead source(picture, request, {});
  ColorConverter color(picture.info().color_space, 3, 3, ticket);
  Scaler scaler(source, request);
  Band band({size.width, scaler.band_rows()}, artwork_channels);
  Image artwork = Image::for_overwrite(size, artwork_channels);
  int done = 0;
  while (const int rows = scaler.next(band)) {
    const bool gray = color.apply(band, rows) == 1;
    for (int c = 0; c < artwork_channels; ++c) {
      copy_plane({band.row(gray && c != opacity_plane ? 0 : c), band.stride()},
                 {artwork.row(c, done).data(), size.width}, {size.width, rows});
    }
    done += rows;
  }
  return artwork;
}

}  // namespace ribbon::imaging
